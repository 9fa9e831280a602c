// What spreads from a source: reach, trees and distances.
#include "protocols/family.hpp"
#include "protocols/paths/checkers.hpp"

namespace congest::paths {

#define CONGEST_PROTOCOLS(X) \
  X(flood)                   \
  X(gossip)                  \
  X(bfs)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)

namespace {

NodeId source_of(const Finished& run) {
  require_graph_network(run);
  return detail::source_in(run.params, run.instance.graph.vertices());
}

ProblemEntry reach() {
  return {.name = "reach",
          .summary = "every node of the source's component is reached",
          .outputs = {"reached"},
          .fields = {{"reached"}, {"eccentricity"}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            return check_reach(run, source_of(run), wholes_of<bool>(outputs, "reached"));
          }};
}

ProblemEntry least_nearby() {
  return {.name = "gossip",
          .summary = "the least id within `rounds` links on the incidence network",
          .outputs = {"least"},
          .fields = {{"sum", ResultField::Use::table}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            if (run.kind != NetworkKind::incidence)
              throw ProtocolError("this problem is posed on NetworkKind::incidence");
            return check_gossip(run, run.params.integer("rounds"), wholes_of<NodeId>(outputs, "least"));
          }};
}

ProblemEntry bfs_tree() {
  return {.name = "bfs_tree",
          .summary = "a breadth-first tree from the source",
          .outputs = {OutputColumn::hops("depth"), OutputColumn::port("parent")},
          .fields = {{"reached"}, {"eccentricity"}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            const std::vector<u64> depths = wholes_of<u64>(outputs, "depth");
            const std::vector<Port> parents = wholes_of<Port>(outputs, "parent");
            std::vector<TreePlace> places(depths.size());
            for (std::size_t node = 0; node < places.size(); ++node)
              places[node] = {depths[node], parents[node]};
            return check_bfs(run, source_of(run), places);
          }};
}

ProblemEntry distances() {
  return {
      .name = "distances",
      .summary =
          "each node's distance from the source by the edge weights, perhaps with a tree of shortest paths",
      .outputs = {OutputColumn::length("distance"), OutputColumn::port("parent")},
      .fields = {{"reached", ResultField::Use::table}, {"distance_sum"}, {"eccentricity"}},
      .check = [](const Finished& run, const OutputTable& outputs) {
        return check_shortest_paths(
            run, source_of(run), wholes_of<u64>(outputs, "distance"),
            outputs.find("parent") != nullptr ? wholes_of<Port>(outputs, "parent") : std::vector<Port>());
      }};
}

}  // namespace

ProtocolFamily family() {
  return {{reach(), least_nearby(), bfs_tree(), distances()}, {CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)}};
}

}  // namespace congest::paths
