#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {

Draft read_hmetis(const Source& source) {
  Scanner in(source);
  in.seek_token();
  const u32 edges = in.count("the number of hyperedges");
  const u32 vertices = in.count("the number of vertices");
  const u64 flags = in.line_done() ? 0 : in.integer("fmt");
  if (flags != 0 && flags != 1 && flags != 10 && flags != 11)
    in.fail(cat("fmt must be 0, 1, 10 or 11, not ", flags));
  in.end_line();

  Draft draft;
  Hypergraph& graph = draft.graph();

  // About as many pins as the text can hold if ids have their usual length, which saves regrowing.
  graph.reserve(in.at_most_left(edges), source.text.size() / std::max<std::size_t>(2, cat(vertices).size()));
  for (u32 edge = 0; edge < edges; ++edge) {
    in.expect("hyperedges", edge, edges);
    if (flags % 10 == 1) in.edge_weight(draft, edge, "the hyperedge's weight");
    if (in.line_done()) in.fail(cat("hyperedge ", edge + 1, " is empty, so no cover exists"));
    while (!in.line_done()) graph.pins.push_back(in.id("a vertex", vertices));
    graph.end_edge();
  }
  graph.weights.assign(vertices, 1);
  if (flags < 10) {
    in.expect_end("hyperedges", edges);
    return draft;
  }
  for (u32 vertex = 0; vertex < vertices; ++vertex) {
    in.expect("vertex weights", vertex, vertices);
    in.weight(draft, vertex);
    if (!in.line_done())
      in.fail(cat("expected one weight alone on the line, after the header's ", counted(edges, "hyperedge")));
  }
  in.expect_end("vertex weights", vertices);
  return draft;
}

}  // namespace congest::formats
