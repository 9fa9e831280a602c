#include "protocols/cover/central/dual_bound.hpp"

#include <cmath>
#include <utility>

namespace congest::cover {
namespace {

/// A sum in twice the precision of a double, which is never above the true one.
struct SumFromBelow {
  double high = 0;
  double low = 0;

  /// Knuth's exact addition: `sum` is rounded, and the result is what that lost.
  static double add_to(double& sum, double value) {
    const double before = std::exchange(sum, sum + value);
    const double added = sum - before;
    return (before - (sum - added)) + (value - added);
  }
  void add(double value) {
    if (add_to(low, add_to(high, value)) < 0) low = std::nextafter(low, -HUGE_VAL);
  }
};

}  // namespace

DualBound::DualBound(const Hypergraph& graph, std::span<const double> dual, const Team& team) {
  std::vector<SumFromBelow> room(graph.vertices());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge)) room[vertex].add(-dual[edge]);
  load.reserve(room.size());
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    SumFromBelow& left = room[vertex];
    load.push_back(-(left.high + left.low));
    // In two halves, since a double cannot hold every weight.
    left.add(static_cast<double>(graph.weights[vertex] & ~low_bits(32)));
    left.add(static_cast<double>(graph.weights[vertex] & low_bits(32)));
  }
  SumFromBelow total = team.in_turn(SumFromBelow(), [&](SumFromBelow& so_far) {
    for (const double value : dual.subspan(team.hyperedges().own_begin(), team.hyperedges().own_count()))
      so_far.add(value);
  });
  sum = total.high + total.low;
  total = team.in_turn(total, [&](SumFromBelow& so_far) {
    for (const SumFromBelow& left :
         std::span(room).subspan(team.vertices().own_begin(), team.vertices().own_count())) {
      if (left.high + left.low >= 0) continue;
      so_far.add(left.high);
      so_far.add(left.low);
    }
  });
  if (total.high + total.low > 0 && std::isfinite(sum)) proven = Rational(total.high) + Rational(total.low);
}

}  // namespace congest::cover
