#include "protocols/paths/checkers.hpp"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numeric>

#include "sim/engine/mpi/team.hpp"
#include "sim/support/random.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// The arcs of a simple graph, without a copy of them. An arc has the number of the pin at its tail.
class Arcs : public boost::iterator_facade<Arcs, std::pair<u32, u32>, std::forward_iterator_tag,
                                           std::pair<u32, u32>> {
 public:
  Arcs(const Instance& instance, std::size_t pin)
      : instance_(&instance), pins_(instance.graph.pins.data()), pin_(pin) {}
  std::pair<u32, u32> dereference() const { return {pins_[pin_], pins_[pin_ ^ 1]}; }
  bool equal(const Arcs& other) const { return pin_ == other.pin_; }
  void increment() { pin_ += instance_->has_arc(static_cast<u32>(pin_ + 1)) ? 1U : 2U; }

 private:
  const Instance* instance_;
  const u32* pins_;
  std::size_t pin_;
};

constexpr u32 unreachable = std::numeric_limits<u32>::max();

std::vector<u32> distances(const Instance& instance, NodeId source) {
  const Hypergraph& graph = instance.graph;
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                   boost::no_property, u32, u32>;
  const Graph arcs(boost::edges_are_unsorted_multi_pass, Arcs(instance, 0), Arcs(instance, graph.pins.size()),
                   graph.vertices());
  std::vector<u32> distance(graph.vertices(), unreachable);
  std::vector<boost::default_color_type> colours(graph.vertices());
  boost::queue<u32> queue;
  distance[source] = 0;
  boost::breadth_first_search(
      arcs, source, queue,
      boost::make_bfs_visitor(boost::record_distances(distance.data(), boost::on_tree_edge())),
      colours.data());
  return distance;
}

Verdict reach(const std::vector<u32>& distance) {
  u64 reached = 0;
  u64 eccentricity = 0;
  for (const u32 value : distance) {
    if (value == unreachable) continue;
    ++reached;
    eccentricity = std::max<u64>(eccentricity, value);
  }
  return Verdict().add("reached", reached).add("eccentricity", eccentricity);
}

}  // namespace

const char* beyond_reach(const Finished& run) {
  return run.instance.is_directed() ? " was reached, but no arcs lead there"
                                    : " was reached outside the source's component";
}

Verdict check_reach(const Finished& run, NodeId source, const std::vector<bool>& reached) {
  const std::vector<u32> distance = distances(run.instance, source);
  for (NodeId node = 0; node < distance.size(); ++node)
    if (reached[node] != (distance[node] != unreachable))
      return Verdict::invalid(run.name(node) + (reached[node] ? beyond_reach(run) : " was not reached"));
  return reach(distance);
}

Verdict check_flood(const Finished& run, NodeId source, const std::vector<bool>& reached) {
  Verdict verdict = check_reach(run, source, reached);
  if (!verdict.valid()) return verdict;
  const auto eccentricity = static_cast<u64>(verdict.number("eccentricity").value_or(0));
  if (run.rounds != eccentricity && run.rounds != eccentricity + 1)
    verdict.fault = cat("the flood took ", run.rounds, " rounds at the eccentricity ", eccentricity);
  return verdict.add("round_bound", eccentricity + 1);
}

