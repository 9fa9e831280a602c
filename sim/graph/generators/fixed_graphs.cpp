#include <boost/graph/grid_graph.hpp>

#include "sim/graph/generators/families.hpp"

namespace congest::generators {
namespace {

void path(const Params& params, Random& /*random*/, EdgeSink& out) {
  const u32 n = count(params, "vertices");
  prepare(out, n, n);
  for (u32 vertex = 1; vertex < n; ++vertex) out.add_edge({vertex - 1, vertex});
}

void ring(const Params& params, Random& random, EdgeSink& out) {
  path(params, random, out);
  out.add_edge({count(params, "vertices") - 1, 0});
}

void bipartite(u32 left, u32 right, EdgeSink& out) {
  prepare(out, u64{left} + right, u64{left} * right);
  for (u32 one = 0; one < left; ++one)
    for (u32 other = left; other < left + right; ++other) out.add_edge({one, other});
}

void star(const Params& params, Random& /*random*/, EdgeSink& out) {
  bipartite(1, count(params, "vertices") - 1, out);
}

void complete_bipartite(const Params& params, Random& /*random*/, EdgeSink& out) {
  bipartite(count(params, "left"), count(params, "right"), out);
}

void complete(const Params& params, Random& /*random*/, EdgeSink& out) {
  const u32 n = count(params, "vertices");
  prepare(out, n, u64{n} * (n - 1) / 2);
  for (u32 one = 0; one < n; ++one)
    for (u32 other = one + 1; other < n; ++other) out.add_edge({one, other});
}

// Edges follow their first vertex, so that neighbours in the grid stay near each other in memory.
template <bool wrapped>
void lattice(const Params& params, Random& /*random*/, EdgeSink& out) {
  const std::size_t rows = count(params, "rows");
  const std::size_t columns = count(params, "columns");
  prepare(out, rows * columns, 2 * rows * columns);
  const boost::grid_graph<2> grid({{columns, rows}}, wrapped);
  for (u32 index = 0; index < rows * columns; ++index) {
    for (std::size_t dimension = 0; dimension < 2; ++dimension) {
      const auto next =
          static_cast<u32>(get(boost::vertex_index, grid, grid.next(vertex(index, grid), dimension)));
      if (next != index) out.add_edge({index, next});
    }
  }
}

// A torus is bent a little, so that the link round the back of a row does not run through its vertices.
template <bool wrapped>
VertexPositions lattice_positions(const Params& params, Random& /*random*/) {
  const u32 rows = count(params, "rows");
  const u32 columns = count(params, "columns");
  const auto bend = [](u32 index, u32 length) {
    return wrapped ? 1.8 * index * (length - 1.0 - index) / ((length - 1.0) * (length - 1.0)) : 0;
  };
  VertexPositions positions;
  for (u32 row = 0; row < rows; ++row)
    for (u32 column = 0; column < columns; ++column)
      positions.push_back({column + bend(row, rows), -(row + bend(column, columns))});
  return positions;
}

void hypercube(const Params& params, Random& /*random*/, EdgeSink& out) {
  const u32 dimension = count(params, "dimension");
  const u32 n = u32{1} << dimension;
  prepare(out, n, (u64{dimension} << dimension) / 2);
  for (u32 vertex = 0; vertex < n; ++vertex)
    for (u32 bit = 1; bit < n; bit *= 2)
      if ((vertex & bit) == 0) out.add_edge({vertex, vertex | bit});
}

void tree(const Params& params, Random& random, EdgeSink& out) {
  const u32 n = count(params, "vertices");
  const u32 children = params.text("children") == "random" ? 0 : count(params, "children");
  prepare(out, n, n - 1);
  for (u32 child = 1; child < n; ++child)
    out.add_edge({children == 0 ? random.below(child) : (child - 1) / children, child});
}

std::vector<Param> sides(double least) {
  return {count_param("rows", "10", least, "the height"), count_param("columns", "10", least, "the width")};
}

Generator hypercube_generator() {
  Generator made = streaming<hypercube>("hypercube", "the cube of a given dimension",
                                        {Param::integer("dimension", "6", {0, 26}, "log2 of n")});
  made.sample = [](u32 vertices, Random& /*random*/) {
    return ParamValues{{"dimension", std::to_string(bits_for(vertices) - 1)}};
  };
  return made;
}

}  // namespace

std::vector<Generator> fixed_graphs() {
  return {streaming<path>("path", "a path", {vertices_param()}),
          streaming<ring>("ring", "a cycle", {vertices_param(3)}),
          streaming<star>("star", "the first vertex joined to all others", {vertices_param()}),
          streaming<complete>("complete", "all pairs", {vertices_param()}),
          streaming<complete_bipartite>("complete_bipartite", "all pairs between two sides",
                                        {count_param("left", "10", 1, "vertices on one side"),
                                         count_param("right", "10", 1, "vertices on the other")}),
          streaming<lattice<false>>("grid", "a rectangular grid", sides(1), lattice_positions<false>),
          streaming<lattice<true>>("torus", "a grid that wraps round", sides(3), lattice_positions<true>),
          hypercube_generator(),
          streaming<tree>(
              "tree", "a random recursive tree, or a complete one",
              {vertices_param(), count_param("children", "random", 1, "per vertex").or_words({"random"})})};
}

}  // namespace congest::generators
