// The graphs of lower bounds.
#include "sim/graph/generators/families.hpp"

namespace congest::generators {
namespace {

/// The paths' vertices and edges come first. Then comes the tree, from its root and depth-first.
Hypergraph highway(const Params& params, Random& /*random*/) {
  const u32 paths = count(params, "paths");
  const u32 length = count(params, "length");
  Hypergraph graph = prepare((u64{paths} + 2) * length - 1, 2 * (u64{paths} + 1) * length);
  for (u32 vertex = 0; vertex < paths * length; ++vertex)
    if (vertex % length != 0) graph.add_edge({vertex - 1, vertex});
  const auto hang_leaves = [&](const auto& self, u32 top, u32 first_leaf, u32 leaves) -> void {
    if (leaves == 1) {
      for (u32 path = 0; path < paths; ++path) graph.add_edge({top, path * length + first_leaf});
      return;
    }
    const u32 left = leaves / 2;
    graph.add_edge({top, top + 1});
    graph.add_edge({top, top + 2 * left});
    self(self, top + 1, first_leaf, left);
    self(self, top + 2 * left, first_leaf + left, leaves - left);
  };
  hang_leaves(hang_leaves, paths * length, 0, length);
  return graph;
}

std::vector<i64> weigh_highway(const Params& params, const Hypergraph& graph) {
  const u32 length = count(params, "length");
  std::vector<i64> weights(std::size_t{count(params, "paths")} * (length - 1), 1);
  weights.resize(graph.hyperedges(), length);
  return weights;
}

}  // namespace

std::vector<Generator> hard_instances() {
  return {{"highway",
           "long paths of light edges, under a heavy binary tree that keeps the diameter small",
           {count_param("paths", "8", 1, "how many"), count_param("length", "16", 1, "the vertices of each")},
           highway,
           weigh_highway}};
}

}  // namespace congest::generators
