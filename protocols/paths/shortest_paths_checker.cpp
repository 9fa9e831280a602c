#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>

#include "protocols/paths/checkers.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

std::vector<u64> dijkstra(const Finished& run, NodeId source) {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property,
                        boost::property<boost::edge_weight_t, i64>>
      graph(run.network().nodes());
  for (NodeId node = 0; node < run.network().nodes(); ++node)
    run.network().for_each_successor(node,
                                     [&](NodeId next, i64 weight) { add_edge(node, next, weight, graph); });
  std::vector<u64> distance(num_vertices(graph));
  const auto add = [&](u64 sum, i64 weight) {
    if (weight < 0)
      throw ProtocolError(run.instance.is_directed()
                              ? "distances are checked only for arcs of weight 0 or more"
                              : "an edge of negative weight is a negative cycle, so there are no distances");
    if (sum >= never - static_cast<u64>(weight)) throw ProtocolError("a distance is past 2^64");
    return sum + static_cast<u64>(weight);
  };
  boost::dijkstra_shortest_paths_no_color_map(
      graph, source,
      boost::distance_map(distance.data()).distance_combine(add).distance_inf(never).distance_zero(u64{0}));
  return distance;
}

/// No edge is a shortcut, and edges that are tight lead from the source to every node at a finite distance.
bool are_distances(const PortGraph& network, NodeId source, const std::vector<u64>& distance) {
  if (distance.size() != network.nodes() || distance.at(source) != 0) return false;
  std::vector<bool> is_reached(network.nodes());
  std::vector<NodeId> reached{source};
  is_reached[source] = true;
  bool holds = true;
  for (std::size_t next = 0; next < reached.size() && holds; ++next) {
    const u64 here = distance[reached[next]];
    network.for_each_successor(reached[next], [&](NodeId neighbour, i64 weight) {
      const u64 by_here = here + static_cast<u64>(weight);
      holds = holds && weight >= 0 && by_here >= here && by_here != never && distance[neighbour] <= by_here;
      if (distance[neighbour] != by_here || is_reached[neighbour]) return;
      is_reached[neighbour] = true;
      reached.push_back(neighbour);
    });
  }
  return holds && std::ssize(reached) + std::ranges::count(distance, never) == std::ssize(distance);
}

/// With edges of weight 0, parents that are each on a shortest path could still form a cycle.
std::string fault_of_tree(const Finished& run, NodeId source, const std::vector<u64>& distance,
                          const std::vector<Port>& parents) {
  const PortGraph& network = run.network();
  std::vector<NodeId> parent(parents.size(), source);
  for (NodeId node = 0; node < parents.size(); ++node) {
    const bool is_root = node == source || distance[node] == never;
    if (is_root && parents[node] == no_port) continue;
    if (is_root || parents[node] >= network.degree(node))
      return run.name(node) + (is_root ? " should have no parent" : " has no parent");
    const PortGraph::Link link = network.link(node, parents[node]);
    const PortGraph::Link down = network.link(link.neighbour, link.back);
    if (!down.is_out || distance[link.neighbour] == never ||
        distance[link.neighbour] + static_cast<u64>(down.arc_weight) != distance[node])
      return run.name(node) + " has a parent that is not on a shortest path";
    parent[node] = link.neighbour;
  }
  std::vector<u64> walk_of(parents.size(), never);
  for (NodeId start = 0; start < parents.size(); ++start) {
    NodeId node = start;
    for (; node != source && walk_of[node] == never; node = parent[node]) walk_of[node] = start;
    if (walk_of[node] == start) return "the parents form a cycle through " + run.name(node);
  }
  return "";
}

}  // namespace

Verdict check_shortest_paths(const Finished& run, NodeId source, const std::vector<u64>& distance,
                             const std::vector<Port>& parents) {
  // Only a wrong answer needs the problem solved again, to say what is right.
  const std::vector<u64> due =
      are_distances(run.network(), source, distance) ? distance : dijkstra(run, source);
  const auto text = [&](u64 value) {
    return value == never ? "infinite" : scaled_text(value, run.instance.edge_weights.decimals);
  };
  u64 reached = 0;
  u64 farthest = 0;
  u128 sum = 0;
  for (NodeId node = 0; node < due.size(); ++node) {
    if (distance.at(node) != due[node])
      return Verdict::invalid(
          cat("the distance of ", run.name(node), " is ", text(due[node]), ", not ", text(distance[node])));
    if (due[node] == never) continue;
    ++reached;
    sum += due[node];
    farthest = std::max(farthest, due[node]);
  }
  return Verdict{.fault = fault_of_tree(run, source, due, parents)}
      .add("reached", reached)
      .add("distance_sum", edge_weight_value(run.instance, sum))
      .add("eccentricity", edge_weight_value(run.instance, farthest));
}

}  // namespace congest
