// The engine against a plain reading of the model, on nodes that act at random.
#include "tests/engine/actor.hpp"

namespace congest::test {
namespace {

std::string text_of(const Counts& counts) {
  Hash memory;
  for (const u64 word : counts.memory) memory.add(word);
  const SideCounts& side = counts.side;
  std::string text =
      cat(counts.rounds, " rounds, ", counts.tally.messages, " messages, ", counts.tally.bits, " bits, ",
          side.lost, " lost, ", side.delayed, " delayed, ", side.crashed, " crashed, awake ",
          side.awake_rounds, ", memory ", memory.value(), ' ', counts.error);
  for (const auto& [name, rounds, messages, bits] : counts.phases)
    text += cat("\n", name, ": ", rounds, ' ', messages, ' ', bits);
  return text;
}

void check_agreement(const EngineAnswer& answer, const Counts& expected) {
  CAPTURE(text_of(answer.counts), text_of(expected));
  CHECK((answer.refusal + answer.warning).empty());
  CHECK(expected.tally.messages > 20);
  CHECK(answer.counts == expected);
}

const char* family_for(NetworkKind network, u64 choice) {
  return std::array{"gnp", network == NetworkKind::graph ? "preferential_attachment" : "power_law_hypergraph",
                    "star"}
      .at(choice % 3);
}

void measure_all(World& world) {
  world.options.measures = {true, true, std::vector<bool>(world.nodes())};
  for (NodeId node = 0; node < world.nodes(); node += 3) (*world.options.measures.cut)[node] = true;
}

TEST_CASE("the engine agrees with a plain loop, in sparse and dense rounds", "[engine][threads]") {
  const u64 activity = GENERATE(1U, 6U, 20U, 100U);
  const NetworkKind network = GENERATE(NetworkKind::incidence, NetworkKind::graph);
  const char* family = family_for(network, GENERATE(0U, 1U, 2U));
  const Instance instance = generate_instance(family, {{"vertices", "700"}}, activity);
  World world(instance, network, activity);
  const Counts expected = by_the_reference(world);
  for (const u32 threads : {1U, 3U}) {
    CAPTURE(activity, family, network, threads);
    world.options.threads = threads;
    check_agreement(by_the_engine(world), expected);
  }
}

TEST_CASE("so it does in every model, under all faults at once, and in what it measures",
          "[faults][threads]") {
  const NetworkModel model = GENERATE(NetworkModel::congest, NetworkModel::broadcast, NetworkModel::clique);
  const u64 seed = GENERATE(range(0U, 8U));
  const NetworkKind network = seed / 4 == 0 ? NetworkKind::graph : NetworkKind::incidence;
  const Instance instance = generate_instance(
      family_for(network, seed), {{"vertices", network == NetworkKind::graph ? "500" : "150"}}, seed);
  World world(instance, network, std::array{100U, 2U, 20U}.at(seed % 4 % 3));
  world.options.seed = seed;
  world.options.model = model;
  world.options.faults = {seed % 2 == 0 ? 0.2 : 0,
                          seed % 3 == 0 ? 0.1 : 0,
                          {{1, 3}, {9, 3}, {5000, 7}},
                          {seed % 4 == 0 ? 0 : 0.3, 1, 260},
                          std::array{1U, 1U, 4U, 40U, 2U}.at(seed % 5)};
  measure_all(world);
  const Counts expected = by_the_reference(world);
  CHECK(expected.side.crashed > 0);
  for (const auto& [threads, ranks] : {std::pair{1U, 1U}, {2U, 1U}, {7U, 1U}, {1U, 2U}, {2U, 3U}}) {
    CAPTURE(model, seed, threads, ranks);
    world.options.threads = threads;
    world.ranks = ranks;
    check_agreement(by_the_engine(world), expected);
  }
}

TEST_CASE("so it does where whole blocks have one degree, and mail on every port", "[engine]") {
  const u64 degree = GENERATE(2U, 3U, 4U);
  const u64 activity = GENERATE(30U, 100U);
  const Instance instance =
      generate_instance("random_regular", {{"vertices", "200"}, {"degree", cat(degree)}}, degree);
  for (const NetworkKind network : {NetworkKind::graph, NetworkKind::incidence}) {
    CAPTURE(degree, activity, network);
    World world(instance, network, activity);
    world.steady_until = 4;
    check_agreement(by_the_engine(world), by_the_reference(world));
  }
}

TEST_CASE("so do its queues with streams of bits, at budgets from 1 bit up", "[programs][threads]") {
  const u64 seed = GENERATE(range(0U, 48U));
  Random random(seed);
  const u64 budget = seed < 8 ? seed + 1 : 9 + random.below(140U);
  const Instance instance =
      generate_instance("gnp", {{"vertices", seed < 8 ? "20" : "80"}, {"degree", "3"}}, seed);
  World world(instance, NetworkKind::graph, random.coin() ? 20 : 90);
  world.has_queues = true;
  world.is_program = random.coin();
  world.steady_until = random.below(12U);
  world.options.seed = seed;
  world.options.bandwidth.bits = budget;
  world.options.threads = 1 + random.below(2U);
  world.options.is_traced = seed % 3 == 0;
  world.ranks = seed % 3 == 1 ? 2 : 1;
  if (seed % 4 == 3) world.options.faults = {0.05, 0, {}, {0.2, 1, 100}};
  if (seed % 5 == 4) world.options.faults.delay = 3;
  measure_all(world);
  CAPTURE(seed, budget);
  check_agreement(by_the_engine(world), by_the_reference(world));
}

TEST_CASE("so do programs on a network that is large enough to be prefetched", "[programs][threads]") {
  const Instance instance = generate_instance("gnp", {{"vertices", "4200"}, {"degree", "2"}}, 1);
  World world(instance, NetworkKind::graph, 5);
  world.is_program = true;
  world.options.threads = 2;
  world.options.least_work_per_lane = 2000;
  check_agreement(by_the_engine(world), by_the_reference(world));
}

TEST_CASE("under the synchroniser, nodes that act at random are told what the plain loop tells them",
          "[synchroniser][threads]") {
  const u64 seed = GENERATE(range(0U, 32U));
  Random random(seed);
  const NetworkKind network = random.coin() ? NetworkKind::graph : NetworkKind::incidence;
  const Instance instance =
      generate_instance(family_for(network, seed), {{"vertices", seed % 4 == 0 ? "70" : "20"}}, seed);
  World world(instance, network, random.coin() ? 10 : 60);
  world.is_program = random.coin();
  world.has_queues = random.coin();
  world.is_followed = random.below(3U) == 0;
  world.options.seed = seed;
  world.options.bandwidth = {random.coin() ? 21U : 80U, 0, Policy::local};
  const Counts plain = by_the_reference(world);

  world.options.synchroniser = SynchroniserKind::alpha;
  world.options.faults = {
      .loss = seed % 2 == 0 ? 0 : 0.2, .churn = seed % 8 < 6 ? 0 : 0.1, .delay = 1 + random.below(5U)};
  world.options.threads = 1 + random.below(3U);
  world.options.is_traced = seed % 3 == 0;
  world.ranks = seed % 3 == 1 ? 3 : 1;
  const Counts counts = by_the_engine(world).counts;
  CAPTURE(seed, text_of(plain), text_of(counts));
  CHECK(counts.error.empty());
  CHECK(counts.memory == plain.memory);
  CHECK(std::tuple(counts.side.pulses, counts.side.payload_messages, counts.side.payload_bits) ==
        std::tuple(plain.rounds, plain.tally.messages, plain.tally.bits));
  CHECK(counts.tally.longest <= world.options.bandwidth.bits);
  if (world.options.is_traced)
    CHECK(counts.traced == std::array{counts.tally.messages, counts.tally.bits, counts.side.lost});
  PhaseCount sum;
  for (const PhaseCount& phase : counts.phases)
    sum = {"", sum.rounds + phase.rounds, sum.messages + phase.messages, sum.bits + phase.bits};
  if (!plain.phases.empty())
    CHECK(sum == PhaseCount{"", counts.rounds, counts.tally.messages, counts.tally.bits});
}

struct Feature {
  std::string name;
  std::function<void(World&)> add;
  std::string choice{};  ///< Features of one choice exclude each other.
};

std::vector<Feature> all_features() {
  static constexpr u64 small_budget = 21;  // A wide message then ends in a piece of one bit, as long as DONE.
  std::vector<Feature> features{{"queues",
                                 [](World& world) {
                                   world.has_queues = true;
                                   world.options.bandwidth.bits = small_budget;
                                 }},
                                {"sequence", [](World& world) { world.is_followed = true; }},
                                {"prune", [](World& world) { world.options.prune = true; }},
                                {"loss", [](World& world) { world.options.faults.loss = 0.1; }},
                                {"churn", [](World& world) { world.options.faults.churn = 0.1; }},
                                {"delay", [](World& world) { world.options.faults.delay = 5; }},
                                {"crashes",
                                 [](World& world) {
                                   world.options.faults.random_crashes = {0.3, 1, 200};
                                 }},
                                {"measures", measure_all},
                                {"trace", [](World& world) { world.options.is_traced = true; }},
                                {"threads", [](World& world) { world.options.threads = 3; }},
                                {"ranks", [](World& world) { world.ranks = 2; }}};
  for (std::size_t index = 0; index < model_names.size(); ++index)
    features.push_back({model_names.at(index),
                        [=](World& world) { world.options.model = static_cast<NetworkModel>(index); },
                        "model"});
  for (std::size_t index = 0; index < policy_names.size(); ++index)
    features.push_back({policy_names.at(index),
                        [=](World& world) {
                          world.options.bandwidth = {small_budget, 0, static_cast<Policy>(index)};
                        },
                        "policy"});
  return features;
}

TEST_CASE("each pair of features agrees with the plain loop, or is told off before round 1", "[pairs]") {
  const u64 trial = GENERATE(range(0U, 4U));
  const bool is_program = trial % 2 == 1;
  const std::vector<Feature> features = all_features();
  std::set<std::string> refused, warned;
  u64 seed = 1001 * trial;
  for (auto one = features.begin(); one != features.end(); ++one) {
    for (auto other = one + 1; other != features.end(); ++other) {
      if (!one->choice.empty() && one->choice == other->choice) continue;
      const NetworkKind network = ++seed % 2 == 0 ? NetworkKind::graph : NetworkKind::incidence;
      const Instance instance = generate_instance(
          family_for(network, seed), {{"vertices", network == NetworkKind::graph ? "140" : "40"}}, seed);
      World world(instance, network, seed % 5 < 2 ? 15 : 40);
      world.options.seed = seed;
      world.is_program = is_program;
      one->add(world);
      other->add(world);
      const std::string pair = cat(one->name, '+', other->name);
      CAPTURE(pair, is_program, seed);
      const EngineAnswer answer = by_the_engine(world);
      if (!answer.refusal.empty()) {
        refused.insert(pair);
      } else if (!answer.warning.empty()) {
        warned.insert(pair);
      } else {
        check_agreement(answer, by_the_reference(world));
      }
    }
  }
  CHECK(refused == std::set<std::string>{"sequence+prune", "trace+ranks"});
  CHECK(warned == std::set<std::string>{"sequence+loss", "sequence+churn", "sequence+broadcast",
                                        "sequence+clique", "prune+loss", "prune+churn", "prune+broadcast",
                                        "prune+clique"});
}

}  // namespace
}  // namespace congest::test
