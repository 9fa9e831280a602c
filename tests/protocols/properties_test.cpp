#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Contender {
  const char* protocol;
  ParamValues params;
};

std::string epsilon_for(u64 seed) { return std::array{"1", "0.5", "0.25", "0.1", "0.3"}.at(seed % 5); }

TEST_CASE("every cover protocol keeps its guarantee and its bound", "[cover]") {
  const Contender variant = GENERATE(values<Contender>({{"mwhvc", {}},
                                                        {"mwhvc", {{"alpha", "local"}}},
                                                        {"mwhvc", {{"alpha", "refined"}}},
                                                        {"mwhvc", {{"alpha", "1.1"}}},
                                                        {"kmw", {{"kp", "12"}, {"kd", "4"}}},
                                                        {"kmw", {{"kp", "1"}, {"kd", "1"}}},
                                                        {"geometric", {}},
                                                        {"geometric", {{"start", "least"}}},
                                                        {"geometric", {{"start", "local"}}},
                                                        {"kvy", {}},
                                                        {"kvy", {{"P", "1"}}},
                                                        {"kvy", {{"arithmetic", "exact"}}},
                                                        {"beks19", {}},
                                                        {"beks19", {{"kappa", "0.5"}, {"alpha", "3"}}},
                                                        {"egm", {}},
                                                        {"bcs", {}},
                                                        {"bcs", {{"c", "1"}}},
                                                        {"beks18", {}},
                                                        {"beks18", {{"gamma", "0.2"}, {"c", "1"}}},
                                                        {"ky", {}},
                                                        {"kmw16", {}},
                                                        {"kmw16", {{"k", "1"}}},
                                                        {"astrand_suomela", {}},
                                                        {"astrand_suomela_sets", {}}}));
  const ProtocolEntry& protocol = builtins().at(variant.protocol);
  for (u64 seed = 0; seed < 300; ++seed) {
    CAPTURE(variant.protocol, seed);
    Instance instance = small_instance(seed, protocol.network == NetworkKind::graph);
    if (!protocol.needs.empty()) instance = unweighted(instance);
    ParamValues params = variant.params;
    const bool has_epsilon = find_param(protocol.params, "epsilon") != nullptr && protocol.name != "kmw";
    if (has_epsilon) params["epsilon"] = epsilon_for(seed);
    const RunResult result =
        run(protocol, instance,
            {.params = params, .bandwidth = {.policy = Policy::local}, .seed = seed, .strict = true});
    REQUIRE(result.error.empty());
    const auto optimum = static_cast<double>(brute_force_optimum(instance.graph));
    REQUIRE(field(result, "weight") <= field(result, "guarantee") * optimum);
    REQUIRE(field(result, "lower_bound") <= optimum);
    const u32 rank = protocol.network == NetworkKind::graph ? 2 : std::max(measure(instance).rank, 1U);
    if (has_epsilon) REQUIRE(field(result, "guarantee") == Approx(rank + std::stod(params["epsilon"])));
    if (instance.graph.hyperedges() == 0) REQUIRE(result.rounds + solution(result).size() == 0);
    if (protocol.name == "ky") continue;
    REQUIRE(field(result, "iterations") <= field(result, "iteration_bound"));
    REQUIRE(static_cast<double>(result.rounds) <= field(result, "round_bound"));
  }
}

TEST_CASE("kmw with epsilon is within f + epsilon", "[cover]") {
  for (u64 seed = 0; seed < 30; ++seed) {
    const Instance instance = small_instance(seed, false);
    const RunResult result = run_named("kmw", instance, {{"epsilon", "1"}});
    CHECK(field(result, "guarantee") <= std::max(measure(instance).rank, 1U) + 1);
    CHECK(field(result, "weight") <=
          field(result, "guarantee") * static_cast<double>(brute_force_optimum(instance.graph)));
  }
}

TEST_CASE("weights up to the limit are handled", "[cover]") {
  Instance instance = generate_instance("gnp", {{"vertices", "30"}}, 1);
  assign_weights(instance, "geometric", {{"max", "1e18"}}, 1);
  for (const char* name : {"mwhvc", "geometric", "kvy", "beks19", "bcs", "beks18", "ky"})
    CHECK(run_named(name, instance).error.empty());
}

TEST_CASE("with start: least, the unit of weight costs geometric nothing", "[cover]") {
  const auto rounds = [](const char* weight, ParamValues params) {
    Instance instance = generate_instance("random_hypergraph", {}, 1);
    assign_weights(instance, "uniform", {{"min", weight}, {"max", weight}}, 1);
    return run_named("geometric", instance, std::move(params)).rounds;
  };
  CHECK(rounds("1e6", {{"start", "least"}}) == rounds("1", {}));
  CHECK(rounds("1e6", {}) > rounds("1", {}) + 170);
  // The least weight that counts is 4: from 4/2, five growths of 5/4 pass 4/5 of 7.
  const RunResult result =
      run_named("geometric", make_instance({0, 4, 7, 9}, {{0, 1}, {2, 3}, {0, 3}}), {{"start", "least"}});
  CHECK(result.rounds == 2 + 2 * 6);
  CHECK(result.plan.facts_used.contains(Fact::least_weight));
}

TEST_CASE("alpha: local tells no node the maximum degree", "[cover]") {
  CHECK(run_named("mwhvc", hypergraph_h()).plan.facts_used.contains(Fact::max_degree));
  CHECK_FALSE(
      run_named("mwhvc", hypergraph_h(), {{"alpha", "local"}}).plan.facts_used.contains(Fact::max_degree));
}

}  // namespace
}  // namespace congest::test
