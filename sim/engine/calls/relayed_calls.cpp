#include "sim/engine/calls/relayed_calls.hpp"

#include "sim/engine/step/port_queues.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

struct Relay {
  enum class Stage : u8 { agreeing, listing, running, ending };
  using Key = std::pair<u32, u64>;  ///< A link and its channel, or `within_node` and the whole end.
  using End = std::pair<u32, u32>;  ///< Of a guest: its place, and the end.

  Stage stage = Stage::agreeing;
  std::vector<Port> unanswered;  ///< The named ports, in descending order.
  std::vector<AgreedLink> links;
  std::vector<std::pair<u32, Port>> guests;     ///< Their places, and the ports of their edges.
  std::vector<std::pair<Key, End>> by_channel;  ///< Sorted.

  const End* end_of(const Key& key) const {
    const auto found = std::ranges::lower_bound(by_channel, key, {}, &std::pair<Key, End>::first);
    return found != by_channel.end() && found->first == key ? &found->second : nullptr;
  }
};

namespace {

struct GuestsFrame {
  u32 place, end;
  KindId kind;
  BitWriter bits;
};

std::vector<KindInfo> frames_among(const std::vector<KindInfo>& kinds, KindId first, const Callee& callee) {
  const auto own = std::span(kinds).subspan(first, Frames::kinds_for(callee.plan().kinds).size());
  return {own.begin(), own.end()};
}

u32 end_in_block(const Lane& lane, u32 node, Port port) {
  return lane.block_first[node] - lane.block_first[0] + port;
}

}  // namespace

RelayedCalls::RelayedCalls(const Caller& caller, const Callee& callee, Seating& seating, CallCounts& counts,
                           const std::vector<KindInfo>& kinds, KindId first_kind, const Splitter& splitter)
    : caller_(caller),
      callee_(callee),
      seating_(seating),
      counts_(counts),
      kinds_(kinds),
      first_kind_(first_kind),
      splitter_(splitter),
      frames_(frames_among(kinds, first_kind, callee)),
      pulses_(seating.guest(), frames_, never),
      routes_(seating.network().ends()) {
  pulses_.create_nodes(seating.network());
}

void RelayedCalls::begin(CallersTurn& turn, u64 nodes, CallMail& mail) {
  Lane& lane = turn.lane;
  for_each_bit(nodes, [&](u32 node) {
    lane.current = node;
    const CallingNode calling{lane, node};
    OpenCall& call = turn.calls[node];
    std::vector<Port>& named = (call.relay = std::make_shared<Relay>())->unanswered;
    named.reserve(calling.degree());
    call.for_each_port(calling.degree(), [&](Port port) { named.push_back(port); });
    const NodeId id = callee_.on() == VirtualGraph::graph ? 0 : lane.inputs->id(calling.position());
    for (Port port = 0; port < calling.degree(); ++port) {
      const bool is_named = std::ranges::binary_search(named, port);
      send(turn, node, port, is_named ? CallKind::call : CallKind::skip, id);
      if (!is_named) mail.pass_over_next(end_in_block(lane, node, port));
    }
    std::ranges::reverse(named);
    turn.wake_ups.set(node, lane.round + 1);
  });
  counts_.pending.fetch_add(std::popcount(nodes), std::memory_order_relaxed);
}

u64 RelayedCalls::advance(CallersTurn& turn, u64 nodes, CallMail& mail) {
  Lane& lane = turn.lane;
  Stepping stepping;
  for_each_bit(nodes, [&](u32 node) {
    lane.current = node;
    Relay& relay = *turn.calls[node].relay;
    if (relay.stage == Relay::Stage::agreeing && agree(turn, node, mail)) relay.stage = Relay::Stage::listing;
    if (relay.stage == Relay::Stage::listing && learn_lists(turn, node, mail)) seat(turn, node);
    if (relay.stage < Relay::Stage::running) return;
    for (u32 link = 0; link < relay.links.size(); ++link) take_mail(turn, node, link, mail);
    if (relay.stage == Relay::Stage::running)
      for (const auto& [place, port] : relay.guests)
        stepping[place / block_size] |= u64{1} << place % block_size;
  });
  const u64 busy = run_guests(turn, stepping);
  u64 over = 0;
  for_each_bit(nodes, [&](u32 node) {
    lane.current = node;
    OpenCall& call = turn.calls[node];
    Relay& relay = *call.relay;
    const auto has_finished = [&](const std::pair<u32, Port>& guest) {
      return (pulses_.finished(guest.first / block_size) >> guest.first % block_size & 1) != 0;
    };
    if (relay.stage == Relay::Stage::running && std::ranges::all_of(relay.guests, has_finished))
      end_guests(turn, node);
    const bool is_done =
        relay.stage == Relay::Stage::ending && std::ranges::all_of(relay.links, &AgreedLink::has_ended);
    // The program goes on in a round in which the node sends nothing more, so that it has its links to
    // itself.
    if (is_done && lane.block_sent[node] == no_message) return void(over |= u64{1} << node);
    turn.wake_ups.set(node, is_done || (busy >> node & 1) != 0 ? lane.round + 1 : never);
  });
  return over;
}

