#include "sim/adversary/mutation.hpp"

#include <numeric>

namespace congest::adversary {

Weight Mutator::any_weight(Random& random) const {
  return log_uniform(random, bounds_.min_weight, bounds_.max_weight);
}

/// By a share of itself that may be large or tiny, since the last gains need fine steps.
Weight Mutator::changed(Weight weight, Random& random) const {
  if (random.below(8U) == 0) return any_weight(random);
  const u64 step = 1 + random.below((weight >> random.below(8U)) + 1);
  return std::clamp(random.coin() ? weight + step : weight - std::min(weight, step), bounds_.min_weight,
                    bounds_.max_weight);
}

void Mutator::add_edge(Case& given, std::vector<u32> members, i64 weight) const {
  std::ranges::sort(members);
  const auto is_same = [&](const Case::Edge& edge) {
    return std::ranges::is_permutation(edge.members, members);
  };
  const bool is_allowed = std::ranges::adjacent_find(members) == members.end() &&
                          members.size() <= bounds_.rank && members.size() >= (bounds_.rank == 2 ? 2U : 1U);
  if (is_allowed && std::ranges::none_of(given.edges, is_same))
    given.edges.push_back({std::move(members), weight});
}

void Mutator::add_any_edge(Case& given, Random& random) const {
  const u32 rank = std::min(bounds_.rank, given.vertices());
  const u32 size = rank <= 2 || random.coin() ? rank : 1 + random.below(rank);
  std::vector<u32> members;
  while (members.size() < size)
    if (const u32 vertex = random.below(given.vertices()); std::ranges::count(members, vertex) == 0)
      members.push_back(vertex);
  add_edge(given, std::move(members), freedom_.edge_weights ? static_cast<i64>(any_weight(random)) : 1);
}

Case Mutator::fresh(Random& random) const {
  Case made = blank_;
  const u32 vertices = made.vertices();
  for (Weight& weight : made.weights) weight = freedom_.weights ? any_weight(random) : weight;
  if (freedom_.is_ring) {
    for (u32 vertex = 0; vertex < vertices; ++vertex) add_edge(made, {vertex, (vertex + 1) % vertices}, 1);
    made.shuffle_vertices(random);
    return made;
  }
  for (u32 vertex = 1; vertex < vertices && (bounds_.is_connected || freedom_.is_forest); ++vertex)
    add_edge(made, {random.below(vertex), vertex},
             freedom_.edge_weights ? static_cast<i64>(any_weight(random)) : 1);
  const u64 edges = freedom_.is_forest ? 0 : vertices + random.below(3 * u64{vertices});
  for (u64 edge = 0; edge < edges; ++edge) add_any_edge(made, random);
  return made;
}

void Mutator::change_shape(Case& given, Random& random) const {
  const u64 move = freedom_.is_ring ? 2 : random.below(bounds_.rank > 2 ? 7U : 6U);
  if (move <= 1 || given.edges.empty()) return add_any_edge(given, random);
  if (move == 2) {
    // The order of vertices is that of the ids, and the order of edges that of the ports.
    std::vector<u32> order(given.vertices());
    std::iota(order.begin(), order.end(), 0);
    const u32 one = random.below(given.vertices());
    std::swap(order[one], order[random.below(given.vertices())]);
    const u32 source = given.source;
    given.renumber(order);
    given.source = source;
    return;
  }
  const auto place = given.edges.begin() + static_cast<std::ptrdiff_t>(random.below(given.edges.size()));
  Case::Edge edge = std::move(*place);
  given.edges.erase(place);
  if (move == 3) return;
  if (move != 6 || random.coin())
    edge.members.erase(edge.members.begin() + static_cast<std::ptrdiff_t>(random.below(edge.members.size())));
  if (move != 6 || random.coin()) edge.members.push_back(random.below(given.vertices()));
  add_edge(given, std::move(edge.members), edge.weight);
}

void Mutator::mutate(Case& given, Random& random) const {
  do {
    const u64 move = random.below(4U);
    if (move <= 1 && freedom_.weights) {
      Weight& weight = given.weights[random.below(given.vertices())];
      weight = changed(weight, random);
    } else if (move == 2 && freedom_.edge_weights && !given.edges.empty()) {
      i64& weight = given.edges[random.below(given.edges.size())].weight;
      weight = static_cast<i64>(changed(unsigned_magnitude(weight), random));
    } else {
      change_shape(given, random);
    }
  } while (random.below(3U) == 0);
}

}  // namespace congest::adversary
