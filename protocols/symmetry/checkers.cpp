#include "protocols/symmetry/checkers.hpp"

#include <algorithm>
#include <unordered_set>

#include "protocols/components.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

template <class Visit>
void for_each_edge(const Hypergraph& graph, const Visit& visit) {
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) visit(graph.members(edge)[0], graph.members(edge)[1]);
}

}  // namespace

Verdict check_leaders(const Finished& run, const std::vector<NodeId>& leader) {
  detail::Components components(static_cast<u32>(leader.size()));
  for_each_edge(run.instance.graph, [&](NodeId one, NodeId other) { components.join(one, other); });
  std::vector<u32> leaders;
  for (NodeId node = 0; node < leader.size(); ++node) {
    const NodeId component = components.of(node);
    const auto named = run.network().node_with_id(leader[node]);
    if (!named || components.of(*named) != component)
      return Verdict::invalid(run.name(node) + " names a leader outside its component");
    if (leader[node] != leader[component])
      return Verdict::invalid(cat(run.name(node), " and ", run.name(component), " name different leaders"));
    if (named == node) leaders.push_back(node);
  }
  return Verdict{.solution = leaders}.add("leaders", u64{leaders.size()});
}

Verdict check_maximal_independent_set(const Finished& run, const std::vector<bool>& in_set) {
  std::string fault;
  std::vector<bool> dominated = in_set;
  for_each_edge(run.instance.graph, [&](NodeId one, NodeId other) {
    if (in_set[one] && in_set[other] && fault.empty())
      fault = cat("the neighbours ", run.name(one), " and ", run.name(other), " are both in the set");
    if (in_set[one] || in_set[other]) dominated[one] = dominated[other] = true;
  });
  if (!fault.empty()) return Verdict::invalid(fault);
  std::vector<u32> members;
  for (NodeId node = 0; node < in_set.size(); ++node) {
    if (!dominated[node]) return Verdict::invalid(run.name(node) + " could be added to the set");
    if (in_set[node]) members.push_back(node);
  }
  return Verdict{.solution = members}.add("size", u64{members.size()});
}

Verdict check_colouring(const Finished& run, const std::vector<u32>& colour, u32 allowed) {
  for (NodeId node = 0; node < colour.size(); ++node) {
    if (colour[node] >= allowed)
      return Verdict::invalid(cat(run.name(node), " has the colour ", colour[node]));
  }
  Verdict verdict;
  for_each_edge(run.instance.graph, [&](NodeId one, NodeId other) {
    if (colour[one] == colour[other] && verdict.valid())
      verdict.fault =
          cat("the neighbours ", run.name(one), " and ", run.name(other), " have the same colour");
  });
  return verdict.add("colours", std::unordered_set<u32>(colour.begin(), colour.end()).size());
}

Verdict check_degree_colouring(const Finished& run, const std::vector<u32>& colour) {
  const std::vector<u32> degree = run.instance.graph.degrees();
  for (NodeId node = 0; node < colour.size(); ++node)
    if (colour[node] > degree[node])
      return Verdict::invalid(
          cat(run.name(node), " has the colour ", colour[node], " and the degree ", degree[node]));
  return check_colouring(run, colour, run.shape.max_degree + 1);
}

}  // namespace congest
