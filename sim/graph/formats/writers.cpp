#include "sim/graph/formats/writers.hpp"

#include <ostream>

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
