// The lightest edges that connect each component.
#include "protocols/family.hpp"
#include "protocols/spanning/checker.hpp"

namespace congest::spanning {

#define CONGEST_PROTOCOLS(X) \
  X(boruvka)                 \
  X(kutten_peleg)            \
  X(clique_boruvka)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)

namespace {

Verdict check(const Finished& run, const OutputTable& outputs) {
  require_graph_network(run);
  const OutputValues& column = outputs.at("tree");
  std::vector<std::vector<Port>> ports(outputs.nodes);
  for (NodeId node = 0; node < outputs.nodes; ++node)
    for (const OutputValues::Item& item : column.list(node))
      if (const auto port = item.whole())
        ports[node].push_back(static_cast<Port>(std::min<u64>(*port, no_port)));
  return check_spanning_forest(run, ports);
}

ProblemEntry problem() {
  return {.name = "spanning_forest",
          .summary = "a minimum spanning tree of each component, as each node's ports in it",
          .outputs = {OutputColumn::port("tree").checked()},
          .fields = {{"weight", ResultField::Use::table}, {"edges", ResultField::Use::table}},
          .check = check};
}

}  // namespace

ProtocolFamily family() { return {{problem()}, {CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)}}; }

}  // namespace congest::spanning
