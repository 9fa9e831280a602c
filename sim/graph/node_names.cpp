#include "sim/graph/node_names.hpp"

#include "sim/support/decimal.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// From 0, if the text is a number from 1 to `count`.
std::optional<NodeId> counted_from_one(std::string_view text, u32 count) {
  const u64 index = Decimal::parse(text).value_or(Decimal{}).whole().value_or(0) - 1;
  return index < count ? std::optional(static_cast<NodeId>(index)) : std::nullopt;
}

}  // namespace

NodeNames::NodeNames(const Instance& instance) : instance_(instance) {
  for (NodeId vertex = 0; vertex < instance.vertex_names.size(); ++vertex)
    vertices_.try_emplace(instance.vertex_names[vertex], vertex);
}

std::string NodeNames::of(const Instance& instance, NodeId node) {
  const u32 vertices = instance.graph.vertices();
  return node < vertices ? instance.vertex_name(node) : cat("client:", node - vertices + 1);
}

std::optional<NodeId> NodeNames::find(std::string_view name) const {
  const Hypergraph& graph = instance_.graph;
  if (const auto found = vertices_.find(name); found != vertices_.end()) return found->second;
  if (name.starts_with('\'') && vertices_.contains(name.substr(1))) return vertices_.at(name.substr(1));
  if (name.starts_with("client:") || name.starts_with("client ")) {
    const auto edge = counted_from_one(name.substr(7), graph.hyperedges());
    return edge ? std::optional(graph.vertices() + *edge) : std::nullopt;
  }
  if (vertices_.empty()) return counted_from_one(name, graph.vertices());
  // A spreadsheet or a data frame may have made 2.0 or 2E+00 of 2.
  const auto number =
      name.find_first_of(".+") != std::string_view::npos ? Decimal::parse(name) : std::nullopt;
  const auto found = number && number->whole() ? vertices_.find(number->text()) : vertices_.end();
  return found != vertices_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace congest
