#include "protocols/subgraphs/checker.hpp"

#include "sim/support/text.hpp"

namespace congest {

Verdict check_triangles(const Finished& run, const std::vector<u64>& counts) {
  const PortGraph& network = run.network();
  std::vector<NodeId> marked_by(network.nodes(), network.nodes());
  u64 corners = 0;
  for (NodeId node = 0; node < marked_by.size(); ++node) {
    // Each edge among the neighbours counts once its second end is marked.
    u64 due = 0;
    network.for_each_neighbour(node, [&](NodeId neighbour, i64 /*weight*/) {
      network.for_each_neighbour(
          neighbour, [&](NodeId third, i64 /*weight*/) { due += marked_by[third] == node ? 1U : 0U; });
      marked_by[neighbour] = node;
    });
    if (counts.at(node) != due)
      return Verdict::invalid(
          cat(run.name(node), " is in ", counted(due, "triangle"), ", not ", counts[node]));
    corners += due;
  }
  return Verdict().add("triangles", corners / 3);
}

}  // namespace congest
