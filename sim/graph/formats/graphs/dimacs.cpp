// DIMACS, and the PACE formats that descend from it.
#include <algorithm>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/graph/formats/text/vertex_ids.hpp"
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

/// Returns false, and changes nothing, unless each line is a vertex and one number.
bool weigh_by(const std::vector<std::vector<std::string_view>>& lines, std::vector<bool>& weighed,
              Draft& draft, const Source& source) {
  const auto vertex_of = [](const auto& words) {
    return words.size() == 2 && is_id(words[0]) ? whole_id(words[0]).value_or(0) - 1 : never;
  };
  if (std::ranges::any_of(lines, [&](const auto& words) { return vertex_of(words) >= weighed.size(); }))
    return false;
  for (const auto& words : lines) {
    const auto vertex = static_cast<u32>(vertex_of(words));
    if (weighed[vertex])
      source.fail(source.offset_of(words[0]), cat("a second weight for vertex ", vertex + 1));
    weighed[vertex] = true;
    draft.set_weight(vertex, words[1], source, source.offset_of(words[0]));
  }
  return true;
}

}  // namespace

Draft read_pace(const Source& source) {
  Scanner in(source, true);
  const Header header = read_header(in, {"hs", "ds", "td", "tw", "tdp"});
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
  const Header header = read_header(in, {"edge", "edges", "col", "sp"});
  Draft draft;
  draft.is_graph = true;
  Hypergraph& graph = draft.graph() = Hypergraph(header.vertices);
  std::vector<bool> weighed(header.vertices);
  std::vector<std::vector<std::string_view>> v_lines;
  bool has_geometry = false;
  for (; in.seek_token(); in.end_line()) {
    const std::string_view letter = in.token("");
    if (letter == "e" || (letter == "a" && header.kind == "sp")) {
      if (letter == "a") draft.mark_arc(graph.hyperedges());
      read_pair(in, graph);
      if (!in.line_done()) in.edge_weight(draft, graph.hyperedges() - 1, "the edge's weight");
    } else if (letter == "n") {
      const u32 vertex = in.id("a vertex", header.vertices);
      if (weighed[vertex]) in.fail(cat("a second weight for vertex ", vertex + 1));
      weighed[vertex] = true;
      in.weight(draft, vertex);
    } else if (letter == "v" || letter == "d" || letter == "x") {
      std::vector<std::string_view> words;
      while (!in.line_done()) words.push_back(in.token(""));
      if (letter == "v") v_lines.push_back(std::move(words));
      has_geometry = has_geometry || letter == "d";
    } else {
      in.fail(cat("a line starts with ", quote(letter), " instead of ", header.kind == "sp" ? "a" : "e",
                  ", n, v or c"));
    }
  }
  if (!v_lines.empty() && (has_geometry || !weigh_by(v_lines, weighed, draft, source)))
    (has_geometry ? draft.notes : draft.warnings)
        .emplace_back("took the v lines as coordinates, and dropped them");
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
