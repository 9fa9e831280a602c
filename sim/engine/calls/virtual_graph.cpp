#include "sim/engine/calls/virtual_graph.hpp"

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// Both graphs have about a link for each path of two edges.
void require_few_paths(const Hypergraph& graph, const char* which) {
  u128 paths = 0;
  for (const u32 degree : graph.degrees()) paths += u128{degree} * degree;
  constexpr u64 most_paths = 400'000'000;
  if (paths > most_paths)
    throw Unfit(cat("would run on a ", which, " of about ", short_number(static_cast<double>(paths) / 2, 2),
                    " links, past the limit of ", grouped(most_paths / 2)));
}

/// Links the vertex to each larger one among the others, once.
void link_to_larger(Hypergraph& graph, u32 vertex, std::vector<u32>& others) {
  std::erase_if(others, [&](u32 other) { return other <= vertex; });
  std::ranges::sort(others);
  others.erase(std::unique(others.begin(), others.end()), others.end());
  for (const u32 other : others) graph.add_edge({vertex, other});
  others.clear();
}

}  // namespace

Instance square_of(const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  require_few_paths(graph, "square");
  const Hypergraph edges_at = transpose(graph);
  Instance square{{}, "the square of " + instance.name};
  square.graph.weights = graph.weights;
  square.decimals = instance.decimals;
  square.vertex_names = instance.vertex_names;
  square.inputs = instance.inputs;
  std::vector<u32> near;
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    for (const u32 edge : edges_at.members(vertex))
      for (const u32 further : edges_at.members(graph.members(edge)[0] ^ graph.members(edge)[1] ^ vertex))
        near.insert(near.end(), graph.members(further).begin(), graph.members(further).end());
    link_to_larger(square.graph, vertex, near);
  }
  return square;
}

Instance line_graph_of(const Instance& instance, bool is_weighted) {
  const Hypergraph& graph = instance.graph;
  require_few_paths(graph, "line graph");
  const Hypergraph edges_at = transpose(graph);
  Instance line{Hypergraph(graph.hyperedges()), "the line graph of " + instance.name};
  line.decimals = is_weighted ? instance.edge_weights.decimals : 0;
  std::vector<u32> near;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    if (is_weighted) line.graph.weights[edge] = static_cast<Weight>(instance.edge_weights[edge]);
    line.vertex_names.push_back(instance.edge_name(edge));
    for (const u32 vertex : graph.members(edge))
      near.insert(near.end(), edges_at.members(vertex).begin(), edges_at.members(vertex).end());
    link_to_larger(line.graph, edge, near);
  }
  return line;
}

u32 degree_bound(VirtualGraph on, u32 max_degree, u32 nodes) {
  if (on == VirtualGraph::graph || on == VirtualGraph::incidence || max_degree == 0) return max_degree;
  const u64 bound = on == VirtualGraph::square ? u64{max_degree} * max_degree : 2 * (u64{max_degree} - 1);
  return static_cast<u32>(std::min<u64>(bound, std::max(nodes, 1U) - 1));
}

u32 hop_diameter_bound(VirtualGraph on, u32 hop_diameter) {
  if (on == VirtualGraph::incidence) return 2 * hop_diameter + 2;
  return on == VirtualGraph::line_graph ? hop_diameter + 1 : hop_diameter;
}

}  // namespace congest::detail
