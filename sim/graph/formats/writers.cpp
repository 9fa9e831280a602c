#include "sim/graph/formats/writers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>
#include <utility>

#include "sim/graph/formats/text/edge_layout.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

template <class Visit>
void for_each_vertex(const Instance& instance, const Visit& visit) {
  for (u32 vertex = 0; vertex < instance.graph.vertices(); ++vertex)
    visit(vertex + 1, scaled_text(instance.graph.weights[vertex], instance.decimals));
}

/// Calls visit(arc, from, to) for each arc of a directed graph, and else once for each edge.
template <class Visit>
void for_each_pair(const Instance& instance, const Visit& visit) {
  for (const u32 arc : listed_arcs(instance)) {
    const auto ends = instance.graph.members(arc / 2);
    visit(arc, (arc % 2 == 0 ? ends.front() : ends.back()) + 1,
          (arc % 2 == 0 ? ends.back() : ends.front()) + 1);
  }
}

std::string weight_text(const Instance& instance, u32 arc) {
  return signed_scaled_text(instance.edge_weights.of_arc(arc), instance.edge_weights.decimals);
}

/// Empty if the edges have no weights.
std::string weight_of(const Instance& instance, u32 arc, const char* before, const char* after = "") {
  return instance.has_edge_weights() ? cat(before, weight_text(instance, arc), after) : "";
}

void warn_of_lost_input(const EdgeColumn& column) {
  log::warning(cat("the input ", quote(column.name), " of the edges is not written"));
}

/// The weight and the inputs of the edges, for a format that has named attributes.
class EdgeValues {
 public:
  explicit EdgeValues(const Instance& instance) : instance_(instance) {
    for (const EdgeColumn& column : instance.edge_inputs) {
      const bool is_writable =
          is_plain_name(column.name) &&
          std::ranges::none_of(column.values, [](double value) { return std::isinf(value); });
      is_writable ? inputs_.push_back(&column) : warn_of_lost_input(column);
    }
    // Without weights, a reader would take an input for them.
    if (instance.has_edge_weights() || !inputs_.empty()) names_.emplace_back("weight");
    for (const EdgeColumn* column : inputs_) names_.push_back(column->name);
  }

  const std::vector<std::string>& names() const { return names_; }
  /// Joins spell(name, number) of those that the arc has, or with `has_gaps` of all.
  template <class Spell>
  std::string of(u32 arc, const Spell& spell, bool has_gaps = false) const {
    std::string all = names_.empty() ? "" : spell(names_[0], weight_text(instance_, arc));
    for (const EdgeColumn* column : inputs_)
      if (const double value = instance_.edge_input(*column, arc); has_gaps || !std::isnan(value))
        all += spell(column->name, std::isnan(value) ? "" : exact_number(value));
    return all;
  }

 private:
  /// It needs no escape in any format, and has no meaning there.
  static bool is_plain_name(const std::string& name) {
    constexpr std::array taken{"source", "target", "weight",  "id",       "key",   "node",
                               "edge",   "graph",  "digraph", "subgraph", "strict"};
    const auto is_plain = [](char letter) {
      return letter > 0 && (std::isalnum(letter) != 0 || letter == '_');
    };
    return !name.empty() && name[0] > '9' && std::ranges::all_of(name, is_plain) &&
           std::ranges::find(taken, lowercase(name)) == taken.end();
  }

  const Instance& instance_;
  std::vector<const EdgeColumn*> inputs_;
  std::vector<std::string> names_;
};

void require_undirected(const Instance& instance, const char* format) {
  if (instance.is_directed())
    throw InputError(cat(format, " cannot hold directions; write graphml, gml, dot or an edge list"));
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

/// GML's integers have 32 bits, so larger ones go as reals, which must have a point.
std::string gml_number(std::string text) {
  const std::size_t exponent = text.find('e');
  if (text.find('.') == std::string::npos && (text.size() > 9 || exponent != std::string::npos))
    text.insert(std::min(exponent, text.size()), ".0");
  return text;
}

}  // namespace