bool RelayedCalls::agree(CallersTurn& turn, u32 node, CallMail& mail) const {
  const CallingNode calling{turn.lane, node};
  Relay& relay = *turn.calls[node].relay;
  const bool is_square = callee_.on() == VirtualGraph::square;
  const bool is_line_graph = callee_.on() == VirtualGraph::line_graph;
  relay.links.reserve(relay.links.size() + relay.unanswered.size());
  for (; !relay.unanswered.empty(); relay.unanswered.pop_back()) {
    const Port port = relay.unanswered.back();
    const auto front = mail.front(end_in_block(turn.lane, node, port), splitter_);
    if (!front) return false;
    if (front->kind != id_of(CallKind::call) && front->kind != id_of(CallKind::skip)) fail_out_of_step(port);
    if (front->kind == id_of(CallKind::call)) {
      AgreedLink& link = relay.links.emplace_back(AgreedLink{port, static_cast<NodeId>(number_in(*front))});
      link.stands_in = !is_square && callee_.on() != VirtualGraph::graph &&
                       turn.lane.inputs->id(calling.position()) < link.id;
      link.has_listed = !is_square && !(is_line_graph && link.stands_in);
      link.has_ended = !is_square && !(is_line_graph && !link.stands_in);
    }
    mail.pop(end_in_block(turn.lane, node, port), *front);
  }
  // Whoever will send END later has guests whose frames this node may have to pass on, and needs its list.
  for (const AgreedLink& link : relay.links) {
    if (link.has_ended) continue;
    for (const AgreedLink& other : relay.links)
      send(turn, node, link.port, CallKind::listed,
           is_square ? other.id
                     : callee_.inputs().id(caller_.network.edge[calling.whole_end(caller_, other.port)]));
    send(turn, node, link.port, CallKind::end);
  }
  return true;
}

bool RelayedCalls::learn_lists(CallersTurn& turn, u32 node, CallMail& mail) const {
  for (AgreedLink& link : turn.calls[node].relay->links) {
    for (const u32 end = end_in_block(turn.lane, node, link.port); !link.has_listed;) {
      const auto front = mail.front(end, splitter_);
      if (!front) return false;
      link.has_listed = front->kind == id_of(CallKind::end);
      if (!link.has_listed && front->kind != id_of(CallKind::listed)) fail_out_of_step(link.port);
      if (!link.has_listed) link.listed.push_back(static_cast<NodeId>(number_in(*front)));
      mail.pop(end, *front);
    }
  }
  return true;
}

void RelayedCalls::seat(CallersTurn& turn, u32 node) {
  const CallingNode calling{turn.lane, node};
  OpenCall& call = turn.calls[node];
  Relay& relay = *call.relay;
  for (const auto& [place, port, links, routes] : route(caller_, callee_, seating_, calling, relay.links)) {
    seating_.seat(place, links, calling, call.options(), call.coins, port);
    const BlockTurn guests = seating_.turn_of(place / block_size, turn.lane);
    seating_.guest().restart(guests, seating_.network().side_of(place), u64{1} << place % block_size);
    pulses_.restart(guests, u64{1} << place % block_size);
    relay.guests.emplace_back(place, port);
    if (relay.by_channel.empty()) relay.by_channel.reserve(routes.size());
    for (u32 index = 0; index < routes.size(); ++index) {
      const u32 end = guests.first[place] + index;
      const auto [link, channel] = routes_[end] = routes[index];
      const u64 arrives_by = link == Route::within_node ? links[index].input_end : Channel::opposite(channel);
      relay.by_channel.push_back({{link, arrives_by}, {place, end}});
    }
  }
  std::ranges::sort(relay.by_channel);
  if (callee_.on() == VirtualGraph::line_graph) call.outputs.by_port.resize(calling.degree());
  relay.stage = Relay::Stage::running;
  counts_.pending.fetch_sub(1, std::memory_order_relaxed);
  counts_.running.fetch_add(static_cast<i64>(relay.guests.size()), std::memory_order_relaxed);
}

void RelayedCalls::take_mail(CallersTurn& turn, u32 node, u32 index, CallMail& mail) {
  OpenCall& call = turn.calls[node];
  Relay& relay = *call.relay;
  AgreedLink& link = relay.links[index];
  const u32 end = end_in_block(turn.lane, node, link.port);
  BitWriter& frame = turn.frame;
  for (auto front = mail.front(end, splitter_); front;
       mail.pop(end, *front), front = mail.front(end, splitter_)) {
    if (front->kind >= first_kind_ && front->kind < id_of(CallKind::call)) {
      BitReader bits = front->bits;
      frame.clear();
      frame.append(bits, front->size);
      if (const Relay::End* const own = relay.end_of({index, link.channel_in})) {
        deliver(*own, frame.reader());
        continue;
      }
      if (Channel::link_of(link.channel_in) >= relay.links.size()) fail_out_of_step(link.port);
      send_frame(turn, node, relay.links[Channel::link_of(link.channel_in)], Channel::from(index),
                 front->kind, frame.reader());
    } else if (has_channels() && front->kind == id_of(CallKind::to)) {
      link.channel_in = number_in(*front);
    } else if (has_channels() && front->kind == id_of(CallKind::end)) {
      link.has_ended = true;
      if (!call.outputs.by_port.empty())
        call.outputs.by_port[link.port] = from_numbers(link.outputs, callee_.outputs(0));
    } else if (callee_.on() == VirtualGraph::line_graph && front->kind == id_of(CallKind::output)) {
      link.outputs.push_back(number_in(*front));
    } else {
      return;  // The neighbour has gone on to its next call.
    }
  }
}

