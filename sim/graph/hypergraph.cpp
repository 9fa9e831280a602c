#include "sim/graph/hypergraph.hpp"

#include <algorithm>
#include <numeric>

namespace congest {

std::vector<u32> Hypergraph::degrees() const {
  std::vector<u32> degree(vertices());
  for (const u32 vertex : pins) ++degree[vertex];
  return degree;
}

Hypergraph transpose(const Hypergraph& graph) {
  Hypergraph result(graph.hyperedges());
  std::vector<u32> next = graph.degrees();
  result.first.resize(next.size() + 1);
  std::partial_sum(next.begin(), next.end(), result.first.begin() + 1);
  std::copy_n(result.first.begin(), next.size(), next.begin());
  result.pins.resize(graph.pins.size());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge)) result.pins[next[vertex]++] = edge;
  return result;
}

Hypergraph closed_neighbourhoods(const Hypergraph& graph) {
  const Hypergraph edges_at = transpose(graph);
  Hypergraph result;
  result.weights = graph.weights;
  std::vector<u32> taken_by(graph.vertices(), graph.vertices());
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    result.pins.push_back(vertex);
    taken_by[vertex] = vertex;
    for (const u32 edge : edges_at.members(vertex)) {
      for (const u32 other : graph.members(edge)) {
        if (taken_by[other] != vertex) result.pins.push_back(other);
        taken_by[other] = vertex;
      }
    }
    result.end_edge();
  }
  return result;
}

std::vector<bool> repeated_pairs(const Hypergraph& graph) {
  std::vector<bool> repeated(graph.hyperedges());
  for_each_repeated_pair(graph, [&](u32 /*first*/, u32 repeat) { repeated[repeat] = true; });
  return repeated;
}

void for_each_repeated_pair(const Hypergraph& graph, const std::function<void(u32, u32)>& visit) {
  const auto low = [&](u32 edge) {
    return std::min(graph.members(edge).front(), graph.members(edge).back());
  };
  const auto high = [&](u32 edge) {
    return std::max(graph.members(edge).front(), graph.members(edge).back());
  };
  // A counting sort by the lower end keeps this linear, and keeps the first of each kind first.
  std::vector<u32> next(std::size_t{graph.vertices()} + 1);
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) ++next[low(edge) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<u32> order(graph.hyperedges());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) order[next[low(edge)]++] = edge;

  struct Seen {
    u32 low;
    u32 edge;
  };
  std::vector<Seen> at_high_end(graph.vertices(), {graph.vertices(), 0});
  for (const u32 edge : order) {
    if (Seen& seen = at_high_end[high(edge)]; seen.low == low(edge)) {
      visit(seen.edge, edge);
    } else {
      seen = {low(edge), edge};
    }
  }
}

u32 remove_edges(Hypergraph& graph, const std::vector<bool>& unwanted) {
  const u32 before = graph.hyperedges();
  u32 kept = 0;
  u32 written = 0;
  for (u32 edge = 0, pin = 0; edge < before; ++edge) {
    const u32 end = graph.first[edge + 1];
    if (unwanted[edge]) {
      pin = end;
      continue;
    }
    while (pin < end) graph.pins[written++] = graph.pins[pin++];
    graph.first[++kept] = written;
  }
  graph.first.resize(kept + 1);
  graph.pins.resize(written);
  return before - kept;
}

}  // namespace congest