// Always with weights: without them, a graph in hMETIS would also be an edge list.
void write_hmetis(std::ostream& out, const Instance& instance) {
  require_undirected(instance, "hMETIS");
  std::ranges::for_each(instance.edge_inputs, warn_of_lost_input);
  const Hypergraph& graph = instance.graph;
  out << graph.hyperedges() << ' ' << graph.vertices() << (instance.has_edge_weights() ? " 11\n" : " 10\n");
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    out << weight_of(instance, 2 * edge, "", " ");
    for (u32 pin = graph.first[edge]; pin < graph.first[edge + 1]; ++pin)
      out << graph.pins[pin] + 1 << (pin + 1 == graph.first[edge + 1] ? '\n' : ' ');
  }
  for_each_vertex(instance, [&](u32 /*id*/, const std::string& weight) { out << weight << '\n'; });
}

void write_dimacs(std::ostream& out, const Instance& instance) {
  require_graph(instance, "DIMACS");
  std::ranges::for_each(instance.edge_inputs, warn_of_lost_input);
  out << (instance.is_directed() ? "p sp " : "p edge ") << instance.graph.vertices() << ' '
      << listed_arcs(instance).size() << '\n';
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    if (weight != "1") out << "n " << id << ' ' << weight << '\n';
  });
  for_each_pair(instance, [&](u32 arc, u32 one, u32 other) {
    out << (instance.is_directed() ? "a " : "e ") << one << ' ' << other << weight_of(instance, arc, " ")
        << '\n';
  });
}

void write_graphml(std::ostream& out, const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="node" attr.name="weight" attr.type=")"
      << (instance.decimals == 0 ? "long" : "double") << "\"/>\n";
  const bool is_graph = instance.is_directed() || why_not_a_graph(instance).empty();
  const EdgeValues values(instance);
  const auto key_of = [](const std::string& name) { return name == "weight" ? "e" : "e_" + name; };
  for (const std::string& name : values.names())
    out << "<key id=\"" << key_of(name) << "\" for=\"" << (is_graph ? "edge" : "hyperedge")
        << "\" attr.name=\"" << name << "\" attr.type=\""
        << (name == "weight" && instance.edge_weights.decimals == 0 ? "long" : "double") << "\"/>\n";
  out << "<graph edgedefault=\"" << (instance.is_directed() ? "directed" : "undirected") << "\">\n";
  const auto data_of = [&](u32 arc) {
    return values.of(arc, [&](const std::string& name, const std::string& number) {
      return cat("<data key=\"", key_of(name), "\">", number, "</data>");
    });
  };
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << "<node id=\"" << id << R"("><data key="w">)" << weight << "</data></node>\n";
  });
  if (is_graph) {
    for_each_pair(instance, [&](u32 arc, u32 one, u32 other) {
      out << "<edge source=\"" << one << "\" target=\"" << other
          << (!values.names().empty() ? cat("\">", data_of(arc), "</edge>\n") : "\"/>\n");
    });
  } else {
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
      out << "<hyperedge>" << data_of(2 * edge);
      for (const u32 vertex : graph.members(edge)) out << "<endpoint node=\"" << vertex + 1 << "\"/>";
      out << "</hyperedge>\n";
    }
  }
  out << "</graph>\n</graphml>\n";
}

void write_dot(std::ostream& out, const Instance& instance) {
  require_graph(instance, "DOT");
  out << (instance.is_directed() ? "digraph {\n" : "graph {\n");
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << "  " << id << " [weight=" << weight << "];\n";
  });
  const EdgeValues values(instance);
  const auto spell = [](const std::string& name, const std::string& number) {
    return cat(" [", name, '=', number.find('e') == std::string::npos ? number : cat('"', number, '"'), ']');
  };
  for_each_pair(instance, [&](u32 arc, u32 one, u32 other) {
    out << "  " << one << (instance.is_directed() ? " -> " : " -- ") << other << values.of(arc, spell)
        << ";\n";
  });
  out << "}\n";
}

