// The invariants of the paper, checked in every iteration on what a trace shows.
#include "sim/trace/reader.hpp"
#include "sim/trace/recorder.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

constexpr u32 deal_column = 0;
constexpr u32 dual_column = 1;

void check_packing(const TraceReader& trace, double beta) {
  const Hypergraph& graph = trace.instance().graph;
  const Hypergraph edges_at = transpose(graph);
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) {
    double deals = 0;
    double load = 0;
    for (const u32 edge : edges_at.members(vertex)) {
      const NodeId client = graph.vertices() + edge;
      if (!trace.has_halted(client)) deals += trace.value(client, deal_column);
      load += trace.value(client, dual_column);
    }
    const double weight = static_cast<double>(graph.weights[vertex]) * (1 + 1e-9);
    REQUIRE(deals <= beta * weight);
    REQUIRE(load <= weight);
  }
}

TEST_CASE("mwhvc keeps the paper's invariants in every iteration", "[cover]") {
  const TemporaryFolder folder;
  const char* rule = GENERATE("paper", "1.5", "4");
  for (u64 seed = 0; seed < 150; ++seed) {
    CAPTURE(rule, seed);
    const Instance instance = small_instance(seed, false);
    const Shape shape = measure(instance);
    Recorder recorder(folder / "trace", {.network = NetworkKind::incidence}, instance);
    const RunResult result =
        run(builtins().at("mwhvc"), instance, {.params = {{"alpha", rule}}, .observer = &recorder});
    recorder.close("{}");
    const double alpha = field(result, "alpha");
    const double beta = 0.5 / (std::max(shape.rank, 1U) + 0.5);
    const double most_raises = std::log(std::max(shape.max_degree, 1U)) / std::log(alpha) + 1e-9;

    TraceReader trace(folder / "trace");
    std::map<std::pair<std::string, NodeId>, std::set<Round>> said;
    while (const TracedRound* round = trace.next()) {
      if (round->number > 2) REQUIRE(round->tally.longest <= 2);
      if (round->number % 4 == 2) check_packing(trace, beta);
      for (const TracedMessage& message : round->messages)
        said[{trace.header().kinds[message.kind].name, message.from}].insert(round->number);
    }
    for (const auto& [who, rounds] : said) {
      if (who.first == "MULTIPLIED") REQUIRE(static_cast<double>(rounds.size()) <= most_raises);
      if (who.first == "STUCK") REQUIRE(static_cast<double>(rounds.size()) <= alpha / beta);
    }
    REQUIRE(result.rounds % 4 == 0);
    REQUIRE(field(result, "iterations") <= most_raises + shape.rank * alpha / beta + 1);
    REQUIRE(field(result, "weight") <= (shape.rank + 0.5) * field(result, "lower_bound") * (1 + 1e-9));
  }
}

}  // namespace
}  // namespace congest::test
