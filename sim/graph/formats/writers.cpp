#include "sim/graph/formats/writers.hpp"

#include <algorithm>
#include <ostream>

#include "sim/graph/formats/text/edge_layout.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

template <class Visit>
void for_each_vertex(const Instance& instance, const Visit& visit) {
  for (u32 vertex = 0; vertex < instance.graph.vertices(); ++vertex)
    visit(vertex + 1, scaled_text(instance.graph.weights[vertex], instance.decimals));
}

template <class Visit>
void for_each_pair(const Hypergraph& graph, const Visit& visit) {
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    visit(edge, graph.members(edge)[0] + 1, graph.members(edge)[1] + 1);
}

/// Empty if the edges have no weights.
std::string weight_of(const Instance& instance, u32 edge, const char* before, const char* after = "") {
  return instance.has_edge_weights() ? cat(before, instance.edge_weights.text(edge), after) : "";
}

void require_graph(const Instance& instance, const char* format) {
  if (const std::string reason = why_not_a_graph(instance); !reason.empty())
    throw InputError(
        cat(format, " holds only simple graphs, but ", reason, "; write hmetis, graphml or hif"));
}

void require_unit_weights(const Instance& instance, const char* format) {
  if (instance.decimals != 0 ||
      std::ranges::any_of(instance.graph.weights, [](Weight weight) { return weight != 1; }))
    throw InputError(cat(format, " cannot hold the weights of vertices; write gml, graphml or dimacs"));
}

/// GML's integers have 32 bits, so larger ones go as reals.
std::string gml_number(const std::string& text) {
  return text.size() > 9 && text.find('.') == std::string::npos ? text + ".0" : text;
}

}  // namespace

// Always with weights: without them, a graph in hMETIS would also be an edge list.
void write_hmetis(std::ostream& out, const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  out << graph.hyperedges() << ' ' << graph.vertices() << (instance.has_edge_weights() ? " 11\n" : " 10\n");
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    out << weight_of(instance, edge, "", " ");
    for (u32 pin = graph.first[edge]; pin < graph.first[edge + 1]; ++pin)
      out << graph.pins[pin] + 1 << (pin + 1 == graph.first[edge + 1] ? '\n' : ' ');
  }
  for_each_vertex(instance, [&](u32 /*id*/, const std::string& weight) { out << weight << '\n'; });
}

void write_dimacs(std::ostream& out, const Instance& instance) {
  require_graph(instance, "DIMACS");
  out << "p edge " << instance.graph.vertices() << ' ' << instance.graph.hyperedges() << '\n';
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    if (weight != "1") out << "n " << id << ' ' << weight << '\n';
  });
  for_each_pair(instance.graph, [&](u32 edge, u32 one, u32 other) {
    out << "e " << one << ' ' << other << weight_of(instance, edge, " ") << '\n';
  });
}

void write_graphml(std::ostream& out, const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="node" attr.name="weight" attr.type=")"
      << (instance.decimals == 0 ? "long" : "double") << "\"/>\n";
  const bool is_graph = why_not_a_graph(instance).empty();
  if (instance.has_edge_weights())
    out << R"(<key id="e" for=")" << (is_graph ? "edge" : "hyperedge")
        << R"(" attr.name="weight" attr.type=")" << (instance.edge_weights.decimals == 0 ? "long" : "double")
        << "\"/>\n";
  out << "<graph edgedefault=\"undirected\">\n";
  const auto data_of = [&](u32 edge) { return weight_of(instance, edge, R"(<data key="e">)", "</data>"); };
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << "<node id=\"" << id << R"("><data key="w">)" << weight << "</data></node>\n";
  });
  if (is_graph) {
    for_each_pair(graph, [&](u32 edge, u32 one, u32 other) {
      out << "<edge source=\"" << one << "\" target=\"" << other
          << (instance.has_edge_weights() ? cat("\">", data_of(edge), "</edge>\n") : "\"/>\n");
    });
  } else {
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
      out << "<hyperedge>" << data_of(edge);
      for (const u32 vertex : graph.members(edge)) out << "<endpoint node=\"" << vertex + 1 << "\"/>";
      out << "</hyperedge>\n";
    }
  }
  out << "</graph>\n</graphml>\n";
}