void write_gml(std::ostream& out, const Instance& instance) {
  require_graph(instance, "GML");
  out << "graph [\n" << (instance.is_directed() ? "  directed 1\n" : "");
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << "  node [ id " << id << " label \"" << id << "\" weight " << gml_number(weight) << " ]\n";
  });
  const EdgeValues values(instance);
  const auto spell = [](const std::string& name, const std::string& number) {
    return cat(' ', name, ' ', gml_number(number));
  };
  for_each_pair(instance, [&](u32 arc, u32 one, u32 other) {
    out << "  edge [ source " << one << " target " << other << values.of(arc, spell) << " ]\n";
  });
  out << "]\n";
}

void write_graph6(std::ostream& out, const Instance& instance) {
  constexpr u32 most = 100'000;
  require_graph(instance, "graph6");
  require_unit_weights(instance, "graph6");
  require_undirected(instance, "graph6");
  std::ranges::for_each(instance.edge_inputs, warn_of_lost_input);
  const u64 n = instance.graph.vertices();
  if (instance.has_edge_weights())
    throw InputError("graph6 cannot hold the weights of edges; write edgelist or gml");
  if (n > most)
    throw InputError(
        cat("graph6 takes a bit for each pair, so it is written for at most ", grouped(most), " vertices"));
  std::string sextets(ceil_div(n * (n - 1) / 2, 6), '\0');
  for_each_pair(instance, [&](u32 /*arc*/, u64 one, u64 other) {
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
  if (instance.is_directed()) out << directed_comment << '\n';
  if (separator == ' ') {
    std::ranges::for_each(instance.edge_inputs, warn_of_lost_input);
    return for_each_pair(instance, [&](u32 arc, u32 one, u32 other) {
      out << one << gap << other << weight_of(instance, arc, " ") << '\n';
    });
  }
  const EdgeValues values(instance);
  out << "source" << gap << "target" << (values.names().empty() ? "" : gap) << join(values.names(), gap)
      << '\n';
  const auto spell = [&](const std::string& /*name*/, const std::string& number) { return gap + number; };
  for_each_pair(instance, [&](u32 arc, u32 one, u32 other) {
    out << one << gap << other << values.of(arc, spell, true) << '\n';
  });
}

void write_edgelist(std::ostream& out, const Instance& instance) { write_edge_table(out, instance, ' '); }

// A weight stands both beside `attrs` and in it, since XGI reads only that.
void write_hif(std::ostream& out, const Instance& instance) {
  out << R"({"network-type": ")" << (instance.is_directed() ? "directed" : "undirected")
      << R"(", "nodes": [)";
  for_each_vertex(instance, [&](u32 id, const std::string& weight) {
    out << (id == 1 ? "\n" : ",\n") << R"({"node": )" << id << R"(, "weight": )" << weight
        << R"(, "attrs": {"weight": )" << weight << "}}";
  });
  const std::vector<u32> arcs = listed_arcs(instance);
  if (const EdgeValues values(instance); !values.names().empty()) {
    const auto spell = [](const std::string& name, const std::string& number) {
      return cat(", \"", name, "\": ", number);
    };
    out << "\n], \"edges\": [";
    for (u32 edge = 0; edge < arcs.size(); ++edge)
      out << (edge == 0 ? "\n" : ",\n") << R"({"edge": )" << edge + 1 << R"(, "weight": )"
          << weight_text(instance, arcs[edge]) << R"(, "attrs": {)" << values.of(arcs[edge], spell).substr(2)
          << "}}";
  }
  out << "\n], \"incidences\": [";
  const char* gap = "\n";
  for (u32 edge = 0; edge < arcs.size(); ++edge) {
    const auto members = instance.graph.members(arcs[edge] / 2);
    for (u32 pin = 0; pin < members.size(); ++pin) {
      const char* const direction =
          pin == arcs[edge] % 2 ? R"(, "direction": "tail")" : R"(, "direction": "head")";
      out << std::exchange(gap, ",\n") << R"({"edge": )" << edge + 1 << R"(, "node": )" << members[pin] + 1
          << (instance.is_directed() ? direction : "") << '}';
    }
  }
  out << "\n]}\n";
}

}  // namespace congest::formats
