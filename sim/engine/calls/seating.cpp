#include "sim/engine/calls/seating.hpp"

#include "sim/model/problem.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

Seating::Seating(const Caller& caller, const Callee& callee, const Network& callers,
                 const std::vector<NodeId>& positions)
    : caller_(caller),
      callee_(callee),
      network_(Hypergraph(), callee.entry().network),
      port_inputs_(callee.plan().inputs.size()),
      guest_(callee.program(), callee.plan().kinds, callee.name() + "'s round") {
  lay_out(callers, positions);
  network_.first = Buffer<u32>(seats_.size() + 1);
  for (u32 place = 0; place < seats_.size(); ++place) {
    const NodeId node = position(place);
    network_.first[place + 1] =
        network_.first[place] + (node == nobody ? 0 : callee.last_end(node) - callee.first_end(node));
  }
  weights_ = Buffer<Weight>(seats_.size());
  input_ends_ = Buffer<u32>(network_.ends());
  ports_ = Buffer<Port>(network_.ends());
  for (u32 slot = 0; slot < port_inputs_.size(); ++slot)
    if (const InputRequest& input = callee.plan().inputs[slot];
        input.type == InputRequest::Type::port && !input.is_earlier_output)
      for (NodeId node = 0; node < callee.instance().nodes(network_.kind); ++node)
        port_inputs_[slot].push_back(callee.inputs().cell(slot, node));
}

void Seating::lay_out(const Network& callers, const std::vector<NodeId>& positions) {
  const auto add = [&](NodeId position, u32 callers_place) {
    seats_.insert(seats_.end(), {{0, position, false}, {0, nobody, false}});
    callers_.insert(callers_.end(), 2, static_cast<u8>(callers_place % block_size));
  };
  const auto side_since = [&](u32 first) {
    return Network::Side{first, first, static_cast<u32>(seats_.size()) - first};
  };
  reserve_on_huge_pages(seats_, place_of_node(callers.places()));
  for (u32 place = 0; has_node_places() && place < callers.places(); ++place) add(positions[place], place);
  const auto past_nodes = static_cast<u32>(seats_.size());
  if (callee_.on() == VirtualGraph::graph || callee_.on() == VirtualGraph::square) {
    const u32 first_client = place_of_node(callers.sides[1].first_place);
    network_.sides = {Network::Side{0, 0, first_client}, side_since(first_client)};
    return;
  }
  const NodeId first_edge = has_node_places() ? caller_.instance.vertices() : 0;
  const Network& whole = caller_.network;
  for (u32 place = 0; place < callers.places(); ++place) {
    const auto first = static_cast<u32>(seats_.size());
    std::vector<u32> edges;
    if (const NodeId node = positions[place]; node != nobody)
      for (u32 end = caller_.first_end(node); end < whole.first[whole.place_of(node) + 1]; ++end)
        if (caller_.stands_in(node, whole.peer_id(end))) edges.push_back(whole.edge[end]);
    std::ranges::sort(edges);
    for (const u32 edge : edges) add(first_edge + edge, place);
    edge_places_.emplace_back(first, seats_.size());
    while (place % block_size == block_size - 1 && seats_.size() % block_size != 0) add(nobody, place);
  }
  const auto past_all = static_cast<u32>(seats_.size());
  network_.sides = {Network::Side{0, 0, has_node_places() ? past_nodes : past_all},
                    side_since(has_node_places() ? past_nodes : past_all)};
}

std::vector<NodeId> Seating::positions() const {
  std::vector<NodeId> all;
  all.reserve(seats_.size());
  for (const Seat& seat : seats_) all.push_back(seat.position);
  return all;
}

u32 Seating::place_of_edge(u32 callers_place, u32 edge) const {
  const NodeId wanted = (has_node_places() ? caller_.instance.vertices() : 0) + edge;
  auto [low, high] = edge_places_[callers_place];
  for (const u32 past = high; low < past;) {
    const u32 middle = low + (high - low) / 4 * 2;
    if (position(middle) == wanted) return middle;
    if (middle == low) break;
    (position(middle) < wanted ? low : high) = middle;
  }
  throw ProtocolError("the two ends of an edge do not agree on which stands in for it");
}

