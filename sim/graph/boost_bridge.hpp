// Between Boost.Graph and congest. Not part of <congest/congest.hpp>, since Boost is slow to compile.
#pragma once

#include <array>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/property_map/property_map.hpp>
#include <boost/range/iterator_range.hpp>
#include <charconv>
#include <concepts>
#include <utility>

#include "sim/graph/edge_weight_draft.hpp"
#include "sim/graph/instance.hpp"
#include "sim/graph/port_graph.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

namespace detail {

template <class Graph>
concept HasOwnEdgeWeights = std::is_arithmetic_v<
    typename boost::lookup_one_property<typename Graph::edge_property_type, boost::edge_weight_t>::type>;

template <class Map, class Graph>
concept MapsEdges = std::same_as<std::remove_cvref_t<typename boost::property_traits<Map>::key_type>,
                                 typename boost::graph_traits<Graph>::edge_descriptor>;

struct NoEdgeWeights {};

}  // namespace detail

/// Any Boost graph with a vertex index and an edge list, with integer weights of the vertices and any
/// numbers for the edges from property maps. Repeated edges are merged, and a loop becomes a one-vertex
/// hyperedge. A directed graph stays one with Directions::kept.
template <class Graph, class WeightMap, class EdgeWeightMap>
Instance from_boost(const Graph& input, WeightMap weight, EdgeWeightMap edge_weight,
                    Directions directions = Directions::dropped) {
  static_assert(std::integral<typename boost::property_traits<WeightMap>::value_type>,
                "weights must be integers: scale them, and set Instance::decimals");
  const auto index = [&](auto vertex) { return static_cast<u32>(get(boost::vertex_index, input, vertex)); };
  Instance instance{.graph = Hypergraph(num_vertices(input)), .format = "boost"};
  Hypergraph& graph = instance.graph;
  for (const auto vertex : boost::make_iterator_range(vertices(input))) {
    if (std::cmp_less(get(weight, vertex), 0))
      throw InputError(cat("the vertex with index ", index(vertex), " has a negative weight"));
    graph.weights[index(vertex)] = static_cast<Weight>(get(weight, vertex));
  }
  formats::EdgeWeightDraft edge_weights;
  for (const auto edge : boost::make_iterator_range(edges(input))) {
    if constexpr (!std::same_as<EdgeWeightMap, detail::NoEdgeWeights>) {
      std::array<char, 64> text{};
      const char* const end =
          std::to_chars(text.data(), text.data() + text.size(), +get(edge_weight, edge)).ptr;
      edge_weights.add(graph.hyperedges(), std::string_view(text.data(), end),
                       [&] { return cat("edge ", graph.hyperedges() + 1); });
    }
    graph.pins.push_back(index(source(edge, input)));
    if (source(edge, input) != target(edge, input)) graph.pins.push_back(index(target(edge, input)));
    graph.end_edge();
  }
  instance.edge_weights = edge_weights.finish(graph, instance.name);
  if (boost::is_directed(input)) make_directed(instance);
  merge_repeated_edges(instance);
  if (directions != Directions::kept) drop_directions(instance);
  return instance;
}

/// With a map of the vertices' weights or of the edges'. The edges' are otherwise the graph's own
/// `edge_weight`, if it has that property.
template <class Graph, class WeightMap>
Instance from_boost(const Graph& input, WeightMap weight) {
  if constexpr (detail::MapsEdges<WeightMap, Graph>) {
    return from_boost(input, boost::static_property_map<int>(1), weight);
  } else if constexpr (detail::HasOwnEdgeWeights<Graph>) {
    return from_boost(input, weight, get(boost::edge_weight, input));
  } else {
    return from_boost(input, weight, detail::NoEdgeWeights{});
  }
}

/// With unit weights at the vertices.
template <class Graph>
Instance from_boost(const Graph& input) {
  return from_boost(input, boost::static_property_map<int>(1));
}

/// Vertex k is the node at position k. An edge has its weight, and its index in the instance.
using BoostNetwork = boost::adjacency_list<
    boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
    boost::property<boost::edge_weight_t, i64, boost::property<boost::edge_index_t, u32>>>;

inline BoostNetwork to_boost(const PortGraph& network) {
  BoostNetwork graph(network.nodes());
  for (NodeId node = 0; node < network.nodes(); ++node)
    for (Port port = 0; port < network.degree(node); ++port)
      if (const PortGraph::Link link = network.link(node, port); node < link.neighbour)
        add_edge(node, link.neighbour, {link.weight, link.edge}, graph);
  return graph;
}

}  // namespace congest
