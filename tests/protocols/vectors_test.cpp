#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Vector {
  const char* protocol;
  Instance instance;
  ParamValues params;
  std::vector<u32> cover;
  double dual;
  double iterations;
};

TEST_CASE("the baselines match their test vectors", "[cover]") {
  const Instance g = graph_g();
  const Instance h = hypergraph_h();
  const std::vector<Vector> vectors{{"kmw", h, {{"kp", "4"}, {"kd", "2"}}, {0, 1, 4}, 8.453525, 66},
                                    {"kmw", h, {{"epsilon", "1"}}, {0, 1, 4, 5}, 9.695323, 262'800},
                                    {"kmw16", unweighted(g), {{"k", "2"}}, {0, 1, 2, 3, 4, 5}, 95.0 / 33, 2},
                                    {"geometric", h, {}, {0, 1, 4}, 7.375951, 14},
                                    {"beks19", h, {{"alpha", "2"}}, {0, 1, 4}, 7.5, 4},
                                    {"kvy", h, {}, {0, 1, 4}, 8, 2},
                                    {"kvy", h, {{"arithmetic", "exact"}}, {0, 1, 4}, 8, 2},
                                    {"bcs", g, {{"c", "1"}}, {0, 1, 2, 4}, 10.5, 2},
                                    {"bcs", g, {}, {0, 1, 2, 4}, 10.4, 4},
                                    {"astrand_suomela", g, {}, {0, 1, 2, 4}, 32.0 / 3, 1},
                                    {"astrand_suomela_sets", h, {}, {0, 1, 4}, 8, 7},
                                    {"egm", unweighted(h), {}, {0, 1, 5}, 12.0 / 7, 32},
                                    {"beks18", g, {}, {0, 1, 2, 4}, 83.0 / 8, 2}};
  for (const Vector& vector : vectors) {
    CAPTURE(vector.protocol, vector.dual);
    const RunResult result = run_named(vector.protocol, vector.instance, vector.params, Policy::local);
    CHECK(solution(result) == vector.cover);
    CHECK(field(result, "lower_bound") == Approx(vector.dual).epsilon(0).margin(1e-6));
    CHECK(field(result, "iterations") == vector.iterations);
  }
}

TEST_CASE("mwhvc matches its test vectors", "[cover]") {
  const char* arithmetic = GENERATE("fast", "exact");
  const auto on = [&](const Instance& instance, const char* epsilon, const char* alpha) {
    return run_named("mwhvc", instance, {{"epsilon", epsilon}, {"alpha", alpha}, {"arithmetic", arithmetic}});
  };
  for (const auto& [epsilon, alpha, dual, rounds, messages] :
       {std::tuple{"0.5", "paper", 7.418387, 36U, 213U},
        {"0.5", "2", 50.0 / 7, 36U, 213U},
        {"0.5", "refined", 50.0 / 7, 36U, 213U},
        {"0.1", "paper", 7.862536, 164U, 965U},
        {"1", "4", 6.25, 24U, 123U}}) {
    const RunResult result = on(hypergraph_h(), epsilon, alpha);
    CHECK(solution(result) == std::vector<u32>{0, 1, 4});
    CHECK(field(result, "lower_bound") == Approx(dual).epsilon(0).margin(1e-6));
    CHECK(std::pair(result.rounds, result.tally.messages) == std::pair<u64, u64>(rounds, messages));
  }
  const Instance clique = generate_instance("complete", {{"vertices", "5"}}, 1);
  CHECK(on(clique, "1", "paper").rounds == 8);
  CHECK(on(clique, "0.1", "paper").rounds == 80);
  CHECK(solution(on(clique, "1", "paper")).size() == 5);
}

TEST_CASE("kmw keeps its schedule, and is silent in most of it", "[cover]") {
  struct Steps : Observer {
    void begin_run(const Plan& /*plan*/, const Program& /*program*/, const Network& /*network*/,
                   u32 /*lanes*/) override {}
    void see_block(u32 /*lane*/, const BlockEvents& /*events*/) override {}
    void end_round(Round round, const Tally& tally) override {
      active += round % 2 == 1 && tally.messages != 0 ? 1 : 0;
    }
    u64 active = 0;
  };
  for (const auto& [params, active] :
       {std::pair<ParamValues, u64>{{{"kp", "4"}, {"kd", "2"}}, 15}, {{{"epsilon", "1"}}, 2066}}) {
    Steps steps;
    run(builtins().at("kmw"), hypergraph_h(), {.params = params, .observer = &steps});
    CHECK(steps.active == active + 1);  // The closing rounds have an odd one too.
  }
  CHECK(run_named("kmw", make_instance({1, 100}, {{0, 1}}), {{"epsilon", "1"}}).rounds == 174'800);
  CHECK(run_named("kmw", make_instance({1, 1'000'000}, {{0, 1}}), {{"epsilon", "1"}}).rounds == 518'546);
  CHECK(run_named("kmw", make_instance({1, 1, 10'000}, {{0, 1, 2}}), {{"epsilon", "1"}}).rounds == 2'097'362);
}

TEST_CASE("kmw without parameters stays affordable", "[cover]") {
  const auto settled = [](const Instance& instance) {
    const Shape shape = measure(instance);
    return Run(builtins().at("kmw"), instance, shape, {}).plan();
  };
  CHECK(settled(hypergraph_h()).params.at("epsilon") == "0.5");
  const Plan large =
      settled(generate_instance("random_hypergraph", {{"vertices", "2000"}, {"rank", "10"}}, 1));
  CHECK_FALSE(large.params.contains("epsilon"));
  CHECK(large.expected_messages == Approx(2.7e7).margin(3e6));
}

TEST_CASE("Åstrand–Suomela keep their schedules, and outgrow the budget honestly", "[cover]") {
  // On G: Δ = 3, and labels of 33 bits take cv = 4 steps. On H: D = 6, and colours of 130 bits take 5.
  CHECK(run_named("astrand_suomela", graph_g(), {}, Policy::local).rounds == 8 * 3 + 4 + 7);
  CHECK(run_named("astrand_suomela_sets", hypergraph_h(), {}, Policy::local).rounds ==
        u64{7} * (8 * 6 + 2 * 5 + 20));
  for (const char* name : {"astrand_suomela", "astrand_suomela_sets"}) {
    const Instance clique = generate_instance("complete", {{"vertices", "8"}}, 1);
    CHECK(run_named(name, clique).status == Status::budget_exceeded);
    const RunResult charged = run_named(name, clique, {}, Policy::split);
    CHECK(charged.status == Status::ok);
    CHECK(charged.rounds > charged.logical_rounds);
    CHECK_HAS(error_of([&] {
                run_named(name, generate_instance("star", {{"vertices", "5000"}}, 1));
              }),
              "too large to compute");
  }
}

// The bounds are the formulas of docs/protocols.md, worked out apart from the code.
TEST_CASE("every cover protocol's counts and bound are pinned", "[cover]") {
  struct Pin {
    const char* protocol;
    Instance instance;
    ParamValues params;
    std::array<u64, 4> rounds_messages_bits_longest;
    std::optional<double> bound;
  };
  const Instance g = graph_g();
  const Instance h = hypergraph_h();
  const std::vector<Pin> pins{{"mwhvc", h, {}, {36, 213, 363, 6}, 208},
                              {"geometric", h, {}, {28, 21, 21, 1}, 44},
                              {"kvy", h, {}, {8, 55, 429, 12}, 84},
                              {"beks19", h, {}, {16, 136, 418, 6}, 116},
                              {"egm", unweighted(h), {}, {128, 984, 2424, 4}, 32'732},
                              {"kmw", h, {{"kp", "4"}, {"kd", "2"}}, {134, 312, 8946, 64}, 134},
                              {"astrand_suomela_sets", h, {}, {546, 137, 5119, 130}, 546},
                              {"bcs", g, {}, {13, 125, 227, 5}, 46},
                              {"beks18", g, {}, {7, 83, 227, 4}, 100},
                              {"ky", g, {}, {49, 104, 500, 5}, {}},
                              {"kmw16", unweighted(g), {}, {9, 64, 112, 2}, 9},
                              {"astrand_suomela", g, {}, {35, 135, 843, 33}, 35}};
  for (const Pin& pin : pins) {
    CAPTURE(pin.protocol);
    const RunResult result = run_named(pin.protocol, pin.instance, pin.params, Policy::local);
    CHECK(std::array{result.rounds, result.tally.messages, result.tally.bits, result.tally.longest} ==
          pin.rounds_messages_bits_longest);
    CHECK(result.verdict.value_or(Verdict{}).number("round_bound") == pin.bound);
  }
}

TEST_CASE("a lower bound is never above the optimum", "[cover]") {
  for (u32 vertices = 2; vertices < 60; ++vertices) {
    for (const char* name : {"kvy", "mwhvc", "beks19", "geometric"}) {
      const RunResult result = run_named(name, generate_instance("star", {{"vertices", cat(vertices)}}, 1));
      CHECK(field(result, "lower_bound") <= 1);
      CHECK(field(result, "ratio") >= field(result, "weight"));
    }
  }
  CHECK(field(run_named("kvy", generate_instance("star", {{"vertices", "12"}}, 1)), "lower_bound") == 1);
  // The nearest double to this weight is 1 above it.
  constexpr Weight heavy = (Weight{1} << 59) - 1;
  for (const char* arithmetic : {"fast", "exact"})
    CHECK(field(run_named("kvy", make_instance({heavy}, {{0}}), {{"arithmetic", arithmetic}}),
                "lower_bound") < 0x1p59);
}

TEST_CASE("a protocol says why it does not fit", "[cover]") {
  CHECK_HAS(error_of([] { run_named("bcs", hypergraph_h()); }), "hyperedge 1 has 3 vertices");
  CHECK_HAS(error_of([] { run_named("ky", make_instance({1, 1}, {{0, 1}, {1}})); }), "vertex 2 has a loop");
  CHECK_HAS(error_of([] {
              run_named("luby", make_instance({1, 1}, {{0, 1}, {1, 0}}));
            }),
            "repeats an earlier one");
  CHECK_HAS(error_of([] { run_named("egm", hypergraph_h()); }), "needs unit weights");
  CHECK_HAS(error_of([] { run_named("cole_vishkin", graph_g()); }), "ring or a forest");
}

}  // namespace
}  // namespace congest::test
