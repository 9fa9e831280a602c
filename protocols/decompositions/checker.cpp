#include "protocols/decompositions/checker.hpp"

#include "sim/support/text.hpp"

namespace congest {

Verdict check_decomposition(const Finished& run, const std::vector<NodeId>& centre,
                            const std::vector<Port>& parent) {
  const PortGraph& network = run.network();
  std::vector<NodeId> reached;
  std::vector<std::vector<NodeId>> children(centre.size());
  for (NodeId node = 0; node < centre.size(); ++node) {
    const bool is_centre = centre[node] == network.id(node);
    if (is_centre != (parent[node] == no_port))
      return Verdict::invalid(run.name(node) + (is_centre ? " is a centre, but has a parent"
                                                          : " is no centre, but has no parent"));
    if (is_centre) {
      reached.push_back(node);
      continue;
    }
    if (parent[node] >= network.degree(node))
      return Verdict::invalid(cat(run.name(node), " has no port ", parent[node]));
    const NodeId above = network.link(node, parent[node]).neighbour;
    if (centre[above] != centre[node])
      return Verdict::invalid(cat("the parent of ", run.name(node), " is in another cluster"));
    children[above].push_back(node);
  }
  Verdict verdict{.solution = reached};
  verdict.add("clusters", u64{reached.size()});
  std::vector<u64> depth(centre.size(), never);
  for (const NodeId node : reached) depth[node] = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const NodeId child : children[reached[next]]) {
      depth[child] = depth[reached[next]] + 1;
      reached.push_back(child);
    }
  }
  if (const auto lost = std::ranges::find(depth, never); lost != depth.end())
    return Verdict::invalid(
        cat("the parents of ", run.name(static_cast<NodeId>(lost - depth.begin())), " lead round a cycle"));
  const Hypergraph& graph = run.instance.graph;
  double cut = 0;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    cut += centre[graph.members(edge)[0]] != centre[graph.members(edge)[1]] ? 1 : 0;
  return verdict.add("radius", reached.empty() ? 0 : depth[reached.back()])
      .add("cut_share", cut / std::max(graph.hyperedges(), 1U));
}

}  // namespace congest
