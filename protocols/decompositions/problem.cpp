// Decompositions into connected clusters of a small radius, with few edges between them.
#include "protocols/decompositions/checker.hpp"
#include "protocols/family.hpp"

namespace congest::decompositions {

ProtocolEntry mpx();

ProtocolFamily family() {
  return {{{.name = "decomposition",
            .summary = "clusters, each with a tree from its centre",
            .outputs = {OutputColumn::id("centre").checked(), OutputColumn::port("parent").checked()},
            .fields = {{"clusters"}, {"radius"}, {"cut_share"}},
            .check =
                [](const Finished& run, const OutputTable& outputs) {
                  require_graph_network(run);
                  return check_decomposition(run, wholes_of<NodeId>(outputs, "centre"),
                                             wholes_of<Port>(outputs, "parent"));
                }}},
          {mpx()}};
}

}  // namespace congest::decompositions
