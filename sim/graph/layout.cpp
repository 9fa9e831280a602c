#include "sim/graph/layout.hpp"

#include <algorithm>
#include <cmath>

#include "sim/support/decimal.hpp"
#include "sim/support/random.hpp"

namespace congest {
namespace {

using Places = std::vector<std::array<double, 2>>;
using Neighbours = std::vector<std::vector<u32>>;

/// Two nodes, which should be as far apart in the picture as in the graph.
struct Spring {
  u32 one;
  u32 other;
  double length;
};

constexpr u32 no_path = std::numeric_limits<u32>::max();

std::vector<u32> hops_from(const Neighbours& graph, u32 start) {
  std::vector<u32> hops(graph.size(), no_path);
  std::vector<u32> reached{start};
  hops[start] = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const u32 neighbour : graph[reached[next]]) {
      if (hops[neighbour] != no_path) continue;
      hops[neighbour] = hops[reached[next]] + 1;
      reached.push_back(neighbour);
    }
  }
  return hops;
}

/// Springs need a connected graph, so each other component is tied to the largest, through a node of its own
/// that is not drawn.
void tie_components(Neighbours& graph, Random& random) {
  std::vector<std::vector<u32>> components;
  std::vector<bool> is_placed(graph.size());
  for (u32 start = 0; start < graph.size(); ++start) {
    if (is_placed[start]) continue;
    const std::vector<u32> hops = hops_from(graph, start);
    components.emplace_back();
    for (u32 node = start; node < graph.size(); ++node) {
      if (hops[node] == no_path) continue;
      components.back().push_back(node);
      is_placed[node] = true;
    }
  }
  const std::vector<u32>& largest = *std::ranges::max_element(components, {}, &std::vector<u32>::size);
  for (const std::vector<u32>& component : components) {
    if (&component == &largest) continue;
    const std::vector<u32> ends{component[0], largest[random.below(largest.size())]};
    for (const u32 end : ends) graph[end].push_back(static_cast<u32>(graph.size()));
    graph.push_back(ends);
  }
}

/// Minimises the stress, which is the energy of Kamada and Kawai, by relaxing one spring at a time with ever
/// smaller steps (Zheng, Pawar and Goodman: Graph Drawing by Stochastic Gradient Descent).
void relax(Places& places, std::vector<Spring> springs, Random& random) {
  const auto passes = static_cast<int>(std::clamp<std::size_t>(10'000'000 / springs.size(), 50, 300));
  const double longest = std::ranges::max(springs, {}, &Spring::length).length;
  constexpr double last_step = 0.003;
  const double decay = std::pow(last_step / (longest * longest), 1.0 / (passes - 1));
  double step = longest * longest;
  for (int pass = 0; pass < passes; ++pass, step *= decay) {
    random.shuffle(springs);
    for (const auto& [one, other, length] : springs) {
      const std::array apart{places[one][0] - places[other][0], places[one][1] - places[other][1]};
      const double distance = std::max(std::sqrt(apart[0] * apart[0] + apart[1] * apart[1]), 1e-9);
      const double pull = std::min(step / (length * length), 1.0) * (distance - length) / (2 * distance);
      for (std::size_t axis = 0; axis < 2; ++axis) {
        places[one][axis] -= pull * apart[axis];
        places[other][axis] += pull * apart[axis];
      }
    }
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
  Neighbours graph(nodes);
  for (const auto& [one, other] : links) {
    graph[one].push_back(other);
    graph[other].push_back(one);
  }
  Random random(1, "layout");
  tie_components(graph, random);

  Places places(nodes);
  std::vector<Spring> springs;
  for (u32 node = 0; node < nodes; ++node) {
    places[node] = {random.unit(), random.unit()};
    const std::vector<u32> hops = hops_from(graph, node);
    for (u32 other = 0; other < node; ++other)
      springs.push_back({node, other, static_cast<double>(hops[other])});
  }
  relax(places, std::move(springs), random);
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
