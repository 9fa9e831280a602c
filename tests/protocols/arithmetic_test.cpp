// `arithmetic: fast` must give the counts and the cover of `exact`.
#include "protocols/cover/parts/power_sum.hpp"
#include "protocols/cover/parts/residue.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Variant {
  const char* protocol;
  ParamValues params;
};

const std::vector<Variant> variants{{"mwhvc", {}},
                                    {"mwhvc", {{"alpha", "local"}}},
                                    {"mwhvc", {{"alpha", "2"}}},
                                    {"mwhvc", {{"alpha", "1.1"}}},
                                    {"geometric", {}},
                                    {"geometric", {{"start", "least"}}},
                                    {"geometric", {{"start", "local"}}},
                                    {"beks19", {}},
                                    {"beks19", {{"alpha", "3"}, {"kappa", "0.5"}}},
                                    {"egm", {}}};

/// Returns the fast run.
RunResult check_against_exact(const Variant& variant, const Instance& instance, const std::string& epsilon) {
  ParamValues params = variant.params;
  params["epsilon"] = epsilon;
  RunResult fast = run_named(variant.protocol, instance, params, Policy::local);
  params["arithmetic"] = "exact";
  const RunResult exact = run_named(variant.protocol, instance, params, Policy::local);
  CAPTURE(variant.protocol, epsilon, fast.error);
  REQUIRE(fast.status == Status::ok);
  REQUIRE(std::tuple(fast.rounds, fast.tally.messages, fast.tally.bits, solution(fast)) ==
          std::tuple(exact.rounds, exact.tally.messages, exact.tally.bits, solution(exact)));
  REQUIRE(field(fast, "lower_bound") == Approx(field(exact, "lower_bound")).epsilon(1e-11));
  return fast;
}

bool is_weighted(const Variant& variant) { return builtins().at(variant.protocol).needs.empty(); }

TEST_CASE("small instances, full of ties, need no second attempt", "[arithmetic]") {
  const Variant variant = GENERATE(from_range(variants));
  for (u64 seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Instance instance = small_instance(seed, false);
    const char* epsilon = std::array{"1", "0.5", "0.25", "0.1", "0.3"}.at(seed % 5);
    CHECK(check_against_exact(variant, is_weighted(variant) ? instance : unweighted(instance), epsilon)
              .plan.started_over.empty());
  }
}

TEST_CASE("weights that are nearly equal are told apart", "[arithmetic]") {
  const Variant variant = GENERATE(filter(is_weighted, from_range(variants)));
  u64 second_attempts = 0;
  for (u64 seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Instance instance = small_instance(seed, false);
    Random random(seed, "near");
    const Weight base = Decimal{1, static_cast<int>(9 + seed % 10)}.whole().value_or(0) - 6;
    for (Weight& weight : instance.graph.weights) weight = base + random.below(7U);
    if (!check_against_exact(variant, instance, seed % 3 == 0 ? "1" : "0.5").plan.started_over.empty())
      ++second_attempts;
  }
  // geometric settles its close calls on the spot.
  CHECK((second_attempts > 0) == (std::string(variant.protocol) != "geometric"));
  const Instance pair = make_instance({1'000'000'000'000, 1'000'000'000'001}, {{0, 1}});
  CHECK(solution(run_named("mwhvc", pair, {{"epsilon", "1"}})) == std::vector<u32>{0});
}

