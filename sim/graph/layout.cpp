#include "sim/graph/layout.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/kamada_kawai_spring_layout.hpp>
#include <boost/graph/topology.hpp>
#include <cmath>

#include "sim/support/decimal.hpp"
#include "sim/support/random.hpp"

namespace congest {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                                    boost::property<boost::edge_weight_t, double>>;
using Plane = boost::square_topology<>;
using Places = std::vector<std::array<double, 2>>;

/// Springs need a connected graph, so each other component is tied loosely to the largest.
void tie_components(Graph& graph, Random& random) {
  std::vector<u32> component(num_vertices(graph));
  boost::connected_components(graph, component.data());
  std::vector<u32> tied;
  std::vector<bool> is_tied(component.size());
  const auto largest =
      std::ranges::max(component, {}, [&](u32 which) { return std::ranges::count(component, which); });
  for (u32 node = 0; node < component.size(); ++node)
    if (component[node] == largest) tied.push_back(node);
  is_tied[largest] = true;
  for (u32 node = 0; node < component.size(); ++node) {
    if (!is_tied[component[node]]) add_edge(node, tied[random.below(tied.size())], 2.0, graph);
    is_tied[component[node]] = true;
  }
}

/// Turns the main axis to x, and scales each axis to 0..1.
void fit_to_square(Places& places) {
  const auto count = static_cast<double>(places.size());
  std::array<double, 2> mean{};
  for (const auto& [x, y] : places) mean = {mean[0] + x / count, mean[1] + y / count};
  double across = 0;
  double along = 0;
  for (auto& [x, y] : places) {
    x -= mean[0];
    y -= mean[1];
    across += 2 * x * y;
    along += x * x - y * y;
  }
  const double angle = std::atan2(across, along) / 2;
  for (auto& place : places)
    place = {place[0] * std::cos(angle) + place[1] * std::sin(angle),
             place[1] * std::cos(angle) - place[0] * std::sin(angle)};
  double widest = 1e-9;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto [low, high] = std::ranges::minmax(places, {}, [&](const auto& place) { return place[axis]; });
    // A path must stay flat, and not have its rounding errors blown up.
    const double extent = std::max(high[axis] - low[axis], widest * 0.4);
    widest = extent;
    for (auto& place : places) place[axis] = 0.5 + (place[axis] - (low[axis] + high[axis]) / 2) / extent;
  }
}

VertexPositions positions_in(const InputTable& inputs, u32 vertices) {
  VertexPositions positions(vertices);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const InputTable::Cells* cells = inputs.find(axis == 0 ? "x" : "y");
    if (cells == nullptr || cells->by_node.size() < vertices) return {};
    for (u32 vertex = 0; vertex < vertices; ++vertex) {
      const auto number = Decimal::parse(cells->by_node[vertex]);
      if (!number) return {};
      positions[vertex][axis] = number->real();
    }
  }
  return positions;
}

}  // namespace

Places lay_out(u32 nodes, const std::vector<std::pair<u32, u32>>& links) {
  if (nodes < 2) return Places(nodes, {0.5, 0.5});
  Graph graph(nodes);
  for (const auto& [one, other] : links) add_edge(one, other, 1.0, graph);
  Random random(1, "layout");
  tie_components(graph, random);

  std::vector<Plane::point_type> points(nodes);
  for (u32 node = 0; node < nodes; ++node) {
    const double angle = 6.283 * node / nodes;
    points[node][0] = 50 * std::cos(angle) + random.unit();
    points[node][1] = 50 * std::sin(angle) + random.unit();
  }
  const std::vector<Plane::point_type> circle = points;
  // Boost's own test for the end can stop far too early, or never.
  u64 moves_left = u64{60} * nodes;
  u32 steps = 0;
  const auto done = [&](double slope, std::size_t /*node*/, const Graph& /*graph*/, bool whole) {
    if (!whole) return slope < 1e-3 || ++steps > 4;
    steps = 0;
    return slope < 1e-3 || moves_left-- == 0;
  };
  boost::kamada_kawai_spring_layout(
      graph, boost::make_iterator_property_map(points.begin(), get(boost::vertex_index, graph)),
      get(boost::edge_weight, graph), Plane(100), boost::side_length(100.0), done);
  if (!std::ranges::all_of(points, [](const auto& point) { return std::isfinite(point[0] + point[1]); }))
    points = circle;

  Places places;
  for (const auto& point : points) places.push_back({point[0], point[1]});
  fit_to_square(places);
  return places;
}

Places own_layout(const Instance& instance, NetworkKind network) {
  const Hypergraph& graph = instance.graph;
  Places places = positions_in(instance.inputs, graph.vertices());
  if (places.empty()) places = instance.positions;
  if (places.empty() || places.size() != graph.vertices()) return {};
  std::array<double, 2> low = places[0];
  std::array<double, 2> high = places[0];
  for (const auto& [x, y] : places) {
    if (!std::isfinite(x + y)) return {};
    low = {std::min(low[0], x), std::min(low[1], y)};
    high = {std::max(high[0], x), std::max(high[1], y)};
  }
  const double extent = std::max(high[0] - low[0], high[1] - low[1]);
  if (extent == 0 || !std::isfinite(extent)) return {};
  for (auto& place : places) place = {(place[0] - low[0]) / extent, (high[1] - place[1]) / extent};
  for (u32 edge = 0; network == NetworkKind::incidence && edge < graph.hyperedges(); ++edge) {
    const auto members = graph.members(edge);
    // A client with one vertex would hide it.
    if (members.size() < 2) return {};
    std::array<double, 2> middle{};
    for (const u32 vertex : members)
      for (std::size_t axis = 0; axis < 2; ++axis)
        middle[axis] += places[vertex][axis] / static_cast<double>(members.size());
    places.push_back(middle);
  }
  return places;
}

}  // namespace congest
