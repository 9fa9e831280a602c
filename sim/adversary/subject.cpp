#include "sim/adversary/subject.hpp"

namespace congest::adversary {

Subject::Subject(const Scenario& settings, const Choice& chosen, const Registry& registry)
    : scenario(settings), choice(chosen), protocol(registry.at(chosen.name)) {}

bool Subject::needs_graph() const {
  return protocol.network == NetworkKind::graph || scenario.network.read.dominating_set;
}

void Subject::start_from(const Instance& instance) {
  if (protocol.uses_edge_weights() && !instance.edge_weights.fault.empty())
    throw Unfit(instance.edge_weights.fault);
  blank_.decimals = instance.decimals;
  blank_.edge_weights.decimals = instance.edge_weights.decimals;
  blank_.inputs = instance.inputs;
  if (!instance.inputs.columns.empty()) blank_.vertex_names = instance.vertex_names;
}

Instance Subject::instance_of(const Case& given) const {
  Instance instance = blank_;
  instance.graph.weights = given.weights;
  for (const Case::Edge& edge : given.edges) {
    instance.graph.add_edge(edge.members);
    if (protocol.uses_edge_weights()) instance.edge_weights.values.push_back(edge.weight);
  }
  return instance;
}

Instance Subject::posed(const Case& given) const {
  Instance instance = instance_of(given);
  const ReadOptions& read = scenario.network.read;
  if (read.dominating_set || read.drop_self_loops) pose(instance, read);
  return instance;
}

RunOptions Subject::options_for(const Case& given, const Instance& instance) const {
  RunOptions options = congest::options_for(scenario, choice, protocol, instance);
  options.seed = given.seed;
  options.ids = given.ids;
  options.ports = given.ports;
  options.keeps_outputs = false;
  options.isolate |= given.isolate;
  if (has_source()) options.params["source"] = cat(given.source);
  return options;
}

}  // namespace congest::adversary
