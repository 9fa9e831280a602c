// SteinLib's STP, which PACE 2018 uses too.
#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// The first word of the section's next line, or "end".
std::string next_keyword(Scanner& in) {
  if (!in.seek_token()) in.fail("the file ends before the END of its section");
  return lowercase(in.token(""));
}

void read_graph_section(Scanner& in, Draft& draft) {
  Hypergraph& graph = draft.graph();
  u64 due = 0;
  u64 lines = 0;
  const auto weigh_last_edge = [&](bool is_arc) {
    if (is_arc) draft.mark_arc(graph.hyperedges() - 1);
    if (!in.line_done()) in.edge_weight(draft, graph.hyperedges() - 1, "the edge's weight");
  };
  const auto add_edge = [&](bool is_arc) {
    ++lines;
    graph.add_edge({in.id("a node", graph.vertices()), in.id("a node", graph.vertices())});
    weigh_last_edge(is_arc);
  };
  for (std::string word = next_keyword(in); word != "end"; word = next_keyword(in)) {
    if (word == "nodes" && graph.vertices() == 0) {
      graph.weights.assign(in.count("the number of nodes"), 1);
    } else if (word == "edges" || word == "arcs") {
      due += in.count("the number of edges");
    } else if (word == "e" || word == "a") {
      add_edge(word == "a");
    } else if (word == "aa") {
      add_edge(true);
      graph.add_edge({graph.pins.back(), graph.pins[graph.pins.size() - 2]});
      weigh_last_edge(true);
    } else if (word == "hoplimit") {
      in.skip_number("the limit");
      draft.notes.emplace_back("dropped the HopLimit");
    } else {
      in.fail(cat("a line starts with ", quote(word), " instead of E, A, AA or END"));
    }
    in.end_line();
  }
  if (lines != due && graph.hyperedges() != due)
    in.fail(cat("the section announces ", counted(due, "edge"), ", but there are ", grouped(lines)));
}

void read_node_weights(Scanner& in, Draft& draft) {
  u32 vertex = 0;
  for (std::string word = next_keyword(in); word != "end"; word = next_keyword(in), ++vertex) {
    if (word != "nw" || vertex == draft.graph().vertices()) in.fail("expected one line NW for each node");
    in.weight(draft, vertex);
    in.end_line();
  }
  if (vertex != draft.graph().vertices()) in.fail_short("node weights", vertex, draft.graph().vertices());
}

}  // namespace

Draft read_stp(const Source& source) {
  Scanner in(source);
  Draft draft;
  draft.is_graph = true;
  bool has_graph = false;
  for (; in.seek_token(); in.skip_line()) {
    const std::string word = lowercase(in.token(""));
    if (word == "33d32945" || word == "eof") continue;
    if (word != "section") in.fail(cat("expected SECTION, but found ", quote(word)));
    const std::string name = lowercase(in.token("the section's name"));
    in.skip_line();
    if (name == "graph") {
      if (std::exchange(has_graph, true)) in.fail("a second graph; a file holds one instance");
      read_graph_section(in, draft);
    } else if (name == "nodeweights") {
      read_node_weights(in, draft);
    } else {
      while (next_keyword(in) != "end") in.skip_line();
      if (name == "terminals") draft.notes.emplace_back("dropped the terminals");
    }
  }
  if (!has_graph) source.fail(0, "there is no SECTION Graph");
  return draft;
}

}  // namespace congest::formats
