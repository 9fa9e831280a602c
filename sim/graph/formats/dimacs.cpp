// DIMACS, and the PACE formats that descend from it.
#include <algorithm>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

struct Header {
  std::string kind;
  u32 vertices;
  u32 lines;
};

Header read_header(Scanner& in, const std::vector<std::string>& kinds) {
  if (!in.seek_token() || in.token("") != "p")
    in.fail(cat("expected the line 'p ", kinds[0], " VERTICES EDGES'"));
  std::string kind = lowercase(in.token("the kind of problem"));
  if (std::ranges::find(kinds, kind) == kinds.end())
    in.fail(cat("the kind of problem is ", quote(kind), ", and not one of ", join(kinds)));
  Header header{std::move(kind), in.count("the number of vertices"), in.count("the number of edges")};
  in.end_line();
  return header;
}

void read_pair(Scanner& in, Hypergraph& graph) {
  graph.add_edge({in.id("a vertex", graph.vertices()), in.id("a vertex", graph.vertices())});
}

}  // namespace

Draft read_pace(const Source& source) {
  Scanner in(source, true);
  const Header header = read_header(in, {"hs", "ds", "td"});
  Draft draft;
  draft.is_graph = header.kind != "hs";
  draft.is_dominating_set = header.kind == "ds";
  Hypergraph& graph = draft.graph() = Hypergraph(header.vertices);
  const char* things = draft.is_graph ? "edges" : "sets";
  for (u32 line = 0; line < header.lines; ++line) {
    in.expect(things, line, header.lines);
    if (draft.is_graph) {
      read_pair(in, graph);
    } else {
      while (!in.line_done()) graph.pins.push_back(in.id("a vertex", header.vertices));
      graph.end_edge();
    }
    in.end_line();
  }
  in.expect_end(things, header.lines);
  return draft;
}

Draft read_dimacs(const Source& source) {
  Scanner in(source, true);
  const Header header = read_header(in, {"edge", "edges", "col"});
  Draft draft;
  draft.is_graph = true;
  Hypergraph& graph = draft.graph() = Hypergraph(header.vertices);
  std::vector<bool> weighed(header.vertices);
  for (; in.seek_token(); in.end_line()) {
    const std::string_view letter = in.token("");
    if (letter == "e") {
      read_pair(in, graph);
      if (!in.line_done()) in.edge_weight(draft, graph.hyperedges() - 1, "the edge's weight");
    } else if (letter == "n") {
      const u32 vertex = in.id("a vertex", header.vertices);
      if (weighed[vertex]) in.fail(cat("a second weight for vertex ", vertex + 1));
      weighed[vertex] = true;
      in.weight(draft, vertex);
    } else {
      in.fail(cat("a line starts with ", quote(letter), " instead of e, n or c"));
    }
  }
  if (graph.hyperedges() < header.lines) in.fail_short("edges", graph.hyperedges(), header.lines);
  // A file that lists each edge in both directions may count the lines or the edges.
  if (graph.hyperedges() > header.lines) {
    const std::vector<bool> repeated = repeated_pairs(graph);
    if (std::count(repeated.begin(), repeated.end(), false) != header.lines)
      in.fail(cat("the header announces ", counted(header.lines, "edge"), ", but there are ",
                  grouped(graph.hyperedges())));
  }
  return draft;
}

}  // namespace congest::formats
