#include "protocols/paths/all_pairs_checker.hpp"

#include <boost/graph/breadth_first_search.hpp>
#include <numeric>

#include "sim/graph/boost_bridge.hpp"

namespace congest {
namespace {

/// Searches that each cost what their component does.
class Searcher {
 public:
  explicit Searcher(const Finished& run)
      : graph_(to_boost(run.network())),
        hops_(num_vertices(graph_)),
        colours_(num_vertices(graph_), boost::white_color) {}

  bool has_reached(NodeId node) const { return colours_[node] != boost::white_color; }
  void forget() {
    for (const std::size_t node : reached_) colours_[node] = boost::white_color;
  }

  HopsSummary search(NodeId start) {
    reached_.clear();
    hops_[start] = 0;
    boost::queue<std::size_t> queue;
    const auto notes =
        std::pair(boost::record_distances(hops_.data(), boost::on_tree_edge()),
                  boost::write_property(boost::identity_property_map(), std::back_inserter(reached_),
                                        boost::on_discover_vertex()));
    boost::breadth_first_visit(graph_, start, queue, boost::make_bfs_visitor(notes), colours_.data());
    HopsSummary summary{hops_[reached_.back()]};
    for (const std::size_t node : reached_) summary.distance_sum += hops_[node];
    return summary;
  }

 private:
  BoostNetwork graph_;
  std::vector<u64> hops_;
  std::vector<boost::default_color_type> colours_;
  std::vector<std::size_t> reached_;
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
