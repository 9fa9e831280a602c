#include "protocols/subgraphs/checker.hpp"

#include "sim/graph/boost_bridge.hpp"

namespace congest {

Verdict check_triangles(const Finished& run, const std::vector<u64>& counts) {
  const BoostNetwork graph = to_boost(run.network());
  const auto around = [&](std::size_t node) {
    return boost::make_iterator_range(adjacent_vertices(node, graph));
  };
  std::vector<u64> marked_by(num_vertices(graph), never);
  u64 corners = 0;
  for (NodeId node = 0; node < marked_by.size(); ++node) {
    // Each edge among the neighbours counts once its second end is marked.
    u64 due = 0;
    for (const std::size_t neighbour : around(node)) {
      for (const std::size_t third : around(neighbour)) due += marked_by[third] == node ? 1U : 0U;
      marked_by[neighbour] = node;
    }
    if (counts.at(node) != due)
      return Verdict::invalid(
          cat(run.name(node), " is in ", counted(due, "triangle"), ", not ", counts[node]));
    corners += due;
  }
  return Verdict().add("triangles", corners / 3);
}

}  // namespace congest
