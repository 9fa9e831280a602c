#include "protocols/paths/all_pairs_checker.hpp"

#include <numeric>

#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Breadth-first searches that each cost what their component does.
class Searcher {
 public:
  explicit Searcher(const Finished& run) : network_(run.network()), hops_(network_.nodes(), unreached) {}

  bool has_reached(NodeId node) const { return hops_[node] != unreached; }
  void forget() {
    for (const NodeId node : reached_) hops_[node] = unreached;
  }

  HopsSummary search(NodeId start) {
    reached_ = {start};
    hops_[start] = 0;
    HopsSummary summary{};
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      const u32 hops = hops_[reached_[next]];
      summary = {hops, summary.distance_sum + hops};
      network_.for_each_successor(reached_[next], [&](NodeId neighbour, i64 /*weight*/) {
        if (has_reached(neighbour)) return;
        hops_[neighbour] = hops + 1;
        reached_.push_back(neighbour);
      });
    }
    return summary;
  }

 private:
  static constexpr u32 unreached = std::numeric_limits<u32>::max();

  const PortGraph& network_;
  std::vector<u32> hops_;
  std::vector<NodeId> reached_;
};

}  // namespace

Verdict check_all_pairs(const Finished& run, const std::vector<HopsSummary>& summaries) {
  Searcher searcher(run);
  u64 diameter = 0;
  u64 radius = summaries.empty() ? 0 : never;
  u64 sum = 0;
  for (NodeId node = 0; node < run.network().nodes(); ++node) {
    const HopsSummary due = searcher.search(node);
    searcher.forget();
    const HopsSummary& given = summaries.at(node);
    if (given.eccentricity != due.eccentricity)
      return Verdict::invalid(cat("the eccentricity of ", run.name(node), " is ", due.eccentricity, ", not ",
                                  given.eccentricity));
    if (given.distance_sum != due.distance_sum)
      return Verdict::invalid(cat("the distances from ", run.name(node), " add up to ", due.distance_sum,
                                  ", not ", given.distance_sum));
    diameter = std::max(diameter, due.eccentricity);
    radius = std::min(radius, due.eccentricity);
    sum += due.distance_sum;
  }
  return Verdict().add("diameter", diameter).add("radius", radius).add("distance_sum", sum);
}

// The election, a wait at each node, two moves on each edge of the tree, and the way down of FINISH.
Verdict check_pebble_walk(const Finished& run, const std::vector<HopsSummary>& summaries) {
  return check_all_pairs(run, summaries)
      .add("round_bound", 3 * summaries.size() + 4 * tallest_leader_tree(run));
}

u64 tallest_leader_tree(const Finished& run) {
  std::vector<NodeId> by_id(run.network().nodes());
  std::iota(by_id.begin(), by_id.end(), 0);
  std::ranges::sort(by_id, {}, [&](NodeId node) { return run.network().id(node); });
  Searcher searcher(run);
  u64 tallest = 0;
  for (const NodeId node : by_id)
    if (!searcher.has_reached(node)) tallest = std::max(tallest, searcher.search(node).eccentricity);
  return tallest;
}

}  // namespace congest
