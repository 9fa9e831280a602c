#include "sim/engine/step/local_inputs.hpp"

#include <cmath>
#include <numeric>

#include "sim/graph/node_names.hpp"
#include "sim/graph/port_graph.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Reads columns of the instance's inputs as a protocol asks.
class ColumnReader {
 public:
  ColumnReader(const Instance& instance, NetworkKind kind, const NetworkNumbering& numbering)
      : instance_(instance), kind_(kind), numbering_(numbering) {}

  std::vector<u64> read(const InputRequest& request) const {
    if (request.is_earlier_output)
      return std::vector<u64>(
          nodes(), request.fallback.value_or(request.type == InputRequest::Type::port ? no_port : 0));
    const InputTable::Cells* const column = instance_.inputs.find(request.name);
    if (column == nullptr && request.fallback) return std::vector<u64>(nodes(), *request.fallback);
    if (column == nullptr)
      throw Unfit(cat("needs the input ", quote(request.name),
                      instance_.inputs.columns.empty()
                          ? " (--inputs FILE gives it)"
                          : cat(", but ", instance_.inputs.source, " has only ",
                                printable(join(names_of(instance_.inputs.columns))))));
    return request.type == InputRequest::Type::port ? read_ports(*column) : read_numbers(request, *column);
  }

  /// From the input `parent` if there is one, and else from the order of the vertices.
  std::vector<u64> read_parents(const InputRequest& request) const {
    if (instance_.inputs.find(request.name) != nullptr) return checked_orientation(read(request));
    const std::vector<Port> in_input_order = orient(instance_);
    std::vector<u64> parents(in_input_order.begin(), in_input_order.end());
    const std::vector<u32> degree = instance_.graph.degrees();
    std::vector<Port> order;
    for (NodeId node = 0; node < nodes(); ++node) {
      numbering_.order_ports(node, degree[node], order);
      if (parents[node] != no_port)
        parents[node] = static_cast<u64>(std::ranges::find(order, parents[node]) - order.begin());
    }
    return parents;
  }

 private:
  u32 nodes() const { return instance_.nodes(kind_); }
  static std::string_view cell_of(const InputTable::Cells& column, NodeId node) {
    return node < column.by_node.size() ? std::string_view(column.by_node[node]) : "";
  }
  [[noreturn]] void fail(const InputTable::Cells& column, NodeId node, const std::string& cause) const {
    throw InputError(cat(instance_.inputs.place(node), ": the ", quote(column.name), " of ",
                         instance_.node_name(kind_, node), ' ', cause));
  }

  std::vector<u64> read_numbers(const InputRequest& request, const InputTable::Cells& column) const {
    const auto side = [&](NodeId node) { return node < instance_.graph.vertices() ? 0U : 1U; };
    std::array<bool, 2> has_any{};
    for (NodeId node = 0; node < nodes(); ++node)
      if (!cell_of(column, node).empty()) has_any.at(side(node)) = true;
    std::vector<u64> words(nodes(), request.fallback.value_or(0));
    for (NodeId node = 0; node < nodes(); ++node) {
      const std::string_view cell = cell_of(column, node);
      if (cell.empty() && (request.fallback || (!has_any.at(side(node)) && has_any.at(1 - side(node)))))
        continue;
      if (cell.empty()) fail(column, node, "is missing");
      const bool is_real = request.type == InputRequest::Type::real;
      const auto word = is_real ? real_word(cell) : whole_word(cell, request);
      if (!word)
        fail(column, node,
             cat("must be ",
                 is_real ? "a number" : cat("an integer from ", request.least, " to ", request.most),
                 ", not ", quote(cell)));
      words[node] = *word;
    }
    return words;
  }

  static std::optional<u64> real_word(std::string_view cell) {
    const auto number = parse_real(cell);
    return number && !std::isnan(*number) ? std::optional(std::bit_cast<u64>(*number)) : std::nullopt;
  }

  static std::optional<u64> whole_word(std::string_view cell, const InputRequest& request) {
    if (cell == "inf") return request.most;
    const auto number = Decimal::parse(cell);
    const auto size = number ? Decimal{number->digits, number->exponent}.whole() : std::nullopt;
    if (!size || *size > (number->negative ? unsigned_magnitude(request.least) : request.most)) return {};
    return number->negative ? 0 - *size : *size;
  }

