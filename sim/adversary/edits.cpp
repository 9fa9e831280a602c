#include "sim/adversary/edits.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <set>

namespace congest::adversary {
namespace {

constexpr u64 other_orders = 24;

/// Halves, then quarters, and so on down to single items.
Edits for_stretches(std::size_t count, void (*remove)(Case&, u32, u32)) {
  Edits edits;
  for (std::size_t length = std::bit_floor(count); length != 0; length /= 2)
    for (std::size_t first = 0; first < count; first += length)
      edits.emplace_back([=](Case& given) {
        remove(given, static_cast<u32>(first), static_cast<u32>(std::min(first + length, count)));
      });
  return edits;
}

void remove_vertices(Case& given, u32 first, u32 end) {
  std::vector<u32> new_number(given.vertices());
  for (u32 vertex = 0; vertex < given.vertices(); ++vertex)
    new_number[vertex] = vertex < first ? vertex : vertex < end ? Case::gone : vertex - (end - first);
  given.renumber(new_number);
}

/// Edges that collapse or come to coincide go.
void merge(Case& given, u32 kept, u32 merged) {
  std::set<std::set<u32>> seen;
  std::vector<Case::Edge> edges;
  for (Case::Edge& edge : given.edges) {
    const bool has_both =
        std::ranges::count(edge.members, kept) != 0 && std::erase(edge.members, merged) != 0;
    std::ranges::replace(edge.members, merged, kept);
    if (!(has_both && edge.members.size() == 1) &&
        seen.emplace(edge.members.begin(), edge.members.end()).second)
      edges.push_back(edge);
  }
  given.edges = std::move(edges);
  if (given.source == merged) given.source = kept;
  remove_vertices(given, merged, merged + 1);
}

void merge_with_a_neighbour(Case& given, u32 vertex) {
  for (const Case::Edge& edge : given.edges)
    if (edge.members.size() > 1 && std::ranges::count(edge.members, vertex) != 0)
      return merge(given, vertex, edge.members[edge.members[0] == vertex ? 1 : 0]);
}

/// `assign` puts a list of values in the case.
Edits plainer_values(const std::vector<i64>& values, i64 simplest,
                     void (*assign)(Case&, const std::vector<i64>&)) {
  Edits edits;
  const auto for_all = [&](const std::function<i64(i64)>& change) {
    std::vector<i64> changed = values;
    for (i64& value : changed) value = change(value);
    if (changed != values) edits.emplace_back([=](Case& given) { assign(given, changed); });
  };
  std::set<i64> larger;
  for (const i64 value : values)
    if (value > simplest) larger.insert(value);
  for_all([&](i64 /*value*/) { return simplest; });
  for_all([&](i64 value) {
    return value > simplest ? simplest + 1 + std::distance(larger.begin(), larger.find(value)) : value;
  });
  // A fault may lie in how the values compare, so they must also come down together.
  for_all([&](i64 value) { return value > simplest ? std::max(simplest, value / 2) : value; });
  for (i64 step = larger.empty() ? 0 : *larger.begin() - simplest; step != 0; step /= 2)
    for_all([&](i64 value) { return value > simplest ? value - step : value; });
  const auto shared = std::make_shared<const std::vector<i64>>(values);
  for (std::size_t index = 0; index < values.size(); ++index) {
    for (i64 step = values[index] - simplest; step != 0; step /= 2) {
      edits.emplace_back([=](Case& given) {
        std::vector<i64> changed = *shared;
        changed[index] -= step;
        assign(given, changed);
      });
    }
  }
  return edits;
}

}  // namespace

Edits fewer_vertices(const Case& given) { return for_stretches(given.vertices(), remove_vertices); }

Edits fewer_edges(const Case& given) {
  return for_stretches(given.edges.size(), [](Case& changed, u32 first, u32 end) {
    changed.edges.erase(changed.edges.begin() + first, changed.edges.begin() + end);
  });
}

Edits contractions(const Case& given) {
  constexpr u32 most_for_all_pairs = 48;
  Edits edits;
  for (const Case::Edge& edge : given.edges) {
    if (edge.members.size() < 2) continue;
    const u32 low = std::min(edge.members[0], edge.members[1]);
    const u32 high = std::max(edge.members[0], edge.members[1]);
    edits.emplace_back([=](Case& changed) { merge(changed, low, high); });
    // Two at once keep a cycle's parity.
    edits.emplace_back([=](Case& changed) {
      merge(changed, low, high);
      merge_with_a_neighbour(changed, low);
    });
  }
  for (u32 one = 0; given.vertices() <= most_for_all_pairs && one < given.vertices(); ++one)
    for (u32 other = 0; other < given.vertices(); ++other)
      if (one != other) edits.emplace_back([=](Case& changed) { merge(changed, one, other); });
  return edits;
}

Edits fewer_pins(const Case& given) {
  Edits edits;
  for (std::size_t edge = 0; edge < given.edges.size(); ++edge)
    for (const u32 vertex : given.edges[edge].members)
      if (given.edges[edge].members.size() > 1)
        edits.emplace_back([=](Case& changed) { std::erase(changed.edges[edge].members, vertex); });
  return edits;
}

Edits plainer_weights(const Case& given, Weight simplest) {
  return plainer_values({given.weights.begin(), given.weights.end()}, static_cast<i64>(simplest),
                        [](Case& changed, const std::vector<i64>& values) {
                          changed.weights.assign(values.begin(), values.end());
                        });
}

Edits plainer_edge_weights(const Case& given, Weight simplest) {
  std::vector<i64> weights(given.edges.size());
  std::ranges::transform(given.edges, weights.begin(), &Case::Edge::weight);
  return plainer_values(weights, static_cast<i64>(simplest),
                        [](Case& changed, const std::vector<i64>& values) {
                          for (std::size_t edge = 0; edge < values.size(); ++edge)
                            changed.edges[edge].weight = values[edge];
                        });
}

Edits plainer_ids(const Case& given) {
  if (given.ids == IdScheme::sequential) return {};
  Edits edits{[](Case& changed) { changed.ids = IdScheme::sequential; },
              [](Case& changed) {
                // The vertices take the order of their ids.
                const std::vector<NodeId> ids =
                    NetworkNumbering{changed.ids, changed.ports, changed.seed}.make_ids(changed.vertices());
                std::vector<u32> ranks(ids.size());
                for (std::size_t vertex = 0; vertex < ids.size(); ++vertex)
                  ranks[vertex] = static_cast<u32>(
                      std::ranges::count_if(ids, [&](NodeId id) { return id < ids[vertex]; }));
                changed.renumber(ranks);
                changed.ids = IdScheme::sequential;
              }};
  for (u64 order = 0; order < other_orders; ++order) {
    edits.emplace_back([=](Case& changed) {
      Random random(order);
      changed.shuffle_vertices(random);
      changed.ids = IdScheme::sequential;
    });
  }
  if (given.ids == IdScheme::sparse)
    edits.emplace_back([](Case& changed) { changed.ids = IdScheme::shuffled; });
  return edits;
}

Edits plainer_ports(const Case& given) {
  Edits edits;
  for (u64 order = 0; order < other_orders && given.ports != PortOrder::input; ++order) {
    edits.emplace_back([=](Case& changed) {
      if (order != 0) Random(order).shuffle(changed.edges);
      changed.ports = PortOrder::input;
    });
  }
  return edits;
}

Edits sorted_edges(const Case& given) {
  std::vector<Case::Edge> edges = given.edges;
  for (Case::Edge& edge : edges) std::ranges::sort(edge.members);
  std::ranges::stable_sort(edges, {}, &Case::Edge::members);
  if (std::ranges::equal(edges, given.edges, {}, &Case::Edge::members, &Case::Edge::members)) return {};
  return {[edges](Case& changed) { changed.edges = edges; }};
}

Edits smaller_seeds(const Case& given) {
  Edits edits;
  for (u64 seed = 1; seed < std::min<u64>(given.seed, 100); ++seed)
    edits.emplace_back([=](Case& changed) { changed.seed = seed; });
  return edits;
}

}  // namespace congest::adversary
