// The standard algorithms, jrs and pruning.
#include <congest/cover.hpp>

#include "tests/programs/sketch.hpp"

namespace congest::test {
namespace {

/// One vertex, no edges, several components, long, dense and hub-like graphs, with many or few ties.
Instance awkward_graph(u64 seed) {
  const std::array families{"path", "star", "tree", "complete"};
  const u64 vertices = seed < 8 ? 1 + seed / 4 : 2 + seed * 7 % 90;
  Instance instance =
      seed % 3 == 0
          ? graph(families.at(seed / 3 % 4), vertices, seed)
          : generate_instance("gnp", {{"vertices", cat(vertices)}, {"degree", cat(seed % 7)}}, seed);
  if (seed % 17 == 0)
    instance = generate_instance("highway", {{"paths", "3"}, {"length", cat(1 + seed / 8)}}, seed);
  if (const u64 rule = seed / 5 % 4; rule != 0)
    assign_edge_weights(instance, "uniform",
                        {{"min", "0"}, {"max", std::array{"", "2", "1000", "1e15"}.at(rule)}}, seed);
  return instance;
}

RunOptions awkward_options(u64 seed) {
  return {.seed = seed,
          .strict = true,
          .ids = static_cast<IdScheme>(seed / 2 % 3),
          .ports = static_cast<PortOrder>(seed % 2)};
}

TEST_CASE("the standard algorithms keep to their checkers and round bounds", "[standard]") {
  const std::string name = GENERATE("bellman_ford", "apsp", "boruvka", "kutten_peleg", "matching",
                                    "weighted_matching", "colouring", "triangles", "jrs");
  for (u64 seed = 0; seed < 400; ++seed) {
    const Instance instance = awkward_graph(seed);
    const RunResult result = run(builtins().at(name), instance, awkward_options(seed));
    CAPTURE(name, seed, result.error);
    REQUIRE(result.error.empty());
    const double log = bits_for(instance.graph.vertices());
    const bool is_random = name == "matching" || name == "colouring" || name == "jrs";
    const double bound = !is_random      ? field(result, "round_bound")
                         : name == "jrs" ? 6 * (log + 1) * (log + 1)
                                         : 18 * (log + 1);
    REQUIRE(static_cast<double>(result.rounds) <= bound);
    Tally sum;
    Round rounds = 0;
    for (const PhaseCount& phase : result.phases) {
      sum.add({phase.messages, phase.bits, result.tally.longest});
      rounds += phase.rounds;
    }
    REQUIRE((sum == result.tally && rounds == result.rounds));
  }
}

TEST_CASE("what goes through queues works on any budget, and keeps its bound", "[standard]") {
  for (u64 seed = 0; seed < 100; ++seed) {
    for (const char* name : {"boruvka", "triangles", "kutten_peleg"}) {
      RunOptions options = awkward_options(seed);
      options.bandwidth = {.bits = 1 + seed % 20, .policy = name[0] == 'k' ? Policy::split : Policy::enforce};
      CAPTURE(name, seed);
      REQUIRE(run(builtins().at(name), awkward_graph(seed), options).error == "");
    }
  }
}

TEST_CASE("both spanning forests are the same, also with negative weights and ids of 32 bits", "[standard]") {
  Instance instance = generate_instance("gnp", {{"vertices", "2000"}, {"degree", "3"}}, 1);
  assign_edge_weights(instance, "uniform", {{"max", "9"}}, 1);
  for (i64& weight : instance.edge_weights.values) weight -= 8;
  const auto forest = [&](const char* name) {
    const RunResult result = run(builtins().at(name), instance, {.ids = IdScheme::sparse});
    CHECK(field(result, "weight") < 0);
    std::vector<std::string> ports(instance.graph.vertices());
    const OutputTable table = result.outputs.value_or(OutputTable{});
    for (NodeId node = 0; node < ports.size(); ++node)
      for (const auto& item : table.at("tree").list(node)) ports[node] += item.text() + ' ';
    return ports;
  };
  CHECK((forest("boruvka") == forest("kutten_peleg")));
}

TEST_CASE("on a light path with a heavy hub, kutten_peleg grows as √N and boruvka as N", "[standard]") {
  const auto rounds = [](const char* name, u32 vertices) {
    Instance instance = graph("path", vertices - 1);
    instance.graph.weights.push_back(1);
    instance.edge_weights.values.assign(instance.graph.hyperedges(), 1);
    for (u32 vertex = 0; vertex + 1 < vertices; ++vertex) instance.graph.add_edge({vertex, vertices - 1});
    instance.edge_weights.values.resize(instance.graph.hyperedges(), 1'000'000);
    const RunResult result = run_named(name, instance);
    CHECK(field(result, "weight") == 1'000'000 + vertices - 2);
    return result.rounds;
  };
  CHECK(rounds("kutten_peleg", 16'384) <= 4 * rounds("kutten_peleg", 1024));
  CHECK(rounds("boruvka", 16'384) >= 15 * rounds("boruvka", 1024));
}

TEST_CASE("small cases give what can be worked out by hand", "[standard]") {
  // The election takes 9 rounds, the pebble waits 4 and moves 6, and FINISH goes down in 3.
  const RunResult apsp = run_named("apsp", graph("path", 4));
  CHECK(std::tuple(apsp.rounds, field(apsp, "diameter"), field(apsp, "radius"),
                   field(apsp, "distance_sum")) == std::tuple(22, 3, 2, 20));
  CHECK(field(run_named("triangles", graph("complete", 6)), "triangles") == 20);
  // Names, CONNECT both ways, the new name, and NONE up and down.
  const RunResult boruvka = run_named("boruvka", graph("path", 2));
  CHECK(std::pair(boruvka.rounds, boruvka.tally.messages) == std::pair<u64, u64>(5, 7));
  Instance line = graph("path", 4);
  line.edge_weights.values = {2, 3, 2};
  CHECK(field(run_named("weighted_matching", line), "weight") == 3);
  CHECK(outputs(run_named("bellman_ford", line), "distance") == std::vector<double>{0, 2, 5, 7});
}

u64 heaviest_matching(const Instance& instance, u32 edge = 0, u32 taken = 0) {
  if (edge == instance.graph.hyperedges()) return 0;
  const u32 ends = 1U << instance.graph.members(edge)[0] | 1U << instance.graph.members(edge)[1];
  const u64 without = heaviest_matching(instance, edge + 1, taken);
  if ((taken & ends) != 0) return without;
  return std::max(without, static_cast<u64>(instance.edge_weights[edge]) +
                               heaviest_matching(instance, edge + 1, taken | ends));
}

TEST_CASE("weighted_matching has half the optimum, and jrs a true lower bound", "[standard]") {
  for (u64 seed = 0; seed < 200; ++seed) {
    Instance instance = small_instance(seed, true);
    assign_edge_weights(instance, "uniform", {{"max", "9"}}, seed);
    REQUIRE(2 * field(run_named("weighted_matching", instance), "weight") >=
            static_cast<double>(heaviest_matching(instance)));
    instance = small_instance(seed, false);
    const RunResult jrs = run(builtins().at("jrs"), instance, {.seed = seed, .ids = IdScheme::anonymous});
    REQUIRE(field(jrs, "lower_bound") <= static_cast<double>(brute_force_optimum(instance.graph)));
    REQUIRE(static_cast<double>(jrs.rounds) == 6 * field(jrs, "iterations"));
  }
}

/// A cover protocol that shares links: every vertex joins, after messages that end in every short string.
struct TakeAll {
  static Description describe() { return {.name = "all", .problem = "cover"}; }
  explicit TakeAll(Setup& setup) : noise(setup.message("NOISE", List{Flag{"bits"}, 127})) {
    setup.share_links();
  }
  Task<bool> run(Node& node) const {
    node.queue_all(noise, std::vector<bool>(56 + node.random().below(5U), node.random().coin()));
    if (node.random().coin()) co_await listen_for(node, 4, [](const Mail&) {});
    co_return true;
  }
  Message<List<Flag>> noise;
};

TEST_CASE("pruning leaves any cover protocol as it was, and makes its cover minimal", "[standard]") {
  std::vector<ProtocolEntry> protocols{protocol<TakeAll>()};
  std::ranges::copy_if(builtins().all(), std::back_inserter(protocols),
                       [](const ProtocolEntry& entry) { return entry.problem == "cover"; });
  for (const ProtocolEntry& protocol : protocols) {
    for (u64 seed = 0; seed < 80; ++seed) {
      Instance instance = small_instance(seed, protocol.network == NetworkKind::graph);
      if (protocol.has(Need::unit_weights)) instance = unweighted(instance);
      RunOptions options = awkward_options(seed);
      options.params = sample_for(protocol).params;
      if (protocol.name.starts_with("astrand")) options.bandwidth.policy = Policy::split;
      const RunResult plain = run(protocol, instance, options);
      options.prune = true;
      const RunResult pruned = run(protocol, instance, options);
      CAPTURE(protocol.name, seed, pruned.error);
      REQUIRE(pruned.error.empty());
      REQUIRE(field(pruned, "weight_before") == field(plain, "weight"));
      if (plain.rounds != 0)
        REQUIRE(pruned.phases.at(0) ==
                PhaseCount{protocol.name, plain.rounds, plain.tally.messages, plain.tally.bits});
      if (protocol.name == "all" || protocol.name == "port_cover") continue;
      REQUIRE(field(pruned, "iterations") == field(plain, "iterations"));
      REQUIRE(field(pruned, "weight") <= field(pruned, "ratio") * field(pruned, "lower_bound") * (1 + 1e-9));
    }
  }
  CHECK_HAS(error_of([] { run(builtins().at("luby"), graph("path", 2), {.prune = true}); }),
            "cannot be pruned");
}

TEST_CASE("pruned mwhvc on scp41 is as light as central pruning makes it", "[instances]") {
  if (instances_folder().empty()) return skip("the public instances are absent");
  const Json record =
      shell("congest run --prune --json --input orlib/scp41.txt", instances_folder()).records().at(0);
  CHECK(record["result"]["weight_before"] == 456);
  CHECK(record["result"]["weight"] == 447);
  CHECK(record["phases"][0]["rounds"] == 480);
}

/// The triangle 0-1-2 with edges of weight 1, 2 and 3, then the edge 2-3 of weight 2, and the isolated
/// vertex 4.
struct Kite {
  Instance instance = [] {
    Instance made = make_instance({1, 1, 1, 1, 1}, {{0, 1}, {1, 2}, {0, 2}, {2, 3}});
    made.edge_weights.values = {1, 2, 3, 2};
    return made;
  }();
  Shape shape = measure(instance);
  Finished run{instance, shape, 0};
};

TEST_CASE_METHOD(Kite, "the checkers of the standard algorithms refuse wrong answers", "[checkers]") {
  CHECK(check_spanning_forest(run, {{0}, {0, 1}, {0, 2}, {0}, {}}).number("weight") == 5);
  CHECK_HAS(check_spanning_forest(run, {{0, 1}, {0}, {1, 2}, {0}, {}}).fault,
            "weighs 6, but the lightest weighs 5");
  CHECK_HAS(check_spanning_forest(run, {{0, 1}, {0, 1}, {0, 1}, {}, {}}).fault, "closes a cycle");
  CHECK_HAS(check_spanning_forest(run, {{0}, {0, 1}, {0}, {}, {}}).fault,
            "has 2 edges, but a spanning one has 3");
  CHECK_HAS(check_spanning_forest(run, {{0, 1}, {0, 1}, {0, 2}, {0}, {}}).fault,
            "only one of node 1 and node 3");
  CHECK_HAS(check_spanning_forest(run, {{0, 0}, {0, 1}, {0, 2}, {0}, {}}).fault, "twice");
  CHECK_HAS(check_spanning_forest(run, {{0}, {0, 1}, {0, 2}, {0}, {0}}).fault, "node 5 has no port 0");

  CHECK(check_all_pairs(run, {{2, 4}, {2, 4}, {1, 3}, {2, 5}, {0, 0}}).number("distance_sum") == 16);
  CHECK_HAS(check_all_pairs(run, {{2, 4}, {2, 4}, {2, 3}, {2, 5}, {0, 0}}).fault,
            "eccentricity of node 3 is 1, not 2");
  CHECK_HAS(check_all_pairs(run, {{2, 4}, {2, 4}, {1, 3}, {2, 4}, {0, 0}}).fault,
            "node 4 add up to 5, not 4");

  constexpr Port none = no_port;
  CHECK(check_maximal_matching(run, {0, 0, 2, 0, none}).number("size") == 2);
  CHECK_HAS(check_maximal_matching(run, {0, 0, none, none, none}).fault, "node 3 and node 4 could be added");
  CHECK_HAS(check_maximal_matching(run, {0, 1, 0, none, none}).fault, "node 1 names node 2 as its mate");
  CHECK_HAS(check_weighted_matching(run, {0, 0, 2, 0, 0}).fault, "node 5 has no port 0");
  CHECK(check_dominant_matching(run, {1, none, 1, none, none}).number("weight") == 3);
  CHECK_HAS(check_dominant_matching(run, {0, 0, 2, 0, none}).fault, "node 1 and node 3 is heavier");

  CHECK(check_triangles(run, {1, 1, 1, 0, 0}).number("triangles") == 1);
  CHECK_HAS(check_triangles(run, {1, 1, 0, 1, 0}).fault, "node 3 is in 1 triangle, not 0");

  CHECK(check_degree_colouring(run, {0, 1, 3, 1, 0}).valid());
  CHECK_HAS(check_degree_colouring(run, {0, 1, 3, 2, 0}).fault, "node 4 has the colour 2 and the degree 1");
  CHECK_HAS(check_degree_colouring(run, {0, 1, 1, 0, 0}).fault, "same colour");

  CHECK(check_shortest_paths(run, 0, {0, 1, 3, 5, never}, {none, 0, 1, 0, none}).valid());
  CHECK_HAS(check_shortest_paths(run, 0, {0, 1, 3, 4, never}).fault, "node 4 is 5, not 4");

  CHECK(check_cover_by_prices(run, {true, false, true, false, false}, {2, 0, 0, 4}).number("lower_bound") ==
        2);
  CHECK_HAS(check_cover_by_prices(run, {true, false, false, true, false}, {1, 0, 0, 1}).fault,
            "hyperedge 2 is not covered");
  CHECK_HAS(check_cover_by_prices(run, {true, false, true, false, false}, {-1, 0, 0, 1}).fault,
            "has the dual -1");

  EarlierRun earlier{{{{"in_cover", OutputValues::Type::flag, 1, false, 0}}, 5}, {}};
  for (const u64 was_in : {1U, 0U, 1U, 1U, 0U}) {
    earlier.outputs.columns[0].add(was_in);
    earlier.outputs.columns[0].end_row();
  }
  run.earlier = &earlier;
  CHECK(check_pruned_cover(run, {true, false, true, false, false}).number("weight_before") == 3);
  CHECK_HAS(check_pruned_cover(run, {true, false, true, true, false}).fault, "node 4 could still be pruned");
  CHECK_HAS(check_pruned_cover(run, {false, true, true, false, false}).fault,
            "node 2 was not in the cover before");
  CHECK_HAS(check_pruned_cover(run, {true, false, false, true, false}).fault, "not covered");
}

TEST_CASE("highway has light paths and a small diameter", "[generators]") {
  const Instance highway = generate_instance("highway", {{"paths", "3"}, {"length", "100"}}, 1);
  CHECK(std::pair(highway.graph.vertices(), highway.graph.hyperedges()) ==
        std::pair(499U, 297U + 198U + 300U));
  CHECK(field(run_named("apsp", highway), "diameter") <= 2 * 7 + 2);
  CHECK(field(run_named("boruvka", highway), "weight") == 297 + (498 - 297) * 100);
}

}  // namespace
}  // namespace congest::test
