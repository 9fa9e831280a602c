// Counting small subgraphs.
#include "protocols/family.hpp"
#include "protocols/subgraphs/checker.hpp"

namespace congest::subgraphs {

#define CONGEST_PROTOCOLS(X) X(triangles)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)

namespace {

ProblemEntry problem() {
  return {.name = "triangles",
          .summary = "each node's number of triangles",
          .outputs = {OutputColumn::count("triangles")},
          .fields = {{"triangles"}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            require_graph_network(run);
            return check_triangles(run, wholes_of<u64>(outputs, "triangles"));
          }};
}

}  // namespace

ProtocolFamily family() { return {{problem()}, {CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)}}; }

}  // namespace congest::subgraphs
