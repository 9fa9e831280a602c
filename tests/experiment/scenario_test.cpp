#include "sim/experiment/scenario/experiment.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

Experiment read(const std::string& text, Overrides overrides = {}) {
  return {parse_yaml(text, "s.yaml"), std::move(overrides), builtins()};
}

std::string on_ring(const std::string& rest) { return "network: {generator: ring}\n" + rest; }

TEST_CASE("a bad scenario is refused with its line and the cause", "[scenario]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {on_ring("sed: 1"), "s.yaml:2: unknown key 'sed'; did you mean 'seed'?"},
      {on_ring("protocols:\n  - kvy\n  - mwhcv"),
       "s.yaml:4: unknown protocol 'mwhcv'; did you mean 'mwhvc'?"},
      {on_ring("protocols:\n  - kvy:\n      epsilom: 1"),
       "s.yaml:4: unknown kvy parameter 'epsilom'; did you mean 'epsilon'?"},
      {on_ring("protocols:\n  - kvy:\n    epsilon: 1"), "s.yaml:3: a protocol is a name"},
      {on_ring("seed: 1\nseed: 2"), "s.yaml:3: duplicate key 'seed'; the first is at s.yaml:2"},
      {on_ring("protocols: [{mwhvc: {epsilon: 1.5}}]"), "s.yaml:2: epsilon must be a number in"},
      {on_ring("protocols: [{mwhvc: {epsilon: 0}}]"), "epsilon must be"},
      {on_ring("protocols: [{mwhvc: {alpha: 1}}]"), "alpha must be paper, refined, local or a number in (1,"},
      {on_ring("protocols: [kvy, kvy]"), "listed twice"},
      {on_ring("seed: 1.5"), "seed must be an integer"},
      {on_ring("seed:"), "s.yaml:2: seed needs a single value"},
      {on_ring("bandwidth: {bits: 0}"), "bits must be auto or an integer"},
      {on_ring("bandwidth: {bits: 8, log_factor: 2}"), "not both"},
      {on_ring("version: 2\nnew_key: 1"), "needs a newer congest"},
      {on_ring("---\nseed: 1"), "a second YAML document"},
      {on_ring("seed: [1"), "bad YAML"},
      {on_ring("title: \"My study\nprotocols: [kvy]\nseed: 7"),
       "s.yaml:2: bad YAML: the quote \" that opens here is not closed"},
      {on_ring("title: 'It''s\n"), "s.yaml:2: bad YAML: the quote '"},
      {on_ring("title: &t \"ends in \\\""), "is not closed"},
      {on_ring("title: \"My study\nseed: 7 # as in \"# Two\""), "is not closed"},
      {on_ring("\"seed: 7"), "is not closed"},
      {on_ring("sweep:\n  network.generator.vertces: [3]"), "s.yaml:3: unknown ring parameter 'vertces'"},
      {on_ring("sweep:\n  network.generator.vertices:\n  - 3\n  - 2"), "s.yaml:5: vertices must be"},
      {on_ring("sweep: {seed: {from: 1, to: 5, step: 0}}"), "never gets"},
      {on_ring("sweep: {seed: [10, 1e1]}"), "listed twice"},
      {on_ring("sweep: {protocols.kvy.P: [1]}"), "not among"},
      {"network:\n  file: absent.txt", "s.yaml:2: there is no file absent.txt"},
      {"seed: 1", "there is no network"},
      {"a: &a [*a]", "alias"},
      {"a: " + std::string(100, '[') + std::string(100, ']'), "nested deeper"},
      {"a: &a [1,1,1,1,1,1,1,1,1,1,1,1]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\nc: &c "
       "[*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\n"
       "d: &d [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]\ne: [*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d,*d]",
       "limit"},
      {",", "bad YAML"}};
  for (const auto& [text, expected] : cases) CHECK_HAS(error_of([&, text = text] { read(text); }), expected);
}

TEST_CASE("numbers mean what they look like", "[scenario]") {
  const Scenario scenario =
      read("network:\n\tgenerator:\n\t\tname: ring\n\t\tvertices: 1e6\nseed: 010\n").point(0).scenario;
  CHECK(scenario.seed == 10);
  CHECK(scenario.network.generator.value_or(Choice{}).params.at("vertices") == "1000000");
}

TEST_CASE("quotes that are closed keep their text", "[scenario]") {
  for (const auto& [written, meant] : {std::pair{"'It''s'", "It's"},
                                       {"\"a \\\" b\\\\\"", "a \" b\\"},
                                       {"5\" disks", "5\" disks"},
                                       {"\"two\n  lines: ε\"", "two lines: ε"},
                                       {">\n  \"folded", "\"folded"}})
    CHECK(read(on_ring(cat("# ε\ntitle: ", written))).point(0).scenario.title == meant);
}

TEST_CASE("a sweep makes every combination", "[scenario]") {
  const Experiment experiment =
      read(on_ring(R"(protocols: [kvy, luby, {mwhvc: {alpha: 2}}, {mwhvc: {alpha: 3}}]
repeat: 2
sweep:
  network.generator.vertices: {from: 10, to: 1e3, factor: 10}
  protocols.*.epsilon: [{from: 0.1, to: 0.3, step: 0.1}, 1])"));
  CHECK(experiment.runs() == u64{3} * 4 * 2 * 4);
  const Point point = experiment.point(6);
  CHECK(point.values ==
        decltype(point.values){{"network.generator.vertices", "100"}, {"protocols.*.epsilon", "0.3"}});
  CHECK(point.scenario.protocols[1].params.empty());
  CHECK(point.scenario.protocols[3] ==
        Choice{"mwhvc", {{"alpha", "3"}, {"epsilon", "0.3"}}, "mwhvc alpha=3"});
  CHECK(point.seed(0) != point.seed(1));
  CHECK(point.seed(0) != experiment.point(2).seed(0));
  CHECK(point.seed(1) == experiment.point(7).seed(1));
  CHECK(point.seed(1) ==
        read(on_ring("repeat: 9\nsweep: {network.generator.vertices: [7, 8, 1e2]}")).point(2).seed(1));
}

TEST_CASE("flags override the scenario, and its sweep", "[scenario]") {
  Setting epsilon = Setting::scalar("0.25", "--param");
  epsilon.key = "epsilon";
  const Experiment experiment = read(
      on_ring("protocols: [kvy, {mwhvc: {alpha: 2, epsilon: 1}}]\nbandwidth: 9\nsweep: {seed: [1, 2], "
              "protocols.mwhvc.epsilon: [1, 0.5]}"),
      {{{"seed", Setting::scalar("5", "--seed")}, {"bandwidth.policy", Setting::scalar("split", "--policy")}},
       {"mwhvc"},
       {epsilon}});
  CHECK(experiment.runs() == 1);
  const Scenario scenario = experiment.point(0).scenario;
  CHECK(std::tuple(scenario.seed, scenario.bandwidth.bits, scenario.bandwidth.policy) ==
        std::tuple(5, 9, Policy::split));
  CHECK(scenario.protocols[0].params == ParamValues{{"alpha", "2"}, {"epsilon", "0.25"}});
}

}  // namespace
}  // namespace congest::test