TEST_CASE("the two agree over wide ranges of the degree, epsilon and the weights", "[arithmetic]") {
  const Variant variant = GENERATE(from_range(variants));
  const bool is_quick_in_epsilon = std::string(variant.protocol) == "beks19";
  for (u64 seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed, "wide");
    // The work grows with the degree over epsilon, so a large one comes with a small other.
    const u32 degree = 2U << seed % (is_weighted(variant) ? 12 : 8);
    const u32 most_digits = is_quick_in_epsilon ? 17 : degree <= 16 && is_weighted(variant) ? 2 : 1;
    const u32 digits = degree > 256 && !is_quick_in_epsilon ? 0 : random.below(most_digits + 1);
    const std::string epsilon = digits == 0 ? "1" : cat(1 + random.below(9U), "e-", digits);
    Instance instance =
        seed % 3 == 0
            ? generate_instance("sunflower", {{"petals", cat(degree)}, {"core", cat(1 + seed % 2)}}, seed)
            : generate_instance(
                  "bounded_hypergraph",
                  {{"vertices", "12"}, {"rank", cat(2 + seed % 2)}, {"max_degree", cat(degree)}}, seed);
    if (is_weighted(variant))
      assign_weights(instance, seed % 2 == 0 ? "log_uniform" : "geometric",
                     {{"max", cat("1e", random.below(19U))}}, seed);
    check_against_exact(variant, instance, epsilon);
  }
}

