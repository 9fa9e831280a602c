// Sets of edges that share no end.
#include "protocols/family.hpp"
#include "protocols/matchings/checkers.hpp"

namespace congest::matchings {

#define CONGEST_PROTOCOLS(X) \
  X(matching)                \
  X(weighted_matching)
CONGEST_PROTOCOLS(CONGEST_DECLARE_PROTOCOL)

namespace {

template <Verdict (*check_mates)(const Finished&, const std::vector<Port>&)>
Verdict check(const Finished& run, const OutputTable& outputs) {
  require_graph_network(run);
  return check_mates(run, wholes_of<Port>(outputs, "mate"));
}

ProblemEntry maximal() {
  return {.name = "matching",
          .summary = "a maximal matching",
          .outputs = {OutputColumn::port("mate").checked()},
          .fields = {{"size"}},
          .check = check<check_maximal_matching>};
}

ProblemEntry heavy() {
  return {.name = "weighted_matching",
          .summary = "a matching that is heavy by the edge weights",
          .outputs = {OutputColumn::port("mate").checked()},
          .fields = {{"weight"}, {"size", ResultField::Use::table}},
          .check = check<check_weighted_matching>};
}

}  // namespace

ProtocolFamily family() { return {{maximal(), heavy()}, {CONGEST_PROTOCOLS(CONGEST_MAKE_PROTOCOL)}}; }

}  // namespace congest::matchings