void Seating::seat(u32 place, std::span<const Link> links, const CallingNode& caller,
                   const CallOptions& options, u64 coins, Port port) {
  Seat& seat = seats_[place];
  seat.coins = Hash().add(coins).add(seat.position).value();
  const u32 first = network_.first[place];
  network_.first[place + 1] = first + static_cast<u32>(links.size());
  for (u32 index = 0; index < links.size(); ++index) {
    input_ends_[first + index] = links[index].input_end;
    ports_[first + index] = links[index].port;
  }
  if (network_.side_of(place) == 0 && has_node_places()) {
    weights_[place] = callee_.checked_weight(options.weight.value_or(caller.lane.block_weights[caller.node]));
  } else if (network_.side_of(place) == 0) {
    const i64 given = options.edge_weights ? callee_.checked_edge_weight((*options.edge_weights)[port]) : -1;
    weights_[place] = callee_.checked_weight(given >= 0 ? static_cast<Weight>(given)
                                                        : callee_.instance().graph.weights[seat.position]);
  }
  if (callee_.entry().has(Need::source) && port == no_port)
    seat.is_source = options.is_source.value_or(caller_.description.has(Need::source)
                                                    ? caller.is_source()
                                                    : callee_.inputs().is_source(seat.position));
  seat_inputs(place, links, caller, options);
}

void Seating::seat_inputs(u32 place, std::span<const Link> links, const CallingNode& caller,
                          const CallOptions& options) {
  const LocalInputs& inputs = callee_.inputs();
  const Description& guest = callee_.entry();
  const NodeId node = position(place);
  const auto index_of = [&](u64 wanted, u32 Link::*member) {
    const auto found = std::ranges::find(links, wanted, member);
    return found == links.end() ? no_port : static_cast<Port>(found - links.begin());
  };
  if (guest.uses_edge_weights() && &callee_.instance() == &caller_.instance) {
    for (const auto& [end, port] : links) {
      const i64 own = caller_.description.uses_edge_weights()
                          ? caller.edge_weight(port)
                          : caller_.instance.edge_weights[callee_.network().edge[end]];
      inputs.hand_over_edge_weight(
          end, callee_.checked_edge_weight(options.edge_weights ? (*options.edge_weights)[port] : own));
    }
  }
  for (u32 slot = 0; slot < port_inputs_.size(); ++slot)
    if (!port_inputs_[slot].empty())
      inputs.hand_over(slot, node,
                       index_of(callee_.first_end(node) + port_inputs_[slot][node], &Link::input_end));
  if (!guest.is_oriented()) return;
  if (!options.parent && !caller_.description.is_oriented())
    throw ProtocolError(guest.name + " needs each node's parent; give it in the call");
  if (guest.has(Need::ring) && links.size() != 2)
    throw ProtocolError(cat(guest.name, " needs a ring, but is called with ", counted(links.size(), "link")));
  inputs.hand_over(0, node, index_of(options.parent.value_or(caller.lane.inputs->parent(node)), &Link::port));
}

BlockTurn Seating::turn_of(u32 block, const Lane& caller) const {
  const u32 place = block * block_size;
  return {.first_place = place,
          .first_id = place,
          .first = network_.first.data(),
          .block_first = &network_.first[place],
          .block_weights = &weights_[place],
          .inputs = &callee_.inputs(),
          .clock = caller.clock,
          .seats = &seats_[place],
          .input_ends = input_ends_.data()};
}

void Seating::blame(Lane& caller) const {
  const Lane& guests = caller.guest->lane;
  const u32 place = guests.first_place + static_cast<u32>(guests.current);
  caller.current = caller_of(place);
  const bool is_edge =
      !has_node_places() || (callee_.on() == VirtualGraph::incidence && network_.side_of(place) == 1);
  if (!is_edge || position(place) == nobody) return;
  const u32 edge = position(place) - (has_node_places() ? caller_.instance.vertices() : 0);
  caller.failed_in.insert(0, ", for the edge " + caller_.instance.edge_name(edge));
}

