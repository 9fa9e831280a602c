#include "sim/adversary/case.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace congest::adversary {

Case Case::of(const Instance& instance) {
  Case made{instance.graph.weights};
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge) {
    const auto members = instance.graph.members(edge);
    made.edges.push_back({{members.begin(), members.end()}, instance.edge_weights[edge]});
  }
  return made;
}

bool Case::is_connected() const {
  std::vector<u32> leader(vertices());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](u32 vertex) {
    while (leader[vertex] != vertex) vertex = leader[vertex] = leader[leader[vertex]];
    return vertex;
  };
  u32 components = vertices();
  for (const Edge& edge : edges) {
    for (const u32 vertex : edge.members) {
      const u32 one = find(vertex);
      const u32 other = find(edge.members[0]);
      leader[one] = other;
      components -= one != other ? 1 : 0;
    }
  }
  return components <= 1;
}

bool Case::is_simple_graph() const {
  std::set<std::pair<u32, u32>> pairs;
  return std::ranges::all_of(edges, [&](const Edge& edge) {
    return edge.members.size() == 2 && pairs.insert(std::minmax(edge.members[0], edge.members[1])).second;
  });
}

u32 Case::rank() const {
  std::size_t largest = 0;
  for (const Edge& edge : edges) largest = std::max(largest, edge.members.size());
  return static_cast<u32>(largest);
}

void Case::renumber(const std::vector<u32>& new_number) {
  std::vector<Weight> kept(vertices() - static_cast<std::size_t>(std::ranges::count(new_number, gone)));
  for (u32 vertex = 0; vertex < vertices(); ++vertex)
    if (new_number[vertex] != gone) kept[new_number[vertex]] = weights[vertex];
  source = source >= vertices() || new_number[source] == gone ? 0 : new_number[source];
  weights = std::move(kept);
  for (Edge& edge : edges)
    for (u32& vertex : edge.members) vertex = new_number[vertex];
  std::erase_if(edges, [](const Edge& edge) { return std::ranges::count(edge.members, gone) != 0; });
}

void Case::shuffle_vertices(Random& random) {
  std::vector<u32> order(vertices());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  renumber(order);
}

u64 log_uniform(Random& random, u64 least, u64 most) {
  const u32 fewest_bits = bits_for(least);
  const u32 bits = fewest_bits + random.below(bits_for(most) - fewest_bits + 1);
  const u64 low = std::max(least, (u64{1} << bits) / 2);
  return low + random.below(std::min(most, (u64{1} << bits) - 1) - low + 1);
}

}  // namespace congest::adversary
