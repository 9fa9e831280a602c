#include "protocols/cover/central/optimum.hpp"

#include "tests/helpers.hpp"

namespace congest::test {
namespace {

bool lacks_solver() {
  const std::string reason = error_of(require_solver);
  if (!reason.empty()) skip_for_want_of("a build with Cbc");
  return !reason.empty();
}

TEST_CASE("the optimum is that of brute force, and lies between the LP bound and greedy", "[optimum]") {
  if (lacks_solver()) return;
  for (u64 seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const Hypergraph graph = small_instance(seed, seed % 2 == 0).graph;
    const Optimum found = find_optimum(graph, 60);
    const u64 optimum = brute_force_optimum(graph);
    REQUIRE((found.proven() && found.upper == optimum && found.greedy >= optimum));
    REQUIRE(found.lp.value_or(HUGE_VAL) <= static_cast<double>(optimum));
    REQUIRE(found.lp.value_or(0) >= static_cast<double>(optimum) / 4 - 1e-6);
  }
}

TEST_CASE("without a proof in time, bounds are reported as bounds", "[optimum]") {
  if (lacks_solver()) return;
  const Json result = shell(
                          "congest run --generator random_hypergraph:vertices=600,hyperedges=6000 --optimum "
                          "--optimum-seconds 0.5 --json")
                          .records()
                          .at(0)["result"];
  CHECK_FALSE(result.contains("optimum"));
  CHECK_FALSE(result.contains("true_ratio"));
  CHECK(result["optimum_at_least"] < result["optimum_at_most"]);
  const std::string table =
      shell("congest compare --generator ring:vertices=5 --protocol mwhvc --optimum | tr -s ' '").out;
  for (const char* row :
       {"greedy central 3 1\n", "optimum central 3\n", "LP bound central 2.5\n", "true ratio"})
    CHECK_HAS(table, row);
}

TEST_CASE("each point of a sweep gets the optimum that it asks for", "[optimum]") {
  if (lacks_solver()) return;
  const TemporaryFolder folder;
  write_file(
      folder / "s.yaml",
      R"(network: {generator: {name: random_hypergraph, vertices: 30}, weights: {name: uniform, min: 50, max: 100}}
seed: 2
sweep: {optimum: [true, false], optimum_seconds: [1e-9, 60]})");
  const std::vector<Json> records = shell("congest run s.yaml --json", folder / "").records();
  CHECK(records.at(0)["result"].contains("optimum_at_most"));
  CHECK(records.at(1)["result"]["optimum"] == 951);
  CHECK_FALSE(records.at(3)["result"].contains("greedy"));
}

TEST_CASE("an interrupt stops the solver, and leaves no record of a search that was cut short", "[optimum]") {
  if (lacks_solver()) return;
  const TemporaryFolder folder;
  const Shell stopped = shell(
      "timeout --preserve-status -s INT -k 60 1.5 congest sweep --generator "
      "random_hypergraph:vertices=200,hyperedges=2000 "
      "--optimum --optimum-seconds 1000 --out s",
      folder / "");
  CHECK(stopped.status == 130);
  CHECK(read_file(folder / "s/results.jsonl").empty());
}

TEST_CASE("the optima of OR-Library are found", "[instances]") {
  if (lacks_solver()) return;
  if (instances_folder().empty()) return skip("the public instances are absent");
  for (const auto& [name, optimum] : {std::pair{"scp41", 429}, {"scp42", 512}, {"scp51", 253}})
    CHECK(shell(cat("congest run --optimum --json --input orlib/", name, ".txt"), instances_folder())
              .records()
              .at(0)["result"]["optimum"] == optimum);
}

}  // namespace
}  // namespace congest::test
