#include "protocols/spanning/checker.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/property_map/property_map.hpp>

#include "protocols/components.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

__extension__ using WeightSum = __int128;

struct Forest {
  u64 edges = 0;
  WeightSum weight = 0;
};

/// On compressed rows, since an adjacency list would take more memory than the run.
Forest kruskal(const PortGraph& network) {
  using Graph = boost::compressed_sparse_row_graph<boost::directedS>;
  std::vector<std::pair<NodeId, NodeId>> ends;
  std::vector<i64> weights;
  for (NodeId node = 0; node < network.nodes(); ++node) {
    for (const PortGraph::Link& link : network.links(node)) {
      if (link.neighbour < node) continue;
      ends.emplace_back(node, link.neighbour);
      weights.push_back(link.weight);
    }
  }
  const Graph graph(boost::edges_are_sorted, ends.begin(), ends.end(), network.nodes());
  ends = {};
  const auto weight = boost::make_iterator_property_map(weights.begin(), get(boost::edge_index, graph));
  std::vector<Graph::edge_descriptor> lightest;
  boost::kruskal_minimum_spanning_tree(graph, std::back_inserter(lightest), boost::weight_map(weight));
  Forest forest{lightest.size()};
  for (const Graph::edge_descriptor& edge : lightest) forest.weight += weight[edge];
  return forest;
}

u128 magnitude(WeightSum sum) { return static_cast<u128>(sum < 0 ? -sum : sum); }

std::string weight_text(const Instance& instance, WeightSum sum) {
  return cat(sum < 0 ? "-" : "", scaled_text(magnitude(sum), instance.edge_weights.decimals));
}

}  // namespace

Verdict check_spanning_forest(const Finished& run, const std::vector<std::vector<Port>>& ports) {
  const PortGraph& network = run.network();
  std::vector<u8> named_by(run.instance.graph.hyperedges());  // A bit for each end.
  detail::Components trees(network.nodes());
  Forest given;
  for (NodeId node = 0; node < network.nodes(); ++node) {
    for (const Port port : ports.at(node)) {
      if (port >= network.degree(node)) return Verdict::invalid(cat(run.name(node), " has no port ", port));
      const PortGraph::Link link = network.link(node, port);
      const u8 end = node < link.neighbour ? 1 : 2;
      if ((named_by[link.edge] & end) != 0)
        return Verdict::invalid(cat(run.name(node), " names port ", port, " twice"));
      named_by[link.edge] |= end;
      if (named_by[link.edge] != 3) continue;
      if (trees.of(node) == trees.of(link.neighbour))
        return Verdict::invalid(
            cat("the edge between ", run.name(link.neighbour), " and ", run.name(node), " closes a cycle"));
      trees.join(node, link.neighbour);
      given = {given.edges + 1, given.weight + link.weight};
    }
  }
  for (u32 edge = 0; edge < named_by.size(); ++edge)
    if (const auto ends = run.instance.graph.members(edge); named_by[edge] == 1 || named_by[edge] == 2)
      return Verdict::invalid(
          cat("only one of ", run.name(ends[0]), " and ", run.name(ends[1]), " names the edge between them"));
  const Forest due = kruskal(network);
  if (given.edges != due.edges)
    return Verdict::invalid(
        cat("the forest has ", counted(given.edges, "edge"), ", but a spanning one has ", due.edges));
  if (given.weight != due.weight)
    return Verdict::invalid(cat("the forest weighs ", weight_text(run.instance, given.weight),
                                ", but the lightest weighs ", weight_text(run.instance, due.weight)));
  Verdict::Value weight = edge_weight_value(run.instance, magnitude(given.weight));
  if (given.weight < 0)
    weight = -without_decimal_scale(static_cast<double>(-given.weight), run.instance.edge_weights.decimals);
  return Verdict().add("weight", weight).add("edges", given.edges);
}

}  // namespace congest
