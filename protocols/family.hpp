// A folder under protocols/ is a family: some problems, and the protocols for them.
#pragma once

#include "sim/engine/adapter/program.hpp"
#include "sim/model/problem.hpp"

namespace congest {

struct ProtocolFamily {
  std::vector<ProblemEntry> problems;
  std::vector<ProtocolEntry> protocols;
};

/// A column of whole numbers by node, for a checker that takes a vector. None is the largest T, and the
/// nodes that are `left_out` get 0.
template <class T>
std::vector<T> wholes_of(const OutputTable& outputs, std::string_view name,
                         const std::vector<bool>& left_out = {}) {
  const OutputValues& column = outputs.at(name);
  constexpr T largest = std::numeric_limits<T>::max();
  std::vector<T> values(outputs.nodes);
  for (NodeId node = 0; node < outputs.nodes; ++node)
    if (left_out.empty() || !left_out[node])
      values[node] = static_cast<T>(std::min<u64>(column[node].whole().value_or(largest), largest));
  return values;
}

/// Two such columns, side by side.
template <class Pair, class First, class Second>
std::vector<Pair> pairs_of(const OutputTable& outputs, std::string_view first, std::string_view second) {
  const std::vector<First> firsts = wholes_of<First>(outputs, first);
  const std::vector<Second> seconds = wholes_of<Second>(outputs, second);
  std::vector<Pair> pairs(outputs.nodes);
  for (NodeId node = 0; node < outputs.nodes; ++node) pairs[node] = {firsts[node], seconds[node]};
  return pairs;
}

/// One field of every node's output.
template <class Output, class T>
std::vector<T> members_of(const std::vector<Output>& outputs, T Output::*member) {
  std::vector<T> values;
  values.reserve(outputs.size());
  for (const Output& output : outputs) values.push_back(output.*member);
  return values;
}

/// For the checkers of problems that are posed on the graph itself.
inline void require_graph_network(const Finished& run) {
  if (run.kind != NetworkKind::graph) throw ProtocolError("this problem is posed on NetworkKind::graph");
}

}  // namespace congest

/// In a family's namespace, these turn a list of the form X(one) X(other) into the declarations of the
/// protocols' functions, and into their entries.
#define CONGEST_DECLARE_PROTOCOL(name) ProtocolEntry name();
#define CONGEST_MAKE_PROTOCOL(name) name(),