  std::vector<u64> read_ports(const InputTable::Cells& column) const {
    const PortGraph network(instance_, kind_, numbering_);
    const NodeNames names(instance_);
    std::vector<u64> ports(nodes(), no_port);
    for (NodeId node = 0; node < nodes(); ++node) {
      const std::string_view cell = cell_of(column, node);
      if (cell.empty()) continue;
      if (const auto neighbour = names.find(cell)) ports[node] = network.port_to(node, *neighbour);
      if (ports[node] == no_port) fail(column, node, cat("must name a neighbour, not ", quote(cell)));
    }
    return ports;
  }

  std::vector<u64> checked_orientation(std::vector<u64> parents) const {
    const PortGraph network(instance_, kind_, numbering_);
    for (NodeId node = 0; node < nodes(); ++node)
      for (Port port = 0; port < network.degree(node); ++port)
        if (const auto link = network.link(node, port);
            (parents[node] == port) == (parents[link.neighbour] == link.back))
          throw Unfit(cat("needs each edge to lead from a child to its parent, but by ",
                          instance_.inputs.place(node), " that between ", instance_.node_name(kind_, node),
                          " and ", instance_.node_name(kind_, link.neighbour), " does not"));
    return parents;
  }

  const Instance& instance_;
  NetworkKind kind_;
  NetworkNumbering numbering_;
};

const EdgeColumn* edge_column(const Instance& instance, const std::string& name) {
  const auto found = std::ranges::find(instance.edge_inputs, name, &EdgeColumn::name);
  return found == instance.edge_inputs.end() ? nullptr : &*found;
}

/// Empty if the request does not take the value. Past 2^53 a double may not be the integer that was written.
std::optional<u64> edge_word(double value, const InputRequest& request) {
  if (std::isnan(value)) return request.fallback;
  if (request.type == InputRequest::Type::real) return std::bit_cast<u64>(value);
  if (std::isinf(value) && value > 0) return request.most;
  const bool fits = value == std::floor(value) && std::abs(value) < 0x1p53 &&
                    value >= static_cast<double>(request.least) && value <= static_cast<double>(request.most);
  return fits ? std::optional(static_cast<u64>(static_cast<i64>(value))) : std::nullopt;
}

void require_edge_input(const Instance& instance, const InputRequest& request) {
  const EdgeColumn* const column = edge_column(instance, request.name);
  if (column == nullptr && request.name == instance.columns.used.weight)
    throw Unfit(
        cat("needs the input ", quote(request.name),
            " of the edges, but that is taken as their weight (--columns weight=none makes it an input)"));
  if (column == nullptr && std::ranges::count(instance.columns.unused, request.name) != 0)
    throw Unfit(
        cat("needs the input ", quote(request.name), " of the edges, but not all its values are numbers"));
  if (column == nullptr && request.fallback) return;
  if (column == nullptr)
    throw Unfit(cat(
        "needs the input ", quote(request.name), " of the edges, but ", printable(instance.name), " has ",
        instance.edge_inputs.empty() ? "none" : "only " + printable(join(names_of(instance.edge_inputs)))));
  for (const u32 arc : listed_arcs(instance)) {
    const double value = instance.edge_input(*column, arc);
    if (edge_word(value, request)) continue;
    throw Unfit(cat("needs the input ", quote(request.name), ", but at the edge ",
                    instance.edge_name(arc / 2), " it is ",
                    std::isnan(value) ? "missing"
                                      : cat(exact_number(value), ", and no integer from ", request.least,
                                            " to ", std::min<u64>(request.most, (u64{1} << 53) - 1))));
  }
}

}  // namespace