void write_dot(std::ostream& out, const Instance& instance) {
  require_graph(instance, "DOT");
  out << "graph {\n";
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << "  " << id << " [weight=" << weight << "];\n";
  });
  for_each_pair(instance.graph, [&](u32 edge, u32 one, u32 other) {
    out << "  " << one << " -- " << other << weight_of(instance, edge, " [weight=", "]") << ";\n";
  });
  out << "}\n";
}

void write_gml(std::ostream& out, const Instance& instance) {
  require_graph(instance, "GML");
  out << "graph [\n";
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << "  node [ id " << id << " label \"" << id << "\" weight " << gml_number(weight) << " ]\n";
  });
  for_each_pair(instance.graph, [&](u32 edge, u32 one, u32 other) {
    out << "  edge [ source " << one << " target " << other
        << (instance.has_edge_weights() ? " weight " + gml_number(instance.edge_weights.text(edge)) : "")
        << " ]\n";
  });
  out << "]\n";
}

void write_graph6(std::ostream& out, const Instance& instance) {
  constexpr u32 most = 100'000;
  require_graph(instance, "graph6");
  require_unit_weights(instance, "graph6");
  const u64 n = instance.graph.vertices();
  if (instance.has_edge_weights())
    throw InputError("graph6 cannot hold the weights of edges; write edgelist or gml");
  if (n > most)
    throw InputError(
        cat("graph6 takes a bit for each pair, so it is written for at most ", grouped(most), " vertices"));
  std::string sextets(ceil_div(n * (n - 1) / 2, 6), '\0');
  for_each_pair(instance.graph, [&](u32 /*edge*/, u64 one, u64 other) {
    const u64 high = std::max(one, other) - 1;
    const u64 bit = high * (high - 1) / 2 + std::min(one, other) - 1;
    sextets[bit / 6] = static_cast<char>(sextets[bit / 6] | 32 >> bit % 6);
  });
  for (char& sextet : sextets) sextet = static_cast<char>(sextet + '?');
  const auto letter = [&](u32 shift) { return static_cast<char>('?' + (n >> shift & 63)); };
  out << (n < 63 ? cat(letter(0)) : cat('~', letter(12), letter(6), letter(0))) << sextets << '\n';
}

void write_edge_table(std::ostream& out, const Instance& instance, char separator) {
  require_graph(instance, "An edge list");
  require_unit_weights(instance, "An edge list");
  const std::string gap(1, separator);
  if (separator == ' ' || std::ranges::count(instance.graph.degrees(), 0) != 0)
    out << count_comment(instance.graph.vertices()) << '\n';
  if (separator != ' ')
    out << "source" << gap << "target" << (instance.has_edge_weights() ? gap + "weight\n" : "\n");
  for_each_pair(instance.graph, [&](u32 edge, u32 one, u32 other) {
    out << one << gap << other << weight_of(instance, edge, gap.c_str()) << '\n';
  });
}

void write_edgelist(std::ostream& out, const Instance& instance) { write_edge_table(out, instance, ' '); }

void write_hif(std::ostream& out, const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  out << R"({"network-type": "undirected", "nodes": [)";
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << (id == 1 ? "\n" : ",\n") << R"({"node": )" << id << R"(, "weight": )" << weight << '}';
  });
  if (instance.has_edge_weights()) {
    out << "\n], \"edges\": [";
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
      out << (edge == 0 ? "\n" : ",\n") << R"({"edge": )" << edge + 1
          << weight_of(instance, edge, R"(, "weight": )", "}");
  }
  out << "\n], \"incidences\": [";
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (u32 pin = graph.first[edge]; pin < graph.first[edge + 1]; ++pin)
      out << (pin == 0 ? "\n" : ",\n") << R"({"edge": )" << edge + 1 << R"(, "node": )" << graph.pins[pin] + 1
          << '}';
  out << "\n]}\n";
}

}  // namespace congest::formats
