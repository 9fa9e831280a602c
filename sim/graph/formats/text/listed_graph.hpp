#pragma once

#include <optional>
#include <unordered_map>

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// For formats that list nodes with ids, and edges between those, in any order.
class ListedGraph {
 public:
  explicit ListedGraph(const Source& source) : source_(source) { draft.is_graph = true; }

  /// The id of a node, with the place in the file that names it.
  using End = std::pair<std::string, std::size_t>;

  u32 add_node(const std::string& id, std::string name, std::size_t offset);
  /// Another way to name the node, which counts if no id and no other alias is the same.
  void add_alias(const std::string& alias, u32 vertex);
  u32 add_edge(std::string one, std::string other, std::size_t offset);
  u32 add_hyperedge(std::span<const End> ends);
  /// Refuses an edge whose end is no node.
  Draft finish() &&;

  Draft draft;

 private:
  const Source& source_;
  std::unordered_map<std::string, u32> index_, aliases_;
  std::vector<End> ends_;
};

}  // namespace congest::formats
