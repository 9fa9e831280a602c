#include "sim/engine/calls/callee.hpp"

#include "sim/engine/adapter/builder.hpp"
#include "sim/engine/check/fit.hpp"
#include "sim/engine/check/judge.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

VirtualGraph suitable_graph(const Caller& caller, const Description& guest, const std::string& name) {
  const auto* const found = std::ranges::find(virtual_graph_names, name);
  if (found == virtual_graph_names.end())
    throw InputError(
        unknown("graph for a subroutine", name, {virtual_graph_names.begin(), virtual_graph_names.end()}));
  const auto on = static_cast<VirtualGraph>(found - virtual_graph_names.begin());
  const NetworkKind given = on == VirtualGraph::graph       ? caller.description.network
                            : on == VirtualGraph::incidence ? NetworkKind::incidence
                                                            : NetworkKind::graph;
  if (on != VirtualGraph::graph && caller.description.network != NetworkKind::graph)
    throw Unfit(cat("can run on ", quote(name), " only if its caller runs on the graph itself"));
  if (guest.network != given)
    throw Unfit(given == NetworkKind::graph ? "has servers and clients, so call it on 'incidence'"
                                            : "runs on a graph, and not on servers and clients");
  if (guest.has(Need::clique)) throw Unfit("needs the clique, while a subroutine sends only on ports");
  const bool has_other_links = on == VirtualGraph::square || on == VirtualGraph::line_graph;
  if (has_other_links && (guest.is_oriented() || !guest.derived_facts.empty() ||
                          (on == VirtualGraph::line_graph && guest.has(Need::source))))
    throw Unfit(cat("needs ",
                    guest.is_oriented()       ? "parents"
                    : guest.has(Need::source) ? "a source"
                                              : "a fact of its own",
                    ", which there is none of on ", quote(name)));
  return on;
}

Plan plan_within(const Plan& callers, VirtualGraph on) {
  Plan plan{.started_over = callers.started_over, .numbering = callers.numbering, .budget = callers.budget};
  if (on == VirtualGraph::square || on == VirtualGraph::line_graph) plan.numbering.ports = PortOrder::input;
  return plan;
}

const Instance& whole_instance(Setup& setup) {
  if (Builder(setup).instance().part)
    throw Unfit("has a subroutine, so it cannot run on parts of the instance");
  return Builder(setup).instance();
}

}  // namespace

Caller::Caller(Setup& setup)
    : description(Builder(setup).description()),
      instance(whole_instance(setup)),
      shape(Builder(setup).shape()),
      numbering(Builder(setup).plan().numbering),
      network(instance.graph, description.network, numbering, true),
      ids(numbering.make_ids(instance.nodes(description.network))),
      id_bits(ceil_log2(numbering.id_limit(instance.nodes(description.network)))) {}

Callee::Callee(const Caller& caller, Plan& callers_plan, ProtocolEntry guest,
               const SubroutineOptions& options)
    : caller_(caller),
      entry_(std::move(guest)),
      on_(suitable_graph(caller, entry_, options.on)),
      own_instance_(make_instance()),
      shape_(make_shape(options)),
      params_(entry_.params, options.params),
      plan_(plan_within(callers_plan, on_)),
      setup_(entry_, params_, instance(), shape_, plan_),
      program_(make_program()),
      inputs_(entry_, instance(), params_, plan_) {
  if (on_ != VirtualGraph::graph)
    own_network_.emplace(instance().graph, entry_.network, plan_.numbering, true);
  inputs_.attach(network());
  const OutputTable named = named_outputs(entry_, *program_);
  for (u32 side = 0; side < 2; ++side) {
    OutputTable own;
    program_->tabulate_block(Lane(), side, 0, own);
    // The clients' columns come last, unless they are the servers' too.
    const auto columns = std::span(named.columns);
    for (const OutputColumn& column :
         side == 0 ? columns.first(own.columns.size()) : columns.last(own.columns.size()))
      outputs_.at(side).push_back(column);
  }
  add_to(callers_plan);
}

