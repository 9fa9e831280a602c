#include "sim/model/snapshot.hpp"

#include "sim/support/text.hpp"

namespace congest {

NetworkSnapshot::NetworkSnapshot(const Instance& instance, NetworkKind kind,
                                 const NetworkNumbering& numbering,
                                 std::array<std::vector<Column>, 2> columns, std::size_t counted_kinds)
    : instance_(instance),
      kind_(kind),
      numbering_(numbering),
      columns_(std::move(columns)),
      width_(std::max(columns_[0].size(), columns_[1].size())),
      counted_kinds_(counted_kinds),
      values_(nodes() * width_),
      earlier_(values_.size()),
      halted_(nodes()),
      crashed_(nodes()),
      times_sent_(nodes() * counted_kinds) {}

std::size_t NetworkSnapshot::cell(NodeId node, std::string_view name) const {
  if (node >= nodes()) throw ProtocolError(cat("there is no node at position ", node));
  const std::vector<Column>& columns = columns_of(node);
  const auto found = std::ranges::find(columns, name, &Column::name);
  if (found == columns.end())
    throw ProtocolError(cat(this->name(node), " shows no value ", quote(name), "; it shows ",
                            columns.empty() ? "none" : join(names_of(columns))));
  return node * width_ + static_cast<std::size_t>(found - columns.begin());
}

std::vector<Port> NetworkSnapshot::ports(NodeId node, std::string_view name) const {
  return detail::ports_of_code(value(node, name), port_sets_);
}

u64 NetworkSnapshot::times_sent(NodeId node, const Kind& kind) const {
  if (counted_kinds_ == 0) throw ProtocolError("on shared links, an invariant cannot count what was sent");
  return times_sent_.at(node * counted_kinds_ + kind.id());
}

const PortGraph& NetworkSnapshot::network() const {
  if (!network_) network_ = std::make_unique<const PortGraph>(instance_, kind_, numbering_);
  return *network_;
}

void NetworkSnapshot::fail(std::string_view invariant, const std::vector<NodeId>& nodes,
                           std::string_view cause) const {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> names;
  for (const NodeId node : nodes)
    if (names.size() < most_named) names.push_back(name(node));
  if (nodes.size() > most_named) names.push_back(cat("and ", nodes.size() - most_named, " more"));
  throw detail::BrokenInvariant(cat("the invariant ", quote(invariant), " is broken",
                                    names.empty() ? "" : " at " + join(names), cause.empty() ? "" : ": ",
                                    cause));
}

}  // namespace congest
