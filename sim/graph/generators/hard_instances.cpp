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

/// Each vertex of the parent has δ^exponent neighbours in the cluster, and each of the cluster δ times as
/// many there.
struct ClusterArc {
  u32 parent;
  u32 exponent;
  u32 depth;
};

/// By cluster. The first is the root, C0.
std::vector<ClusterArc> cluster_arcs(u32 k) {
  std::vector<ClusterArc> arcs{{0, 0, 0}, {0, 0, 1}, {0, 1, 1}, {1, 0, 2}};
  for (u32 step = 2; step <= k; ++step) {
    std::vector<bool> has_children(arcs.size());
    for (const ClusterArc& arc : arcs) has_children[arc.parent] = true;
    for (u32 cluster = 0; cluster < has_children.size(); ++cluster)
      for (u32 exponent = 0; exponent <= step; ++exponent)
        if (has_children[cluster] ? exponent == step : exponent != arcs[cluster].exponent + 1)
          arcs.push_back({cluster, exponent, arcs[cluster].depth + 1});
  }
  return arcs;
}

/// The clusters follow each other, from C0 on.
Hypergraph cluster_tree(const Params& params, Random& /*random*/) {
  const std::vector<ClusterArc> arcs = cluster_arcs(count(params, "k"));
  const auto power = [delta = params.integer("delta")](u32 exponent) {
    u64 result = 1;
    while (exponent-- > 0) result = std::min(result * delta, most_vertices + 1);
    return result;
  };
  u32 root_exponent = 0;
  for (const ClusterArc& arc : arcs) root_exponent = std::max(root_exponent, arc.depth + arc.exponent);
  std::vector<u64> first{0};
  u64 edges = 0;
  for (const ClusterArc& arc : arcs) {
    first.push_back(first.back() + power(root_exponent - arc.depth));
    if (arc.depth != 0) edges += power(root_exponent - arc.depth + arc.exponent + 1);
  }
  Hypergraph graph = prepare(first.back(), edges);
  for (std::size_t cluster = 1; cluster < arcs.size(); ++cluster) {
    const u64 in_child = power(arcs[cluster].exponent);
    const u64 in_parent = power(arcs[cluster].exponent + 1);
    for (u64 vertex = 0; vertex < first[cluster + 1] - first[cluster]; ++vertex)
      for (u64 other = 0; other < in_parent; ++other)
        graph.add_edge({static_cast<u32>(first[arcs[cluster].parent] + vertex / in_child * in_parent + other),
                        static_cast<u32>(first[cluster] + vertex)});
  }
  return graph;
}

ParamValues sample_cluster_tree(u32 vertices, Random& random) {
  if (random.coin()) return {{"k", "2"}, {"delta", "2"}};
  return {{"k", "1"}, {"delta", std::to_string(2 + random.below(bits_for(vertices)))}};
}

}  // namespace

std::vector<Generator> hard_instances() {
  return {{"highway",
           "long paths of light edges, under a heavy binary tree that keeps the diameter small",
           {count_param("paths", "8", 1, "how many"), count_param("length", "16", 1, "the vertices of each")},
           highway,
           weigh_highway},
          {"cluster_tree",
           "the graphs of Kuhn, Moscibroda and Wattenhofer's lower bound, without the lift to high girth",
           {Param::integer("k", "1", {1, 6}, "the rounds for which the first two clusters look alike"),
            count_param("delta", "5", 2,
                        "δ, the factor between degrees; the lower bound needs more than 2(k+1)")},
           cluster_tree,
           nullptr,
           nullptr,
           sample_cluster_tree}};
}

}  // namespace congest::generators
