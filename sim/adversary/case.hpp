#pragma once

#include "sim/graph/instance.hpp"
#include "sim/graph/numbering.hpp"
#include "sim/support/random.hpp"

namespace congest::adversary {

/// All that the adversary chooses for one run, in a form that is easy to change.
struct Case {
  struct Edge {
    std::vector<u32> members;
    i64 weight = 1;
  };

  static Case of(const Instance& instance);

  u32 vertices() const { return static_cast<u32>(weights.size()); }
  bool is_connected() const;
  /// Whether each edge has two ends, and no two have the same.
  bool is_simple_graph() const;
  u32 rank() const;

  /// Vertex v becomes new_number[v]. Those with `gone` leave, with their edges.
  void renumber(const std::vector<u32>& new_number);
  static constexpr u32 gone = std::numeric_limits<u32>::max();
  void shuffle_vertices(Random& random);

  std::vector<Weight> weights{};
  std::vector<Edge> edges{};
  IdScheme ids = IdScheme::sequential;
  PortOrder ports = PortOrder::input;
  u64 seed = 1;
  u32 source = 0;
  bool isolate = false;
};

/// Uniform in the logarithm of value + 1, by integers alone.
u64 log_uniform(Random& random, u64 least, u64 most);

}  // namespace congest::adversary
