// Between Boost.Graph and congest. Not part of <congest/congest.hpp>, since Boost is slow to compile.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/property_map/property_map.hpp>
#include <boost/range/iterator_range.hpp>
#include <concepts>
#include <utility>

#include "sim/graph/instance.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

/// Any Boost graph with a vertex index and an edge list, with integer weights from a property map.
/// Directions are dropped, repeated edges merged, and a loop becomes a one-vertex hyperedge.
template <class Graph, class WeightMap>
Instance from_boost(const Graph& input, WeightMap weight) {
  static_assert(std::integral<typename boost::property_traits<WeightMap>::value_type>,
                "weights must be integers: scale them, and set Instance::decimals");
  const auto index = [&](auto vertex) { return static_cast<u32>(get(boost::vertex_index, input, vertex)); };
  Hypergraph graph(num_vertices(input));
  for (const auto vertex : boost::make_iterator_range(vertices(input))) {
    if (std::cmp_less(get(weight, vertex), 0))
      throw InputError(cat("the vertex with index ", index(vertex), " has a negative weight"));
    graph.weights[index(vertex)] = static_cast<Weight>(get(weight, vertex));
  }
  for (const auto edge : boost::make_iterator_range(edges(input))) {
    graph.pins.push_back(index(source(edge, input)));
    if (source(edge, input) != target(edge, input)) graph.pins.push_back(index(target(edge, input)));
    graph.end_edge();
  }
  remove_edges(graph, repeated_pairs(graph));
  return {.graph = std::move(graph), .format = "boost"};
}

/// With unit weights.
template <class Graph>
Instance from_boost(const Graph& input) {
  return from_boost(input, boost::static_property_map<int>(1));
}

}  // namespace congest
