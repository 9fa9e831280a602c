#include "protocols/decompositions/checker.hpp"
#include "protocols/symmetry/colour_steps.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("the classics pass their checkers on random graphs, connected or not", "[classic]") {
  const char* name = GENERATE("flood", "gossip", "exchange", "bfs", "leader", "luby", "ghaffari");
  for (u64 seed = 0; seed < 150; ++seed) {
    CAPTURE(name, seed);
    const Instance instance =
        generate_instance("gnp", {{"vertices", cat(1 + seed)}, {"degree", cat(seed % 7)}}, seed);
    REQUIRE(run(builtins().at(name), instance, {.seed = seed, .strict = true}).error.empty());
  }
}

TEST_CASE("the classics take the rounds that they should", "[classic]") {
  const Instance line = generate_instance("path", {{"vertices", "10"}}, 1);
  const auto counts = [](const RunResult& result) { return std::pair(result.rounds, result.tally.messages); };
  CHECK(counts(run_named("flood", line)) == std::pair<u64, u64>(9, 9));
  CHECK(counts(run_named("flood", generate_instance("ring", {{"vertices", "5"}}, 1))) ==
        std::pair<u64, u64>(3, 6));
  CHECK(counts(run_named("bfs", line)) == std::pair<u64, u64>(18, 18));
  CHECK(counts(run_named("gossip", line, {{"rounds", "4"}})) == std::pair<u64, u64>(4, 4 * 36));
  CHECK(run_named("leader", line).rounds == 27);
  CHECK(field(run_named("gossip", line, {{"rounds", "18"}}), "sum") == 0);
  const Instance large = generate_instance("gnp", {{"vertices", "5000"}, {"degree", "20"}}, 1);
  CHECK(run_named("luby", large).rounds < 30);
  CHECK(run_named("ghaffari", large).rounds < 100);
}

TEST_CASE("the last iteration of an independent set is the one in which the last node joins", "[classic]") {
  CHECK(field(run_named("luby", generate_instance("complete", {{"vertices", "3"}}, 1)), "iterations") == 1);
  const TemporaryFolder folder;
  const char* name = GENERATE("luby", "ghaffari");
  for (int seed = 1; seed <= 12; ++seed) {
    const std::vector<Json> lines =
        shell(cat("congest run --json --trace t --generator gnp:vertices=12,degree=3 --protocol ", name,
                  " --seed ", seed, "; congest replay t --events | grep 'in set' | tail -n 1"),
              folder / "")
            .records();
    CHECK(lines.at(0)["result"]["iterations"] == lines.at(1)["round"].get<u64>() / 2);
  }
}

TEST_CASE("cole_vishkin colours rings and forests in log* N + O(1) rounds", "[classic]") {
  for (const u32 n : {3U, 4U, 5U, 6U, 7U, 8U, 9U, 17U, 100U, 257U, 20'000U}) {
    for (const char* family : {"ring", "tree", "star", "path"}) {
      const RunResult result =
          run_named("cole_vishkin", generate_instance(family, {{"vertices", cat(n)}}, n));
      CHECK(result.error.empty());
      CHECK(result.rounds <= 10);
    }
  }
  CHECK(run_named("cole_vishkin", make_instance({1, 1, 1, 1, 1, 1}, {{0, 2}, {4, 2}, {0, 4}, {1, 5}}))
            .error.empty());
}

TEST_CASE("the steps of linial give the examples of its book", "[classic]") {
  std::vector<u64> path{11, 32, 14, 19, 26, 36, 41, 12};  // The book counts colours from 1.
  for (u32 step = 0; step < 5; ++step) {
    const std::vector<u64> before = path;
    for (std::size_t node = 0; node < path.size(); ++node) {
      std::vector<u64> neighbours;
      for (const std::size_t other : {node - 1, node + 1})
        if (other < path.size()) neighbours.push_back(before[other]);
      path[node] = symmetry::reduce_greedily(before[node], neighbours);
    }
  }
  CHECK(path == std::vector<u64>{1, 0, 2, 1, 0, 1, 0, 1});
  std::vector<u64> clocks{2 * 7 + 3, 3 * 7 + 2, 3 * 7 + 6, 4 * 7 + 6};
  for (u32 step = 0; step < 3; ++step) {
    const std::vector<u64> before = clocks;
    for (std::size_t node = 0; node < clocks.size(); ++node) {
      std::vector<u64> others = before;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(node));
      clocks[node] = symmetry::tick(before[node], others, 7);
    }
  }
  CHECK(clocks == std::vector<u64>{3, 2, 5, 0});
}

TEST_CASE("mpx cuts a share of the edges near beta, and its checker refuses what is no decomposition",
          "[classic]") {
  const RunResult found = run(builtins().at("mpx"), generate_instance("ring", {{"vertices", "20000"}}, 1),
                              {.params = {{"beta", "0.1"}}});
  CHECK((field(found, "cut_share") > 0.02 && field(found, "cut_share") < 0.1));
  const Instance ring = generate_instance("ring", {{"vertices", "4"}}, 1);
  const Shape shape = measure(ring);
  const Finished finished{ring, shape, 0};
  const auto to = [&](NodeId node, NodeId neighbour) { return finished.network().port_to(node, neighbour); };
  const Verdict right = check_decomposition(finished, {0, 0, 0, 3}, {no_port, to(1, 0), to(2, 1), no_port});
  CHECK(
      (right.number("clusters") == 2.0 && right.number("radius") == 2.0 && right.number("cut_share") == 0.5));
  CHECK_HAS(check_decomposition(finished, {0, 0, 0, 3}, {no_port, to(1, 2), to(2, 1), no_port}).fault,
            "round a cycle");
  CHECK_HAS(check_decomposition(finished, {0, 0, 0, 3}, {no_port, to(1, 0), to(2, 3), no_port}).fault,
            "in another cluster");
  CHECK_HAS(check_decomposition(finished, {0, 0, 0, 3}, {no_port, no_port, to(2, 1), no_port}).fault,
            "no centre, but has no parent");
}

}  // namespace
}  // namespace congest::test
