#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "sim/graph/instance.hpp"
#include "sim/model/output_table.hpp"
#include "sim/support/params.hpp"

namespace congest {

/// What a protocol needs of an instance. NetworkKind::graph itself needs a simple graph without loops.
enum class Need : u8 {
  unit_weights,
  ring_or_forest,       ///< Gives Node::parent.
  edge_weights,         ///< Gives Node::edge_weight, and refuses negative ones.
  signed_edge_weights,  ///< The same, with negative ones.
  source,               ///< Gives Node::is_source, and the parameter `source`.
  clique,               ///< Of the model: it uses Node::send_to.
  directed,  ///< It follows the arcs of a directed graph, by Node::is_out. Other protocols refuse one.
  ring       ///< Every node has two neighbours. Gives Node::parent.
};

/// Global knowledge. A protocol can read only the facts that it declares.
enum class Fact : u8 {
  nodes,
  links,
  rank,
  max_degree,
  max_weight,
  any_zero_weight,
  weight_spread,  ///< Only for programs written against release 0.1.0; see DerivedFact.
  least_weight,
  neighbour_ids,
  hop_diameter,
  max_edge_weight,
  id_bits,
  shared_random  ///< Gives Node::shared_random.
};

inline const char* name_of(Need need) {
  constexpr std::array names{
      "unit weights", "a ring or forest", "edge weights of 0 or more",      "edge weights",
      "a source",     "the model clique", "arcs, if the graph is directed", "a ring"};
  return names.at(static_cast<std::size_t>(need));
}
inline const char* name_of(Fact fact) {
  constexpr std::array names{
      "nodes",           "links",         "rank",         "max_degree",    "max_weight",
      "any_zero_weight", "weight_spread", "least_weight", "neighbour_ids", "hop_diameter",
      "max_edge_weight", "id_bits",       "shared_random"};
  return names.at(static_cast<std::size_t>(fact));
}

/// A global fact of a protocol's own. Like the others it is declared, and the record says that it was read.
struct DerivedFact {
  std::string name;
  double (*find)(const Instance&, const Shape&);
};

struct Description {
  enum class OwnCheck : u8 {
    unstated,  ///< It decides alone, but there is a warning if the problem's checker would refuse.
    adds,      ///< Both must accept.
    replaces,
    ignored  ///< The scenario requires the problem.
  };

  std::string name{};
  std::string summary{};
  /// A built-in problem brings its checker, and the columns of outputs and results.
  std::string problem{};
  NetworkKind network = NetworkKind::graph;
  std::vector<Need> needs{};
  std::vector<Fact> facts{};
  std::vector<Param> params{};
  /// Names what `output` returns, in order. The fields of a struct have names, and are found by them.
  std::vector<OutputColumn> outputs{};
  std::vector<DerivedFact> derived_facts{};
  /// Its checker and facts can do with Instance::part, so that no rank need hold the whole instance.
  bool runs_on_parts = false;
  /// It keeps the rules of the model `broadcast`.
  bool is_broadcast = false;
  /// What the protocol's `check` does to the checker of its problem.
  OwnCheck own_check = OwnCheck::unstated;
  /// It is right under any delays, and so needs no synchroniser.
  bool is_asynchronous = false;

  bool has(Need need) const { return std::ranges::find(needs, need) != needs.end(); }
  bool has(Fact fact) const { return std::ranges::find(facts, fact) != facts.end(); }
  bool is_oriented() const { return has(Need::ring_or_forest) || has(Need::ring); }
  bool uses_edge_weights() const {
    return has(Need::edge_weights) || has(Need::signed_edge_weights) || has(Fact::max_edge_weight);
  }
};

namespace detail {
/// In the order of the enum.
inline std::vector<std::string> names_of_facts() {
  std::vector<std::string> names;
  for (u8 fact = 0; fact <= static_cast<u8>(Fact::shared_random); ++fact)
    names.emplace_back(name_of(static_cast<Fact>(fact)));
  return names;
}
inline Param source_param() {
  return Param::integer("source", "0", {0, 1e9}, "the first node, counted from 0 in the input's order");
}
/// The position that the parameter `source` names, or 0 without one. Throws Unfit if there is no such node.
NodeId source_in(const Params& params, u32 nodes);
}  // namespace detail

}  // namespace congest
