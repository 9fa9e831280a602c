// Among survivors, what spreads must have gone as far as their own links carry it, and may have gone as far
// as all do.
#include <map>
#include <unordered_set>
#include <utility>

#include "protocols/paths/checkers.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Each node's least value within so many links, through all nodes or only through survivors.
std::vector<NodeId> least_within(const Finished& run, std::vector<NodeId> values, u64 radius,
                                 bool only_survivors) {
  const PortGraph& network = run.network();
  std::vector<std::pair<NodeId, NodeId>> news;
  for (NodeId node = 0; node < values.size(); ++node) news.emplace_back(node, values[node]);
  for (u64 step = 0; step < radius && !news.empty(); ++step) {
    for (const auto& [node, value] : std::exchange(news, {})) {
      if (only_survivors && run.has_crashed(node)) continue;
      network.for_each_successor(node, [&, value = value](NodeId next, i64 /*weight*/) {
        if (value < values[next]) news.emplace_back(next, values[next] = value);
      });
    }
  }
  return values;
}

/// Of the nodes that hold this id, one that is not within so many links of its owner. Empty if all are.
std::optional<NodeId> out_of_reach(const PortGraph& network, NodeId id, u64 radius,
                                   const std::vector<NodeId>& holders) {
  const auto owner = network.node_with_id(id);
  if (!owner) return holders[0];
  std::unordered_set<NodeId> near{*owner};
  std::vector<NodeId> rim{*owner};
  for (u64 step = 0; step < radius && !rim.empty(); ++step)
    for (const NodeId node : std::exchange(rim, {}))
      for (const PortGraph::Link& link : network.links(node))
        if (near.insert(link.neighbour).second) rim.push_back(link.neighbour);
  const auto far = std::ranges::find_if(holders, [&](NodeId node) { return !near.contains(node); });
  return far == holders.end() ? std::nullopt : std::optional(*far);
}

}  // namespace

Verdict check_reach_among_survivors(const Finished& run, NodeId source, const std::vector<bool>& reached) {
  std::vector<NodeId> is_apart(reached.size(), 1);
  is_apart[source] = 0;
  const std::vector<NodeId> from_all = least_within(run, is_apart, never, false);
  const std::vector<NodeId> from_survivors = least_within(run, is_apart, never, true);
  u64 count = 0;
  std::string fault;
  for (NodeId node = 0; node < reached.size(); ++node) {
    if (run.has_crashed(node)) continue;
    count += reached[node] ? 1U : 0U;
    if (fault.empty() && (reached[node] ? from_all[node] != 0 : from_survivors[node] == 0))
      fault = run.name(node) + (reached[node] ? beyond_reach(run) : " was not reached");
  }
  return Verdict::invalid(fault).add("reached", count);
}

Verdict check_gossip_among_survivors(const Finished& run, u64 radius, const std::vector<NodeId>& least) {
  std::vector<NodeId> ids(least.size());
  for (NodeId node = 0; node < ids.size(); ++node) ids[node] = run.network().id(node);
  const std::vector<NodeId> from_all = least_within(run, ids, radius, false);
  const std::vector<NodeId> from_survivors = least_within(run, ids, radius, true);
  u64 sum = 0;
  std::map<NodeId, std::vector<NodeId>> holders;  // Of the ids between those two bounds.
  for (NodeId node = 0; node < ids.size(); ++node) {
    if (run.has_crashed(node)) continue;
    sum += least[node];
    if (least[node] < from_all[node] || least[node] > from_survivors[node])
      return Verdict::invalid(cat(run.name(node), " has the id ", least[node],
                                  ", but the least that survivors bring it is ", from_survivors[node]));
    if (least[node] != from_all[node] && least[node] != from_survivors[node])
      holders[least[node]].push_back(node);
  }
  for (const auto& [id, nodes] : holders)
    if (const auto node = out_of_reach(run.network(), id, radius, nodes))
      return Verdict::invalid(
          cat(run.name(*node), " has the id ", id, ", which no node within its reach has"));
  return Verdict().add("sum", sum);
}

}  // namespace congest