u64 RelayedCalls::run_guests(CallersTurn& turn, const Stepping& stepping) {
  Lane& lane = turn.lane;
  u64 busy = 0;
  PulseReport report;
  const auto pass_on = [&](u32 place, u32 end, KindId kind, const BitWriter& frame) {
    const u32 node = seating_.caller_of(place);
    Relay& relay = *turn.calls[node].relay;
    const auto [link, channel] = routes_[end];
    if (link != Route::within_node)
      return send_frame(turn, node, relay.links[link], channel, static_cast<KindId>(first_kind_ + kind),
                        frame.reader());
    deliver(*relay.end_of({link, channel}), frame.reader());
    busy |= u64{1} << node;
  };
  // Where a node has several guests, frames leave guest by guest once all have stepped, so that the run does
  // not depend on their blocks.
  const bool has_several =
      callee_.on() == VirtualGraph::line_graph || callee_.on() == VirtualGraph::incidence;
  std::vector<GuestsFrame> sent;
  for (const auto& [index, guests] : stepping) {
    const u32 first_place = index * block_size;
    const auto send = [&](u32 guest, u32 end, KindId kind, const BitWriter& frame) {
      has_several ? sent.push_back({first_place + guest, end, kind, frame})
                  : pass_on(first_place + guest, end, kind, frame);
    };
    seating_.guest().enter(lane, seating_.turn_of(index, lane));
    u64 ready = 0;
    seating_.blaming(lane, [&, nodes = guests] {
      ready = pulses_.advance(lane, seating_.network().side_of(first_place), nodes, send, report);
    });
    lane.guest->lane.phases.clear();
    for_each_bit(ready, [&](u32 guest) { busy |= u64{1} << seating_.caller_of(first_place + guest); });
  }
  std::ranges::stable_sort(sent, {}, &GuestsFrame::place);
  for (const auto& [place, end, kind, bits] : sent) pass_on(place, end, kind, bits);
  counts_.pending.fetch_add(report.pending, std::memory_order_relaxed);
  counts_.running.fetch_sub(static_cast<i64>(report.halted), std::memory_order_relaxed);
  return busy;
}

void RelayedCalls::end_guests(CallersTurn& turn, u32 node) {
  OpenCall& call = turn.calls[node];
  Relay& relay = *call.relay;
  relay.stage = Relay::Stage::ending;
  const bool is_line_graph = callee_.on() == VirtualGraph::line_graph;
  for (const auto& [place, port] : relay.guests) {
    if (port != no_port && !is_line_graph) continue;
    GuestOutputs& outputs = is_line_graph ? call.outputs.by_port[port] : call.outputs;
    seating_.take_outputs(turn.lane, place / block_size, u64{1} << place % block_size,
                          [&](u32 /*guest*/, GuestOutputs own) { outputs = std::move(own); });
    if (!is_line_graph) continue;
    for (const u64 number : as_numbers(outputs, callee_.outputs(0)))
      send(turn, node, port, CallKind::output, number);
    send(turn, node, port, CallKind::end);
  }
  if (callee_.on() == VirtualGraph::square)
    for (const AgreedLink& link : relay.links) send(turn, node, link.port, CallKind::end);
}

void RelayedCalls::deliver(std::pair<u32, u32> place_and_end, BitReader bits) {
  const auto [place, end] = place_and_end;
  pulses_.receive(place / block_size, end - seating_.network().first[place - place % block_size], bits);
}

void RelayedCalls::send(CallersTurn& turn, u32 node, Port port, CallKind kind, u64 number) const {
  BitWriter& bits = turn.scratch;
  write_with_number(bits, kinds_[id_of(kind)], number);
  turn.queue(node, port, id_of(kind), bits.reader());
}

void RelayedCalls::send_frame(CallersTurn& turn, u32 node, AgreedLink& link, u64 channel, KindId kind,
                              BitReader bits) const {
  if (std::exchange(link.channel_out, channel) != channel) send(turn, node, link.port, CallKind::to, channel);
  turn.queue(node, link.port, kind, bits);
}

void RelayedCalls::fail_out_of_step(Port port) const {
  throw ProtocolError(cat("the node calls ", callee_.name(), ", but its neighbour on port ", port,
                          " is in another call; all nodes must make the same calls in the same order, with "
                          "no ports if they take no part, and no message may be lost"));
}

}  // namespace congest::detail
