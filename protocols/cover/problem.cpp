// Weighted set cover: the lightest set of vertices that hits every hyperedge.
#include <cmath>

#include "protocols/cover/central/checker.hpp"
#include "protocols/cover/central/dual_bound.hpp"
#include "protocols/cover/central/optimum.hpp"
#include "protocols/family.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::cover {

#define CONGEST_PROTOCOLS(X) \
  X(mwhvc)                   \
  X(kmw)                     \
  X(geometric)               \
  X(kvy)                     \
  X(beks19)                  \
  X(jrs)                     \
  X(egm)                     \
  X(astrand_suomela_sets)    \
  X(bcs)                     \
  X(beks18)                  \
  X(ky)                      \
  X(kmw16)                   \
  X(astrand_suomela)         \
  X(port_cover)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)
ProtocolEntry pruning(NetworkKind network);

namespace {

/// From the clients, or on the graph itself from the lists of the edges' ends, of which the smaller counts.
std::vector<double> dual_of(const Finished& run, const OutputValues& column) {
  const Hypergraph& graph = run.instance.graph;
  const double scale = std::pow(10.0, run.instance.decimals);
  std::vector<double> dual(graph.hyperedges(), HUGE_VAL);
  for (u32 edge = 0; edge < graph.hyperedges() && !column.is_list(); ++edge)
    dual[edge] = column[graph.vertices() + edge].number() * scale;
  for (NodeId node = 0; node < graph.vertices() && column.is_list(); ++node) {
    const std::vector<OutputValues::Item> items = column.list(node);
    for (Port port = 0; port < items.size(); ++port) {
      double& least = dual[run.network().link(node, port).edge];
      least = std::min(items[port].number() * scale, least);
    }
  }
  return dual;
}

Verdict check(const Finished& run, const OutputTable& outputs) {
  const OutputValues& chosen = outputs.at("in_cover");
  std::vector<bool> in_cover(run.instance.graph.vertices());
  for (NodeId node = 0; node < in_cover.size(); ++node) in_cover[node] = chosen[node].number() != 0;
  const OutputValues* const dual = outputs.find("dual");
  return check_any_cover(run, in_cover, dual != nullptr ? dual_of(run, *dual) : std::vector<double>());
}

/// A hyperedge must be hit by a survivor if it still has one, and its client has survived. Without clients an
/// edge goes with either end.
Verdict check_survivors(const Finished& run, const OutputTable& outputs) {
  const Hypergraph& graph = run.instance.graph;
  const OutputValues& chosen = outputs.at("in_cover");
  const auto survives = [&](u32 node) { return !run.has_crashed(node); };
  const auto covers = [&](u32 vertex) { return survives(vertex) && chosen[vertex].number() != 0; };
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    const auto members = graph.members(edge);
    const bool is_left = run.kind == NetworkKind::graph
                             ? std::ranges::all_of(members, survives)
                             : survives(graph.vertices() + edge) && std::ranges::any_of(members, survives);
    if (is_left && std::ranges::none_of(members, covers))
      return Verdict::invalid(cat("hyperedge ", edge + 1, " is not covered by a survivor"));
  }
  Verdict verdict{.solution = std::vector<u32>()};
  u128 weight = 0;
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    if (!covers(vertex)) continue;
    verdict.solution->push_back(vertex);
    weight += graph.weights[vertex];
  }
  return verdict.add("weight", weight_value(run.instance, weight)).add("size", u64{verdict.solution->size()});
}

Verdict find_yardsticks(const Instance& instance, double seconds) {
  log::status(cat("solving for the optimum, for at most ", seconds, " s"));
  const Optimum optimum = find_optimum(instance.graph, seconds);
  log::status("");
  Verdict found;
  found.add("greedy", weight_value(instance, optimum.greedy));
  if (optimum.lp) found.add("lp_bound", bound_in_user_units(instance, Rational(*optimum.lp)));
  if (optimum.proven()) return found.add("optimum", weight_value(instance, optimum.upper));
  return found.add("optimum_at_least", weight_value(instance, optimum.lower))
      .add("optimum_at_most", weight_value(instance, optimum.upper));
}

std::optional<double> optimum_if_small(const Instance& instance) {
  const auto optimum = small_optimum(instance.graph);
  return optimum ? std::optional(instance.in_user_units(static_cast<double>(*optimum))) : std::nullopt;
}

ProblemEntry problem() {
  using enum ResultField::Use;
  return {
      .name = "cover",
      .summary =
          "a light set of vertices that hits every hyperedge, perhaps with a dual that bounds the optimum",
      .outputs = {OutputColumn::flag("in_cover").checked(OutputColumn::Subject::vertices),
                  OutputColumn::amount("dual").by_port().checked(OutputColumn::Subject::hyperedges)},
      .fields = {{"weight", table},
                 {"weight_before", table},
                 {"ratio", plot, "proven ratio", "guarantee"},
                 {"guarantee", table},
                 {"true_ratio", plot},
                 {"size", record},
                 {"lower_bound", record},
                 {"alpha", record},
                 {"iterations", record},
                 {"iteration_bound", record}},
      .check = check,
      .yardsticks = {.objective = "weight",
                     .rows = {{"greedy", "greedy", true},
                              {"optimum", "optimum"},
                              {"optimum_at_most", "optimum at most"},
                              {"optimum_at_least", "optimum at least"},
                              {"lp_bound", "LP bound"}},
                     .find = find_yardsticks,
                     .require = require_solver,
                     .small_optimum = optimum_if_small},
      .pruning = pruning,
      .check_survivors = check_survivors};
}

}  // namespace

ProtocolFamily family() {
  std::vector<ProtocolEntry> protocols{CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)};
  for (ProtocolEntry& protocol : protocols)
    protocol.runs_on_parts = protocol.name != "port_cover";  // Its check walks paths.
  return {{problem()}, std::move(protocols)};
}

}  // namespace congest::cover
