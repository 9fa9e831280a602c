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

void apply_rule(Hypergraph& graph, std::string_view rule, const ParamValues& params, u64 seed,
                const char* purpose) {
  const WeightRule& weights = weight_rule_named(rule);
  Random random(seed, purpose);
  try {
    weights.assign(graph, Params(weights.params, params), random);
  } catch (const InputError& error) {
    throw InputError(cat(rule, ' ', purpose, ": ", error.what()));
  }
}

}  // namespace

void generators::require(bool holds, const char* rule) {
  if (!holds) throw InputError(rule);
}

Hypergraph generators::prepare(u64 vertices, u64 hyperedges, u64 rank) {
  require(vertices <= most_vertices && hyperedges <= most_hyperedges && hyperedges * rank <= most_pins,
          "the instance would pass the limit of 10^9 vertices, 10^9 hyperedges or 2·10^9 pins");
  Hypergraph graph(vertices);
  graph.reserve(hyperedges, hyperedges * rank);
  return graph;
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
  const Generator& generator = generator_named(name);
  Random random(seed, "network");
  try {
    const Params checked(generator.params, params);
    Instance instance{
        .graph = generator.make(checked, random), .name = generator.name, .format = "generated"};
    if (generator.weigh_edges != nullptr)
      instance.edge_weights.values = generator.weigh_edges(checked, instance.graph);
    return instance;
  } catch (const InputError& error) {
    throw InputError(cat(name, ": ", error.what()));
  }
}

void assign_weights(Instance& instance, std::string_view rule, const ParamValues& params, u64 seed) {
  apply_rule(instance.graph, rule, params, seed, "weights");
  instance.decimals = 0;
}

void assign_edge_weights(Instance& instance, std::string_view rule, const ParamValues& params, u64 seed) {
  Hypergraph edges_as_vertices = transpose(instance.graph);
  apply_rule(edges_as_vertices, rule, params, seed, "edge weights");
  instance.edge_weights = {{edges_as_vertices.weights.begin(), edges_as_vertices.weights.end()}};
}

}  // namespace congest
