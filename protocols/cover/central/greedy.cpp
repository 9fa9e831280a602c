#include <queue>

#include "protocols/cover/central/optimum.hpp"

namespace congest {

std::vector<bool> greedy_cover(const Hypergraph& graph) {
  struct Candidate {
    u32 vertex;
    u32 gain;
  };
  const auto worse = [&](const Candidate& one, const Candidate& other) {
    return std::pair(u128{graph.weights[one.vertex]} * other.gain, one.vertex) >
           std::pair(u128{graph.weights[other.vertex]} * one.gain, other.vertex);
  };
  const Hypergraph edges_at = transpose(graph);
  std::vector<u32> gain = graph.degrees();
  std::priority_queue<Candidate, std::vector<Candidate>, decltype(worse)> queue(worse);
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex)
    if (gain[vertex] != 0) queue.push({vertex, gain[vertex]});

  std::vector<bool> chosen(graph.vertices());
  std::vector<bool> covered(graph.hyperedges());
  while (!queue.empty()) {
    const auto [vertex, gain_when_queued] = queue.top();
    queue.pop();
    // Gains only fall, so an entry that is still right at the top is the best.
    if (gain_when_queued != gain[vertex]) {
      if (gain[vertex] != 0) queue.push({vertex, gain[vertex]});
      continue;
    }
    chosen[vertex] = true;
    for (const u32 edge : edges_at.members(vertex)) {
      if (covered[edge]) continue;
      covered[edge] = true;
      for (const u32 member : graph.members(edge)) --gain[member];
    }
  }
  return chosen;
}

}  // namespace congest
