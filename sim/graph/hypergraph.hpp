#pragma once

#include <functional>
#include <initializer_list>
#include <span>
#include <vector>

#include "sim/support/buffer.hpp"
#include "sim/support/types.hpp"

namespace congest {

/// Limits that keep node and link numbers within 32 bits, and sums of weights within 128.
inline constexpr u64 most_vertices = 1'000'000'000;
inline constexpr u64 most_hyperedges = 1'000'000'000;
inline constexpr u64 most_pins = 2'000'000'000;
inline constexpr Weight heaviest_weight = 1'000'000'000'000'000'000;

/// A vertex-weighted hypergraph. Vertices count from 0, and a pin is one vertex's place in one hyperedge.
struct Hypergraph {
  std::vector<Weight> weights;
  std::vector<u32> first{0};  ///< Hyperedge e has the pins first[e] to first[e+1] - 1.
  std::vector<u32> pins;

  Hypergraph() = default;
  /// With unit weights.
  explicit Hypergraph(u64 vertices) : weights(vertices, 1) {}

  u32 vertices() const { return static_cast<u32>(weights.size()); }
  u32 hyperedges() const { return static_cast<u32>(first.size() - 1); }
  std::span<const u32> members(u32 edge) const {
    return {pins.data() + first[edge], pins.data() + first[edge + 1]};
  }

  void add_edge(std::span<const u32> members) {
    pins.insert(pins.end(), members.begin(), members.end());
    end_edge();
  }
  void add_edge(std::initializer_list<u32> members) { add_edge(std::span(members.begin(), members.size())); }
  /// Makes a hyperedge of the pins appended since the last one.
  void end_edge() { first.push_back(static_cast<u32>(pins.size())); }
  void reserve(u64 edges, u64 pin_count) {
    reserve_on_huge_pages(first, edges + 1);
    reserve_on_huge_pages(pins, pin_count);
  }

  std::vector<u32> degrees() const;
  bool operator==(const Hypergraph&) const = default;
};

/// The hyperedges at each vertex, as a hypergraph with the roles exchanged.
Hypergraph transpose(const Hypergraph& graph);

/// One hyperedge per vertex, of it and its neighbours: a cover of the result dominates the graph.
Hypergraph closed_neighbourhoods(const Hypergraph& graph);

/// For each hyperedge of one or two vertices, whether an earlier one has the same vertices.
std::vector<bool> repeated_pairs(const Hypergraph& graph);
/// Calls visit(first, repeat) for each of those.
void for_each_repeated_pair(const Hypergraph& graph, const std::function<void(u32, u32)>& visit);

/// Keeps the order of the rest, and returns how many went.
u32 remove_edges(Hypergraph& graph, const std::vector<bool>& unwanted);

}  // namespace congest