std::optional<Instance> Callee::make_instance() const {
  if (on_ == VirtualGraph::square) return square_of(caller_.instance);
  const bool is_weighted = entry_.has(Fact::max_weight) && !entry_.has(Need::unit_weights);
  if (on_ == VirtualGraph::line_graph) {
    if (is_weighted) require_edge_weights({}, caller_.instance);
    return line_graph_of(caller_.instance, is_weighted);
  }
  if (entry_.uses_edge_weights()) require_edge_weights(entry_, caller_.instance);
  return {};
}

Shape Callee::make_shape(const SubroutineOptions& options) const {
  Shape shape = on_ == VirtualGraph::line_graph ? measure(instance()) : caller_.shape;
  shape.max_degree = degree_bound(on_, caller_.shape.max_degree, instance().vertices());
  if (own_instance_) shape.max_edge_weight = 1;
  if (options.max_edge_weight != 0) shape.max_edge_weight = options.max_edge_weight;
  if (options.max_weight != 0) {
    shape.max_weight = options.max_weight;
    shape.min_weight = 0;
  }
  return shape;
}

std::unique_ptr<Program> Callee::make_program() {
  if (entry_.is_oriented()) plan_.inputs.at(0).is_earlier_output = true;  // Each call gives the parents.
  if (own_instance_) Builder(setup_).bound_links(u64{instance().vertices()} * shape_.max_degree / 2);
  if (entry_.has(Fact::hop_diameter))
    Builder(setup_).bound_hop_diameter(
        hop_diameter_bound(on_, PortGraph(caller_.instance, caller_.description.network).hop_diameter()));
  std::unique_ptr<Program> program = entry_.make(setup_);
  Builder(setup_).close();
  return program;
}

void Callee::add_to(Plan& callers_plan) const {
  std::set<Fact>& facts = callers_plan.facts_used;
  for (const Fact fact : plan_.facts_used)
    facts.insert(on_ == VirtualGraph::line_graph && fact == Fact::max_weight ? Fact::max_edge_weight : fact);
  // The fields of the routing, and the bounds, follow from these.
  if (on_ != VirtualGraph::graph) facts.insert(Fact::nodes);
  if (own_instance_) facts.insert(Fact::max_degree);
  if (on_ == VirtualGraph::line_graph || on_ == VirtualGraph::incidence) facts.insert(Fact::links);
  callers_plan.derived_facts_used.insert(plan_.derived_facts_used.begin(), plan_.derived_facts_used.end());
  for (const auto& [param, value] : plan_.params) callers_plan.params.emplace(cat(name(), '.', param), value);
  const double marks = 2 * plan_.expected_rounds * static_cast<double>(instance().links(entry_.network));
  callers_plan.expected_messages = std::max({callers_plan.expected_messages, plan_.expected_messages, marks});
  callers_plan.calls.insert(callers_plan.calls.end(), plan_.calls.begin(), plan_.calls.end());
}

Weight Callee::checked_weight(Weight weight) const {
  if (weight != 1 && entry_.has(Need::unit_weights))
    throw ProtocolError(cat(name(), " needs unit weights, but is given the weight ", weight));
  const auto has_read = [&](Fact fact) { return plan_.facts_used.contains(fact); };
  const bool is_too_light = weight == 0 ? shape_.min_weight != 0 && has_read(Fact::any_zero_weight)
                                        : weight < shape_.min_weight && has_read(Fact::least_weight);
  if (is_too_light || (weight > std::max<Weight>(shape_.max_weight, 1) && has_read(Fact::max_weight)))
    throw ProtocolError(cat(name(), " is given the weight ", weight, ", but knows only of weights from ",
                            shape_.min_weight, " to ", shape_.max_weight,
                            "; give the subroutine a max_weight"));
  return weight;
}

i64 Callee::checked_edge_weight(i64 weight) const {
  if (weight < 0 && !entry_.has(Need::signed_edge_weights))
    throw ProtocolError(cat(name(), " cannot take negative edge weights, but is given ", weight));
  if (unsigned_magnitude(weight) > std::max<Weight>(shape_.max_edge_weight, 1) &&
      plan_.facts_used.contains(Fact::max_edge_weight))
    throw ProtocolError(cat(name(), " is given the edge weight ", weight,
                            ", but knows only of weights up to ", shape_.max_edge_weight,
                            "; give the subroutine a max_edge_weight"));
  return weight;
}

}  // namespace congest::detail
