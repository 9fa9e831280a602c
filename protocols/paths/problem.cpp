// What spreads from a source: reach, trees and distances.
#include "protocols/family.hpp"
#include "protocols/paths/all_pairs_checker.hpp"
#include "protocols/paths/checkers.hpp"

namespace congest::paths {

#define CONGEST_PROTOCOLS(X) \
  X(flood)                   \
  X(reliable_flood)          \
  X(gossip)                  \
  X(exchange)                \
  X(bfs)                     \
  X(bellman_ford)            \
  X(apsp)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)

namespace {

NodeId source_of(const Finished& run) {
  require_graph_network(run);
  return detail::source_in(run.params, run.instance.graph.vertices());
}

void require_incidence_network(const Finished& run) {
  if (run.kind != NetworkKind::incidence)
    throw ProtocolError("this problem is posed on NetworkKind::incidence");
}

ProblemEntry reach() {
  return {.name = "reach",
          .summary = "every node of the source's component is reached",
          .outputs = {OutputColumn::flag("reached")},
          .fields = {{"reached"}, {"eccentricity"}},
          .check =
              [](const Finished& run, const OutputTable& outputs) {
                return check_reach(run, source_of(run), wholes_of<bool>(outputs, "reached"));
              },
          .check_survivors =
              [](const Finished& run, const OutputTable& outputs) {
                return check_reach_among_survivors(run, source_of(run),
                                                   wholes_of<bool>(outputs, "reached", run.crashed));
              }};
}

ProblemEntry least_nearby() {
  return {.name = "gossip",
          .summary = "the least id within `rounds` links on the incidence network",
          .outputs = {OutputColumn::count("least", std::numeric_limits<NodeId>::max() - 1)},
          .fields = {{"sum", ResultField::Use::table}},
          .check =
              [](const Finished& run, const OutputTable& outputs) {
                require_incidence_network(run);
                return check_gossip(run, run.params.integer("rounds"), wholes_of<NodeId>(outputs, "least"));
              },
          .check_survivors =
              [](const Finished& run, const OutputTable& outputs) {
                return check_gossip_among_survivors(run, run.params.integer("rounds"),
                                                    wholes_of<NodeId>(outputs, "least", run.crashed));
              }};
}

ProblemEntry mixed_sums() {
  return {.name = "exchange",
          .summary = "the sums that `rounds` rounds of the speed workload `exchange` leave",
          .outputs = {OutputColumn::count("sum")},
          .fields = {{"sum", ResultField::Use::table}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            require_incidence_network(run);
            return check_exchange(run, run.params.integer("rounds"), wholes_of<u64>(outputs, "sum"));
          }};
}

ProblemEntry bfs_tree() {
  return {.name = "bfs_tree",
          .summary = "a breadth-first tree from the source",
          .outputs = {OutputColumn::hops("depth").checked(), OutputColumn::port("parent").checked()},
          .fields = {{"reached"}, {"eccentricity"}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            return check_bfs(run, source_of(run), pairs_of<TreePlace, u64, Port>(outputs, "depth", "parent"));
          }};
}

ProblemEntry distances() {
  return {
      .name = "distances",
      .summary =
          "each node's distance from the source by the edge weights, perhaps with a tree of shortest paths",
      .outputs = {OutputColumn::length("distance").checked(), OutputColumn::port("parent").checked()},
      .fields = {{"reached", ResultField::Use::table}, {"distance_sum"}, {"eccentricity"}},
      .check = [](const Finished& run, const OutputTable& outputs) {
        return check_shortest_paths(
            run, source_of(run), wholes_of<u64>(outputs, "distance"),
            outputs.find("parent") != nullptr ? wholes_of<Port>(outputs, "parent") : std::vector<Port>());
      }};
}

ProblemEntry all_pairs() {
  return {.name = "all_pairs",
          .summary = "each node's largest hop distance within its component, and the sum of them all",
          .outputs = {OutputColumn::count("eccentricity"), OutputColumn::count("distance_sum")},
          .fields = {{"diameter"},
                     {"radius", ResultField::Use::table},
                     {"distance_sum", ResultField::Use::table}},
          .check =
              [](const Finished& run, const OutputTable& outputs) {
                require_graph_network(run);
                return check_all_pairs(
                    run, pairs_of<HopsSummary, u64, u64>(outputs, "eccentricity", "distance_sum"));
              },
          .follows_paths = true};
}

}  // namespace

ProtocolFamily family() {
  return {{reach(), least_nearby(), mixed_sums(), bfs_tree(), distances(), all_pairs()},
          {CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)}};
}

}  // namespace congest::paths