TEST_CASE("long sums, long runs and small residuals give the right counts", "[arithmetic]") {
  const auto rounds = [](const Instance& instance, const char* protocol, const char* epsilon) {
    const RunResult result = run_named(protocol, instance, {{"epsilon", epsilon}});
    CHECK(result.error + result.plan.started_over == "");
    return result.rounds;
  };
  CHECK(rounds(generate_instance("star", {{"vertices", "1000001"}}, 1), "mwhvc", "1") == 8);
  CHECK(rounds(make_instance({1, 1}, {{0, 1}}), "mwhvc", "1.6e-6") == 5'000'000);
  Instance random = generate_instance("random_hypergraph", {}, 5);
  assign_weights(random, "log_uniform", {}, 5);
  CHECK(rounds(random, "beks19", "1e-5") == 112);
  // 2⌈ln 1000 / ln(1 + ε/2)⌉, where rationals would be too large to hold.
  const Instance pair = make_instance({1000, 1000}, {{0, 1}});
  CHECK(rounds(pair, "geometric", "1e-10") == 276'310'211'168);
  CHECK(rounds(pair, "geometric", "1e-17") == 2'763'102'111'592'854'828);
  CHECK_HAS(run_named("geometric", pair, {{"epsilon", "1e-10"}, {"arithmetic", "exact"}}).error,
            "past the limit of 2^28");
  CHECK_HAS(run_named("geometric", pair, {{"epsilon", "1e-18"}}).error, "a larger epsilon");
}

TEST_CASE("a near tie is seen in epsilon, in alpha, and at a multiple of the prime", "[arithmetic]") {
  const Instance ring = generate_instance("ring", {{"vertices", "4"}}, 1);
  for (const Variant& variant : variants)
    for (const char* epsilon : {"0.49999999999999999999", "0.50000000000000000001"})
      check_against_exact(variant, ring, epsilon);
  const Instance path = make_instance({2, 1}, {{0, 1}, {0}});
  for (const char* alpha : {"1.99999999999999999999", "2", "2.00000000000000000001"})
    check_against_exact({"mwhvc", {{"alpha", alpha}}}, path, "0.1");
  const Instance near = make_instance({heaviest_weight - 1, heaviest_weight / 2}, {{0, 1}});
  check_against_exact({"mwhvc", {{"alpha", "2"}}}, near, cat(cover::Residue::prime, "e-19"));
}

TEST_CASE("a second attempt is announced, and its trace has each round once", "[arithmetic]") {
  const TemporaryFolder folder;
  const std::string command =
      "congest run --json --generator ring:vertices=20000 --weights uniform:min=999999999999999994,max=1e18 "
      "--param epsilon=1 ";
  const Shell fast = shell(command + "--threads 3 --trace t", folder / "");
  CHECK_HAS(fast.err, "redone in rationals");
  const Json record = fast.records().at(0);
  CHECK_HAS(record["started_over"].get<std::string>(), "round 7, server ");
  CHECK(record["messages"] == shell(command + "--param arithmetic=exact").records().at(0)["messages"]);
  CHECK(shell("congest replay t --messages | wc -l", folder / "").out == record["messages"].dump() + '\n');
  CHECK(shell("congest replay t --verify --threads 1", folder / "").status == 0);
}

TEST_CASE("residues compute as rationals do", "[arithmetic]") {
  using cover::Residue;
  Random random(1);
  for (int turn = 0; turn < 300; ++turn) {
    const u64 one = random.next() >> random.below(64U);
    const u64 other = random.next() >> random.below(64U);
    const u64 divisor = 1 + random.below(u64{1} << random.below(40U));
    const u64 times = random.below(600U);
    const Rational exact = (Rational(one) * other + one - other) / divisor / power(2, times);
    const Residue residue =
        halved(divided(Residue(one) * Residue(other) + Residue(one) - Residue(other), divisor), times);
    REQUIRE(residue == Residue(exact));
    REQUIRE_FALSE(residue == Residue(exact + power(fraction(1, 2), 200)));
  }
}

TEST_CASE("a sum of powers is compared exactly", "[arithmetic]") {
  const Rational base = fraction(1001, 1000);
  const Rational sum = 3 * power(base, 700) + power(base, 5);
  const Rational hair = power(fraction(1, 2), GENERATE(10U, 400U, 9000U));
  CHECK(cover::power_sum_reaches(base, {{700, 3}, {5, 1}}, sum));
  CHECK(cover::power_sum_reaches(base, {{700, 3}, {5, 1}}, sum - hair));
  CHECK_FALSE(cover::power_sum_reaches(base, {{700, 3}, {5, 1}}, sum + hair));
}

/// The rounds and the cover of uniform growth from a local start, worked out in one place.
std::pair<Round, std::vector<u32>> grown_centrally(const Hypergraph& graph, const Rational& epsilon,
                                                   u32 rank) {
  const std::vector<u32> degree = graph.degrees();
  std::map<u32, Rational> live;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    for (const u32 vertex : graph.members(edge))
      if (const Rational price = fraction(graph.weights[vertex], degree[vertex]);
          !live.contains(edge) || price < live[edge])
        live[edge] = price;
  std::vector<Rational> frozen(graph.vertices());
  std::set<u32> cover;
  Round rounds = live.empty() ? 0 : 2;
  for (const Rational growth = 1 + epsilon / rank; !live.empty(); rounds += 2) {
    std::map<u32, Rational> load;
    for (const auto& [edge, dual] : live)
      for (const u32 vertex : graph.members(edge)) load[vertex] += dual;
    for (const auto& [vertex, sum] : load)
      if ((frozen[vertex] + sum) * growth >= graph.weights[vertex]) cover.insert(vertex);
    for (const auto& [edge, dual] : std::exchange(live, {})) {
      if (std::ranges::none_of(graph.members(edge), [&](u32 vertex) { return cover.contains(vertex); })) {
        live[edge] = dual * growth;
      } else {
        for (const u32 vertex : graph.members(edge)) frozen[vertex] += dual;
      }
    }
  }
  return {rounds, {cover.begin(), cover.end()}};
}

TEST_CASE("geometric from a local start does what a central run does", "[arithmetic]") {
  for (u64 seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Instance instance =
        seed < 280 ? small_instance(seed, false) : generate_instance("random_hypergraph", {}, seed);
    if (seed >= 280) assign_weights(instance, "log_uniform", {{"max", "1e12"}}, seed);
    const char* epsilon = std::array{"1", "1/2", "1/3", "2/3"}.at(seed % 4);
    const RunResult result = run_named("geometric", instance, {{"start", "local"}, {"epsilon", epsilon}});
    REQUIRE(std::pair(result.rounds, solution(result)) ==
            grown_centrally(instance.graph, Rational(epsilon), std::max(measure(instance).rank, 1U)));
  }
}

}  // namespace
}  // namespace congest::test