LocalInputs::LocalInputs(const Description& protocol, const Instance& instance, const Params& params,
                         const Plan& plan)
    : instance_(&instance),
      numbering_(plan.numbering),
      knows_neighbours_(protocol.has(Fact::neighbour_ids)),
      shares_coins_(protocol.has(Fact::shared_random)),
      uses_edge_weights_(protocol.uses_edge_weights()),
      is_oriented_(protocol.is_oriented()),
      ids_(numbering_.make_ids(instance.nodes(protocol.network))),
      edge_requests_(plan.edge_inputs) {
  for (const InputRequest& request : edge_requests_) require_edge_input(instance, request);
  if (protocol.has(Need::source)) source_ = detail::source_in(params, instance.nodes(protocol.network));
  const ColumnReader reader(instance, protocol.network, numbering_);
  for (const InputRequest& request : plan.inputs)
    columns_.push_back(is_oriented_ && columns_.empty() && !request.is_earlier_output
                           ? reader.read_parents(request)
                           : reader.read(request));
}

void LocalInputs::attach(const Network& network) {
  network_ = &network;
  const Instance& instance = *instance_;
  const auto per_end = [&]<class Value>(std::vector<Value>& values, const auto& value_of_arc) {
    values.resize(network.edge.size());
    for (u32 end = 0; end < values.size(); ++end)
      values[end] =
          value_of_arc(instance.is_directed() ? instance.arc_from(network.peer_id(end), network.edge[end]) ^ 1
                                              : 2 * network.edge[end]);
  };
  if (uses_edge_weights_) per_end(edge_weights_, [&](u32 arc) { return instance.edge_weights[arc / 2]; });
  if (uses_edge_weights_ && instance.is_directed())
    per_end(arc_weights_, [&](u32 arc) { return instance.edge_weights.of_arc(arc); });
  if (instance.is_directed())
    per_end(arcs_, [&](u32 arc) { return Arcs{instance.has_arc(arc), instance.has_arc(arc ^ 1)}; });
  for (const InputRequest& request : edge_requests_) {
    const EdgeColumn* const column = edge_column(instance, request.name);
    per_end(edge_columns_.emplace_back(), [&](u32 arc) {
      return (column != nullptr ? edge_word(instance.edge_input(*column, arc), request) : request.fallback)
          .value_or(0);
    });
  }
}

void LocalInputs::expect(u32 first_place, u64 nodes) const {
  if (!uses_edge_weights_) return;
  const u32* const first = &network_->first[first_place];
  for_each_bit(nodes, [&](u32 node) {
    if (!ids_.empty()) __builtin_prefetch(ids_.data() + network_->id_of(first_place) + node);
    prefetch_object(edge_weights_.data() + first[node], (first[node + 1] - first[node]) * sizeof(i64));
  });
}

void LocalInputs::open_clique() {
  by_id_.resize(instance_->nodes(network_->kind));
  std::iota(by_id_.begin(), by_id_.end(), 0);
  if (!ids_.empty()) std::ranges::sort(by_id_, {}, [&](NodeId node) { return ids_[node]; });
  ranks_of_ids_.resize(by_id_.size());
  for (u32 rank = 0; rank < by_id_.size(); ++rank) ranks_of_ids_[by_id_[rank]] = rank;
}

void LocalInputs::require_clique() const {
  if (by_id_.empty()) refuse("addresses nodes by their ids, which needs --model clique");
}

NodeId LocalInputs::with_id(u64 wanted) const {
  require_clique();
  if (numbering_.ids != IdScheme::sparse && wanted < by_id_.size() && id(by_id_[wanted]) == wanted)
    return by_id_[wanted];
  const auto found = std::ranges::lower_bound(by_id_, wanted, {}, [&](NodeId node) { return u64{id(node)}; });
  if (found == by_id_.end() || id(*found) != wanted) throw ProtocolError(cat("no node has the id ", wanted));
  return *found;
}

NodeId LocalInputs::with_rank_of_id(u64 rank) const {
  require_clique();
  if (rank >= by_id_.size())
    throw ProtocolError(cat("there is no id number ", rank, " among ", counted(by_id_.size(), "node")));
  return by_id_[rank];
}

NodeId LocalInputs::sender_across(u32 end) const {
  require_clique();
  return network_->peer_id(end);
}

void LocalInputs::refuse(const char* deed) { throw ProtocolError(cat("the protocol ", deed)); }

}  // namespace congest
