#include "sim/engine/check/survivors.hpp"

#include "sim/engine/check/output_rules.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

constexpr NodeId not_left = std::numeric_limits<NodeId>::max();

/// The graph of the survivors, which keep their names.
struct Remains {
  explicit Remains(const Finished& run) : position(run.instance.graph.vertices(), not_left) {
    const Instance& whole = run.instance;
    instance.name = whole.name;
    instance.decimals = whole.decimals;
    instance.graph = whole.graph;
    instance.graph.weights.clear();
    instance.edge_weights = whole.edge_weights;
    instance.edge_inputs = whole.edge_inputs;
    instance.directions = whole.directions;
    instance.is_one_way = whole.is_one_way;
    for (NodeId node = 0; node < position.size(); ++node) {
      if (run.has_crashed(node)) continue;
      position[node] = static_cast<NodeId>(survivors.size());
      survivors.push_back(node);
      instance.graph.weights.push_back(whole.graph.weights[node]);
      instance.vertex_names.push_back(whole.vertex_name(node));
    }
    std::vector<bool> is_cut(whole.graph.hyperedges());
    for (u32 edge = 0; edge < is_cut.size(); ++edge)
      is_cut[edge] =
          run.has_crashed(whole.graph.members(edge)[0]) || run.has_crashed(whole.graph.members(edge)[1]);
    remove_edges(instance, is_cut);
    for (u32& vertex : instance.graph.pins) vertex = position[vertex];
  }

  Instance instance;
  std::vector<NodeId> survivors;
  std::vector<NodeId> position;  ///< Among the survivors.
};

Verdict check_on_remains(const Description& protocol, const Finished& run, const OutputTable& outputs) {
  const Remains remains(run);
  if (remains.survivors.empty()) return {};
  ParamValues params = run.params.values();
  if (protocol.has(Need::source)) {
    const NodeId source = remains.position[source_in(run.params, run.instance.graph.vertices())];
    if (source == not_left) return Verdict::invalid("the source has crashed");
    params["source"] = cat(source);
  }
  const Shape shape = measure(remains.instance);
  const Finished left{remains.instance,
                      shape,
                      run.rounds,
                      run.last_step,
                      NetworkKind::graph,
                      {},
                      Params(protocol.params, params)};
  OutputTable table{{}, static_cast<u32>(remains.survivors.size())};
  const ProblemEntry& problem = problem_named(protocol.problem);
  for (OutputValues column : outputs.columns) {
    // The checker reads ports and ids where the problem has them, whatever units the protocol declares.
    const auto declared = std::ranges::find(problem.outputs, column.name, &OutputColumn::name);
    if (declared != problem.outputs.end() && declared->checked_for && declared->unit != column.unit) {
      column.unit = declared->unit;
      column.interpret(run.instance, &run.network());
    }
    table.columns.push_back(
        column.of_nodes(remains.survivors, [&](NodeId node, NodeId named) -> std::optional<u64> {
          if (remains.position[named] == not_left) return {};
          if (column.unit == OutputColumn::Unit::id) return remains.position[named];
          return left.network().port_to(remains.position[node], remains.position[named]);
        }));
    table.columns.back().interpret(remains.instance, &left.network());
  }
  Verdict verdict = problem.check(left, table);
  if (verdict.solution)
    for (u32& vertex : *verdict.solution) vertex = remains.survivors[vertex];
  return verdict;
}

}  // namespace

Verdict check_by_problem(const Description& protocol, const Finished& run, const OutputTable& outputs) {
  const ProblemEntry& problem = problem_named(protocol.problem);
  if (std::string misfit = first_misfit(problem.outputs, run, outputs); !misfit.empty())
    return Verdict::invalid(std::move(misfit));
  if (run.met_faults && problem.check_survivors) return problem.check_survivors(run, outputs);
  return run.crashed.empty() || run.kind != NetworkKind::graph ? problem.check(run, outputs)
                                                               : check_on_remains(protocol, run, outputs);
}

}  // namespace congest::detail