Verdict check_gossip(const Finished& run, u64 radius, const std::vector<NodeId>& least) {
  const Hypergraph& graph = run.instance.graph;
  const Team team(run.instance, run.ranks);
  const std::array sides{&team.vertices(), &team.hyperedges()};
  const auto node_at = [&](u32 side, u32 local) {
    return sides.at(side)->whole(local) + side * run.instance.vertices();
  };
  const std::vector<NodeId> ids = run.numbering.make_ids(run.instance.nodes(NetworkKind::incidence));
  std::array<std::vector<NodeId>, 2> known;
  for (const u32 side : {0U, 1U})
    for (u32 local = 0; local < sides.at(side)->size(); ++local)
      known.at(side).push_back(ids.empty() ? node_at(side, local) : ids[node_at(side, local)]);
  std::array<std::vector<NodeId>, 2> before;
  for (u64 step = 0; step < radius && team.most(known != before); ++step) {
    before = known;
    for (u32 client = 0; client < graph.hyperedges(); ++client) {
      for (const NodeId server : graph.members(client)) {
        known[0][server] = std::min(known[0][server], before[1][client]);
        known[1][client] = std::min(known[1][client], before[0][server]);
      }
    }
    for (const u32 side : {0U, 1U}) team.refresh_guests(*sides.at(side), known.at(side));
  }
  if (team.most(least.size() != sides[0]->own_count() + sides[1]->own_count()))
    return Verdict::invalid("the outputs do not match the instance in number");
  auto found = least.begin();
  for (const u32 side : {0U, 1U}) {
    std::string fault;
    for (u32 local = sides.at(side)->own_begin(); local < sides.at(side)->own_end(); ++local, ++found)
      if (const NodeId due = known.at(side)[local]; *found != due && fault.empty())
        fault = cat(run.instance.node_name(NetworkKind::incidence, node_at(side, local)), " holds ", *found,
                    " instead of ", due);
    fault = team.first_fault(fault);
    if (!fault.empty()) return Verdict::invalid(fault);
  }
  return Verdict().add("sum",
                       static_cast<u64>(team.sum(std::accumulate(least.begin(), least.end(), u64{0}))));
}

Verdict check_exchange(const Finished& run, u64 rounds, const std::vector<u64>& sums) {
  constexpr u64 mask = (u64{1} << 48) - 1;
  const PortGraph& network = run.network();
  std::vector<u64> due(network.nodes());
  std::vector<std::pair<NodeId, Port>> senders;
  senders.reserve(2 * run.instance.links(run.kind));
  std::vector<std::size_t> first{0};
  for (NodeId node = 0; node < due.size(); ++node) {
    due[node] = network.id(node);
    for (Port port = 0, degree = network.degree(node); port < degree; ++port) {
      const PortGraph::Link link = network.link(node, port);
      senders.emplace_back(link.neighbour, link.back);
    }
    first.push_back(senders.size());
  }
  // One loop over all links keeps many cache misses in flight. A node's mail is a difference of two sums.
  std::vector<u64> sum_before(senders.size() + 1);
  for (u64 round = 0; round < rounds && !senders.empty(); ++round) {
    u64 sum = 0;
    for (std::size_t link = 0; link < senders.size(); ++link)
      sum_before[link + 1] = sum += (due[senders[link].first] * golden_ratio + senders[link].second) & mask;
    for (NodeId node = 0; node < due.size(); ++node)
      due[node] += sum_before[first[node + 1]] - sum_before[first[node]];
  }
  if (const auto [found, wanted] = std::ranges::mismatch(sums, due); found != sums.end())
    return Verdict::invalid(cat(run.name(static_cast<NodeId>(found - sums.begin())), " has the sum ", *found,
                                " instead of ", *wanted));
  return Verdict().add("sum", std::accumulate(sums.begin(), sums.end(), u64{0}) & mask);
}

Verdict check_bfs(const Finished& run, NodeId source, const std::vector<TreePlace>& places) {
  const std::vector<u32> distance = distances(run.instance, source);
  const auto leads_closer = [&](NodeId node, Port port) {
    if (port >= run.network().degree(node)) return false;
    const PortGraph::Link up = run.network().link(node, port);
    return distance[up.neighbour] + u64{1} == distance[node] &&
           run.network().link(up.neighbour, up.back).is_out;
  };
  for (NodeId node = 0; node < distance.size(); ++node) {
    const auto [depth, parent] = places[node];
    if (depth != (distance[node] == unreachable ? never : distance[node]))
      return Verdict::invalid(run.name(node) + " has a depth that is not its distance from the source");
    if (node == source || depth == never ? parent != no_port : !leads_closer(node, parent))
      return Verdict::invalid(run.name(node) + " has a parent that is not one step closer to the source");
  }
  return reach(distance);
}

}  // namespace congest
