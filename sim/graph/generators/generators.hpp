// Seeded instances and weights, the same on every platform.
#pragma once

#include "sim/graph/edge_sink.hpp"
#include "sim/graph/instance.hpp"
#include "sim/support/params.hpp"
#include "sim/support/random.hpp"

namespace congest {

struct Generator {
  std::string name;
  std::string summary;
  std::vector<Param> params;
  Hypergraph (*make)(const Params&, Random&);
  /// Null unless its edges have weights of their own.
  std::vector<i64> (*weigh_edges)(const Params&, const Hypergraph&) = nullptr;
  /// Null unless it can make its hyperedges without keeping them.
  void (*stream)(const Params&, Random&, EdgeSink&) = nullptr;
  /// Random parameters for at most about that many vertices. Null unless the size grows exponentially in one.
  ParamValues (*sample)(u32, Random&) = nullptr;
  /// Null unless its vertices have positions. It gets the coins that `make` started with.
  VertexPositions (*place)(const Params&, Random&) = nullptr;
};

/// A stretch of the vertices that is to get weights.
struct WeightWindow {
  u32 vertices;  ///< Of the whole instance.
  u32 first;
  std::span<Weight> weights;
  std::function<std::vector<u32>()> degrees;  ///< Of the stretch.
};

struct WeightRule {
  std::string name;
  std::string summary;
  std::vector<Param> params;
  void (*assign)(Hypergraph&, const Params&, Random&);
  void (*assign_window)(const WeightWindow&, const Params&, Random&) = nullptr;
};

const std::vector<Generator>& all_generators();
const std::vector<WeightRule>& all_weight_rules();
const Generator& generator_named(std::string_view name);
const WeightRule& weight_rule_named(std::string_view name);

/// With unit weights at the vertices.
Instance generate_instance(std::string_view name, const ParamValues& params, u64 seed);
/// The same hypergraph, from a generator that has `stream`.
void stream_generated(std::string_view name, const ParamValues& params, u64 seed, EdgeSink& sink);
void assign_weights(const WeightWindow& window, std::string_view rule, const ParamValues& params, u64 seed);
void assign_weights(Instance& instance, std::string_view rule, const ParamValues& params, u64 seed);
/// The same rules, with the edges in the place of the vertices. An edge's degree is its number of vertices.
void assign_edge_weights(Instance& instance, std::string_view rule, const ParamValues& params, u64 seed);

}  // namespace congest
