// Changes to an instance's edges, which their weights, inputs and directions must follow.
#include <algorithm>

#include "sim/graph/instance.hpp"

namespace congest {
namespace {

/// Of values by edge, or by arc.
template <class Value>
void remove_values(std::vector<Value>& values, const std::vector<bool>& unwanted) {
  if (values.empty()) return;
  const std::size_t shift = values.size() > unwanted.size() ? 1 : 0;
  std::size_t kept = 0;
  for (std::size_t index = 0; index < values.size(); ++index)
    if (!unwanted[index >> shift]) values[kept++] = values[index];
  values.resize(kept);
}

template <class Value>
std::vector<Value> twice_each(const std::vector<Value>& values) {
  std::vector<Value> doubled(2 * values.size());
  for (std::size_t index = 0; index < doubled.size(); ++index) doubled[index] = values[index / 2];
  return doubled;
}

void copy_arc(Instance& instance, u32 from, u32 to) {
  if (std::vector<i64>& weights = instance.edge_weights.by_arc; !weights.empty()) weights[to] = weights[from];
  for (EdgeColumn& column : instance.edge_inputs) column.values[to] = column.values[from];
}

/// The place of an arc that is missing holds the values of its opposite, which both ends thus know.
void merge_arcs(Instance& instance, u32 first, u32 repeat) {
  const u32 along = instance.arc_from(instance.graph.members(repeat)[0], first);
  for (const u32 side : {0U, 1U}) {
    const u32 from = 2 * repeat + side;
    const u32 to = along ^ side;
    if (!instance.has_arc(from)) continue;
    if (!instance.has_arc(to) || instance.edge_weights.of_arc(from) < instance.edge_weights.of_arc(to))
      copy_arc(instance, from, to);
    if (to % 2 == 1) instance.is_one_way[first] = false;
  }
  if (instance.is_one_way[first]) copy_arc(instance, 2 * first, 2 * first + 1);
}

void merge_edge(Instance& instance, u32 first, u32 repeat) {
  if (instance.is_directed()) merge_arcs(instance, first, repeat);
  std::vector<i64>& weights = instance.edge_weights.values;
  if (!instance.has_edge_weights() || weights[first] <= weights[repeat]) return;
  weights[first] = weights[repeat];
  if (instance.is_directed()) return;
  for (EdgeColumn& column : instance.edge_inputs) column.values[first] = column.values[repeat];
}

}  // namespace

u32 remove_edges(Instance& instance, const std::vector<bool>& unwanted) {
  if (std::ranges::find(unwanted, true) == unwanted.end()) return 0;
  if (instance.has_edge_weights()) remove_values(instance.edge_weights.values, unwanted);
  remove_values(instance.edge_weights.by_arc, unwanted);
  remove_values(instance.is_one_way, unwanted);
  for (EdgeColumn& column : instance.edge_inputs) remove_values(column.values, unwanted);
  return remove_edges(instance.graph, unwanted);
}

u32 merge_repeated_edges(Instance& instance) {
  std::vector<bool> repeated(instance.graph.hyperedges());
  for_each_repeated_pair(instance.graph, [&](u32 first, u32 repeat) {
    repeated[repeat] = true;
    merge_edge(instance, first, repeat);
  });
  return remove_edges(instance, repeated);
}

u32 merge_repeated_edges(Instance& instance, const std::vector<u32>& edges) {
  Hypergraph pairs(instance.graph.vertices());
  for (const u32 edge : edges) pairs.add_edge(instance.graph.members(edge));
  std::vector<bool> repeated(instance.graph.hyperedges());
  for_each_repeated_pair(pairs, [&](u32 first, u32 repeat) {
    repeated[edges[repeat]] = true;
    merge_edge(instance, edges[first], edges[repeat]);
  });
  return remove_edges(instance, repeated);
}

void make_directed(Instance& instance, std::vector<bool> is_one_way) {
  if (instance.is_directed()) return;
  instance.directions = Directions::kept;
  is_one_way.resize(instance.graph.hyperedges(), is_one_way.empty());
  instance.is_one_way = std::move(is_one_way);
  if (instance.has_edge_weights()) instance.edge_weights.by_arc = twice_each(instance.edge_weights.values);
  for (EdgeColumn& column : instance.edge_inputs) column.values = twice_each(column.values);
}

void drop_directions(Instance& instance) {
  if (!instance.is_directed()) return;
  const EdgeWeightTable& weights = instance.edge_weights;
  bool is_symmetric = true;
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge) {
    const u32 arc = 2 * edge;
    is_symmetric =
        is_symmetric && (instance.graph.members(edge).size() == 1 ||
                         (!instance.is_one_way[edge] && weights.of_arc(arc) == weights.of_arc(arc + 1)));
    for (EdgeColumn& column : instance.edge_inputs)
      column.values[edge] = column.values[weights.of_arc(arc + 1) < weights.of_arc(arc) ? arc + 1 : arc];
  }
  for (EdgeColumn& column : instance.edge_inputs) column.values.resize(instance.graph.hyperedges());
  instance.edge_weights.by_arc = std::vector<i64>();
  instance.is_one_way.clear();
  instance.directions = is_symmetric ? Directions::none : Directions::dropped;
}

std::vector<u32> listed_arcs(const Instance& instance) {
  std::vector<u32> arcs;
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge) {
    arcs.push_back(2 * edge);
    if (instance.is_directed() && !instance.is_one_way[edge] && instance.graph.members(edge).size() == 2)
      arcs.push_back(2 * edge + 1);
  }
  return arcs;
}

}  // namespace congest
