// Breaking symmetry: leaders, independent sets and colourings.
#include "protocols/family.hpp"
#include "protocols/symmetry/checkers.hpp"

namespace congest::symmetry {

#define CONGEST_PROTOCOLS(X) \
  X(leader)                  \
  X(lcr)                     \
  X(hirschberg_sinclair)     \
  X(luby)                    \
  X(ghaffari)                \
  X(cole_vishkin)            \
  X(colouring)               \
  X(linial)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)

namespace {

ProblemEntry election() {
  return {.name = "leader",
          .summary = "all nodes of a component know the id of one of them",
          .outputs = {OutputColumn::id("leader").checked()},
          .fields = {{"leaders", ResultField::Use::table}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            require_graph_network(run);
            return check_leaders(run, wholes_of<NodeId>(outputs, "leader"));
          }};
}

ProblemEntry independent_set() {
  return {.name = "independent_set",
          .summary = "a maximal independent set",
          .outputs = {OutputColumn::flag("in_set")},
          .fields = {{"size"}, {"iterations", ResultField::Use::table}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            require_graph_network(run);
            return check_maximal_independent_set(run, wholes_of<bool>(outputs, "in_set"));
          }};
}

ProblemEntry proper_colouring() {
  return {.name = "colouring",
          .summary = "neighbours have different colours",
          // The largest value is how programs say "no colour yet".
          .outputs = {OutputColumn::count("colour", std::numeric_limits<u32>::max() - 1)},
          .fields = {{"colours"}},
          .check = [](const Finished& run, const OutputTable& outputs) {
            require_graph_network(run);
            return check_colouring(run, wholes_of<u32>(outputs, "colour"), std::numeric_limits<u32>::max());
          }};
}

}  // namespace

ProtocolFamily family() {
  return {{election(), independent_set(), proper_colouring()}, {CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)}};
}

}  // namespace congest::symmetry
