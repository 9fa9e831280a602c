#include "sim/graph/generators/generators.hpp"

#include <algorithm>

#include "sim/graph/generators/families.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

template <class Entry>
const Entry& named(const std::vector<Entry>& entries, std::string_view what, std::string_view name) {
  const auto found = std::ranges::find(entries, name, &Entry::name);
  if (found == entries.end()) throw InputError(unknown(what, name, names_of(entries)));
  return *found;
}

class Collector final : public EdgeSink {
 public:
  void start(u32 vertices, u64 hyperedges, u64 pins) override {
    graph = Hypergraph(vertices);
    graph.reserve(hyperedges, pins);
  }
  void add(std::span<const u32> members) override {
    for (const u32 vertex : members) graph.pins.push_back(vertex);
    graph.end_edge();
  }
  void weigh(u32 vertex, Weight weight) override { graph.weights[vertex] = weight; }

  Hypergraph graph;
};

void apply_rule(const WeightWindow& window, std::string_view rule, const ParamValues& params, u64 seed,
                const char* purpose) {
  const WeightRule& weights = weight_rule_named(rule);
  Random random(seed, purpose);
  try {
    weights.assign_window(window, Params(weights.params, params), random);
  } catch (const InputError& error) {
    throw InputError(cat(rule, ' ', purpose, ": ", error.what()));
  }
}

/// Calls use(generator, params, random).
template <class Use>
auto with_generator(std::string_view name, const ParamValues& params, u64 seed, const Use& use) {
  const Generator& generator = generator_named(name);
  Random random(seed, "network");
  try {
    return use(generator, Params(generator.params, params), random);
  } catch (const InputError& error) {
    throw InputError(cat(name, ": ", error.what()));
  }
}

}  // namespace

void generators::require(bool holds, const char* rule) {
  if (!holds) throw InputError(rule);
}

void generators::prepare(EdgeSink& sink, u64 vertices, u64 hyperedges, u64 rank) {
  require(vertices <= most_vertices && hyperedges <= most_hyperedges && hyperedges * rank <= most_pins,
          "the instance would pass the limit of 10^9 vertices, 10^9 hyperedges or 2·10^9 pins");
  sink.start(static_cast<u32>(vertices), hyperedges, hyperedges * rank);
}

Hypergraph generators::prepare(u64 vertices, u64 hyperedges, u64 rank) {
  Collector collector;
  prepare(collector, vertices, hyperedges, rank);
  return std::move(collector.graph);
}

Hypergraph generators::collect(Stream stream, const Params& params, Random& random) {
  Collector collector;
  stream(params, random, collector);
  return std::move(collector.graph);
}

WeightWindow generators::all_vertices(Hypergraph& graph) {
  return {graph.vertices(), 0, graph.weights, [&graph] { return graph.degrees(); }};
}

const std::vector<Generator>& all_generators() {
  static const std::vector<Generator> table = [] {
    std::vector<Generator> all;
    for (const auto& family : {generators::fixed_graphs(), generators::random_graphs(),
                               generators::hypergraphs(), generators::hard_instances()})
      all.insert(all.end(), family.begin(), family.end());
    return all;
  }();
  return table;
}

const Generator& generator_named(std::string_view name) { return named(all_generators(), "generator", name); }
const WeightRule& weight_rule_named(std::string_view name) {
  return named(all_weight_rules(), "weights", name);
}

Instance generate_instance(std::string_view name, const ParamValues& params, u64 seed) {
  return with_generator(
      name, params, seed, [](const Generator& generator, const Params& checked, Random& random) {
        Random same_coins = random;
        Instance instance{
            .graph = generator.make(checked, random), .name = generator.name, .format = "generated"};
        if (generator.weigh_edges != nullptr)
          instance.edge_weights.values = generator.weigh_edges(checked, instance.graph);
        if (generator.place != nullptr && instance.vertices() <= most_placed_vertices)
          instance.positions = generator.place(checked, same_coins);
        return instance;
      });
}

void stream_generated(std::string_view name, const ParamValues& params, u64 seed, EdgeSink& sink) {
  with_generator(name, params, seed, [&](const Generator& generator, const Params& checked, Random& random) {
    generator.stream(checked, random, sink);
  });
}

void assign_weights(const WeightWindow& window, std::string_view rule, const ParamValues& params, u64 seed) {
  apply_rule(window, rule, params, seed, "weights");
}

void assign_weights(Instance& instance, std::string_view rule, const ParamValues& params, u64 seed) {
  assign_weights(generators::all_vertices(instance.graph), rule, params, seed);
  instance.decimals = 0;
  instance.columns.used.vertex_weight.clear();
}

void assign_edge_weights(Instance& instance, std::string_view rule, const ParamValues& params, u64 seed) {
  Hypergraph edges_as_vertices = transpose(instance.graph);
  apply_rule(generators::all_vertices(edges_as_vertices), rule, params, seed, "edge weights");
  instance.edge_weights = {{edges_as_vertices.weights.begin(), edges_as_vertices.weights.end()}};
  instance.columns.used.weight.clear();
}

}  // namespace congest
