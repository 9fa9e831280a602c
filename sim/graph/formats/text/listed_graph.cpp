#include "sim/graph/formats/text/listed_graph.hpp"

#include <array>

#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

constexpr u32 several_nodes = std::numeric_limits<u32>::max();

}  // namespace

u32 ListedGraph::add_node(const std::string& id, std::string name, std::size_t offset) {
  if (!index_.try_emplace(id, draft.graph().vertices()).second)
    source_.fail(offset, cat("a second node has the id ", quote(id)));
  return draft.add_vertex(std::move(name));
}

void ListedGraph::add_alias(const std::string& alias, u32 vertex) {
  if (const auto [entry, is_new] = aliases_.try_emplace(alias, vertex); !is_new)
    entry->second = several_nodes;
}

u32 ListedGraph::add_edge(std::string one, std::string other, std::size_t offset) {
  return add_hyperedge(std::array{End{std::move(one), offset}, End{std::move(other), offset}});
}

u32 ListedGraph::add_hyperedge(std::span<const End> ends) {
  ends_.insert(ends_.end(), ends.begin(), ends.end());
  draft.graph().first.push_back(static_cast<u32>(ends_.size()));
  return draft.graph().hyperedges() - 1;
}

Draft ListedGraph::finish() && {
  index_.merge(aliases_);
  for (const auto& [id, offset] : ends_) {
    const auto found = index_.find(id);
    if (found == index_.end()) source_.fail(offset, cat("no node has the id ", quote(id)));
    if (found->second == several_nodes) source_.fail(offset, cat("several nodes have the name ", quote(id)));
    draft.graph().pins.push_back(found->second);
  }
  return std::move(draft);
}

}  // namespace congest::formats
