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
    instance.edge_weights.decimals = whole.edge_weights.decimals;
    for (NodeId node = 0; node < position.size(); ++node) {
      if (run.has_crashed(node)) continue;
      position[node] = static_cast<NodeId>(survivors.size());
      survivors.push_back(node);
      instance.graph.weights.push_back(whole.graph.weights[node]);
      instance.vertex_names.push_back(whole.vertex_name(node));
    }
    for (u32 edge = 0; edge < whole.graph.hyperedges(); ++edge) {
      const auto ends = whole.graph.members(edge);
      if (run.has_crashed(ends[0]) || run.has_crashed(ends[1])) continue;
      instance.graph.add_edge({position[ends[0]], position[ends[1]]});
      if (whole.has_edge_weights()) instance.edge_weights.values.push_back(whole.edge_weights[edge]);
    }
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