void Seating::take_outputs(Lane& caller, u32 block, u64 nodes,
                           const std::function<void(u32, GuestOutputs)>& take) {
  if (nodes == 0) return;
  const u32 side = network_.side_of(block * block_size);
  guest_.enter(caller, turn_of(block, caller));
  while (nodes != 0) {
    // An interpreter finds a column's type from its values, and those of other nodes must not change it.
    const u64 some = callee_.entry().runs_on_one_thread ? nodes & (0 - nodes) : nodes;
    nodes &= ~some;
    caller.current = caller_of(block * block_size + lowest_bit(some));
    OutputTable table;
    callee_.program().tabulate_block(caller.guest->lane, side, some, table);
    table.name_columns(callee_.outputs(side), problem_named(callee_.entry().problem).outputs);
    const auto columns = std::make_shared<std::vector<GuestOutputs::Column>>();
    for (const OutputValues& values : table.columns) {
      GuestOutputs::Column& column =
          columns->emplace_back(GuestOutputs::Column{values.name, values.type(), values.is_list()});
      column.items.reserve(static_cast<std::size_t>(std::popcount(some)));
      column.row_ends.reserve(column.items.capacity());
      for_each_bit(some, [&](u32 node) { add_row(column, values, block * block_size + node, caller); });
    }
    u32 row = 0;
    for_each_bit(some, [&](u32 node) { take(node, {columns, row++}); });
  }
}

void Seating::add_row(GuestOutputs::Column& column, const OutputValues& values, u32 place,
                      const Lane& caller) const {
  const std::size_t first_item = column.items.size();
  const u32 first = network_.first[place];
  const u32 degree = network_.first[place + 1] - first;
  const bool has_callers_ports = &callee_.instance() == &caller_.instance;
  values.for_each_item(static_cast<NodeId>(column.row_ends.size()), [&](const OutputValues::Item& item) {
    if (values.type() == OutputValues::Type::text) return column.items.push_back({.text = item.text()});
    if (values.unit != OutputColumn::Unit::port || item.is_none())
      return column.items.push_back({item.word(), item.is_none()});
    const u64 port = item.whole_if_any().value_or(never);
    if (port >= degree)
      throw ProtocolError(
          cat(callee_.name(), " gives the port ", item.text(), " at a node with ", counted(degree, "link")));
    column.type = OutputValues::Type::whole;
    column.items.push_back({has_callers_ports
                                ? ports_[first + port]
                                : callee_.inputs().id(callee_.network().peer_id(input_ends_[first + port]))});
  });
  if (values.is_by_port && values.is_list() && has_callers_ports &&
      column.items.size() - first_item == degree) {
    std::vector<GuestOutputs::Item> by_port(CallingNode{caller, caller_of(place)}.degree(),
                                            {.is_none = true});
    for (Port port = 0; port < degree; ++port)
      by_port[ports_[first + port]] = column.items[first_item + port];
    column.items.resize(first_item);
    column.items.insert(column.items.end(), by_port.begin(), by_port.end());
  }
  column.row_ends.push_back(column.items.size());
}

void Seating::show(const Lane& caller, u32 side, std::size_t columns, double* values, PortSets& sets) const {
  constexpr u32 per_block = block_size / 2;
  const std::vector<Column> shown = callee_.program().columns(side);
  std::vector<double> own(std::size_t{View::most_columns} * block_size);
  for (u32 half = 0; half < 2; ++half) {
    const u64 nodes = caller.awake & low_bits(per_block) << half * per_block;
    Lane guests;
    static_cast<BlockTurn&>(guests) = turn_of(place_of_node(caller.first_place) / block_size + half, caller);
    for_each_bit(nodes, [&](u32 node) { guests.awake |= u64{1} << place_of_node(node % per_block); });
    PortSets own_sets;
    callee_.program().show(guests, side, own.data());
    callee_.program().list_port_sets(guests, side, own_sets);
    for (std::size_t column = 0; column < columns; ++column) {
      for_each_bit(nodes, [&](u32 node) {
        const u32 index = place_of_node(node % per_block);
        double& value = values[column * block_size + node] = own[column * block_size + index];
        if (shown[column].type != Column::Type::ports) return;
        std::vector<Port> marked;
        for (const Port port : ports_of_code(value, own_sets))
          if (guests.seats[index].coins != 0 &&
              port < guests.block_first[index + 1] - guests.block_first[index] &&
              ports_[guests.block_first[index] + port] != no_port)
            marked.push_back(ports_[guests.block_first[index] + port]);
        value = code_of_ports(std::move(marked), &sets);
      });
    }
  }
}

}  // namespace congest::detail
