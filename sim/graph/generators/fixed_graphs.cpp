#include <boost/graph/grid_graph.hpp>

#include "sim/graph/generators/families.hpp"

namespace congest::generators {
namespace {

Hypergraph path(const Params& params, Random& /*random*/) {
  const u32 n = count(params, "vertices");
  Hypergraph graph = prepare(n, n);
  for (u32 vertex = 1; vertex < n; ++vertex) graph.add_edge({vertex - 1, vertex});
  return graph;
}

Hypergraph ring(const Params& params, Random& random) {
  Hypergraph graph = path(params, random);
  graph.add_edge({graph.vertices() - 1, 0});
  return graph;
}

Hypergraph bipartite(u32 left, u32 right) {
  Hypergraph graph = prepare(u64{left} + right, u64{left} * right);
  for (u32 one = 0; one < left; ++one)
    for (u32 other = left; other < left + right; ++other) graph.add_edge({one, other});
  return graph;
}

Hypergraph star(const Params& params, Random& /*random*/) {
  return bipartite(1, count(params, "vertices") - 1);
}

Hypergraph complete_bipartite(const Params& params, Random& /*random*/) {
  return bipartite(count(params, "left"), count(params, "right"));
}

Hypergraph complete(const Params& params, Random& /*random*/) {
  const u32 n = count(params, "vertices");
  Hypergraph graph = prepare(n, u64{n} * (n - 1) / 2);
  for (u32 one = 0; one < n; ++one)
    for (u32 other = one + 1; other < n; ++other) graph.add_edge({one, other});
  return graph;
}

// Edges follow their first vertex, so that neighbours in the grid stay near each other in memory.
template <bool wrapped>
Hypergraph lattice(const Params& params, Random& /*random*/) {
  const std::size_t rows = count(params, "rows");
  const std::size_t columns = count(params, "columns");
  Hypergraph graph = prepare(rows * columns, 2 * rows * columns);
  const boost::grid_graph<2> grid({{columns, rows}}, wrapped);
  for (u32 index = 0; index < graph.vertices(); ++index) {
    for (std::size_t dimension = 0; dimension < 2; ++dimension) {
      const auto next =
          static_cast<u32>(get(boost::vertex_index, grid, grid.next(vertex(index, grid), dimension)));
      if (next != index) graph.add_edge({index, next});
    }
  }
  return graph;
}

Hypergraph hypercube(const Params& params, Random& /*random*/) {
  const u32 dimension = count(params, "dimension");
  Hypergraph graph = prepare(u64{1} << dimension, (u64{dimension} << dimension) / 2);
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex)
    for (u32 bit = 1; bit < graph.vertices(); bit *= 2)
      if ((vertex & bit) == 0) graph.add_edge({vertex, vertex | bit});
  return graph;
}

Hypergraph tree(const Params& params, Random& random) {
  const u32 n = count(params, "vertices");
  const u32 children = params.text("children") == "random" ? 0 : count(params, "children");
  Hypergraph graph = prepare(n, n - 1);
  for (u32 child = 1; child < n; ++child)
    graph.add_edge({children == 0 ? random.below(child) : (child - 1) / children, child});
  return graph;
}

std::vector<Param> sides(double least) {
  return {count_param("rows", "10", least, "the height"), count_param("columns", "10", least, "the width")};
}

}  // namespace

std::vector<Generator> fixed_graphs() {
  return {{"path", "a path", {vertices_param()}, path},
          {"ring", "a cycle", {vertices_param(3)}, ring},
          {"star", "the first vertex joined to all others", {vertices_param()}, star},
          {"complete", "all pairs", {vertices_param()}, complete},
          {"complete_bipartite",
           "all pairs between two sides",
           {count_param("left", "10", 1, "vertices on one side"),
            count_param("right", "10", 1, "vertices on the other")},
           complete_bipartite},
          {"grid", "a rectangular grid", sides(1), lattice<false>},
          {"torus", "a grid that wraps round", sides(3), lattice<true>},
          {"hypercube",
           "the cube of a given dimension",
           {Param::integer("dimension", "6", {0, 26}, "log2 of n")},
           hypercube},
          {"tree",
           "a random recursive tree, or a complete one",
           {vertices_param(), count_param("children", "random", 1, "per vertex").or_words({"random"})},
           tree}};
}

}  // namespace congest::generators
