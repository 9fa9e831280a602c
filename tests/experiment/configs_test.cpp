#include <filesystem>

#include "sim/experiment/run/runner.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

/// The rounds of each protocol at the first and the middle point. Every run must keep its bounds.
std::map<std::string, std::vector<double>> sample(const std::string& path) {
  const Experiment experiment = Experiment::load(path, {}, builtins());
  std::map<std::string, std::vector<double>> rounds;
  for (const u64 index : std::set{u64{0}, experiment.points() / 2}) {
    const Point point = experiment.point(index);
    Loaded loaded = load(point.scenario.network, point.seed(0));
    for (const Choice& protocol : point.scenario.protocols) {
      CAPTURE(path, index, protocol.label);
      const RunResult result = execute({builtins()}, {point, protocol}, loaded).result;
      REQUIRE((result.error.empty() || result.side.lost + result.side.crashed + result.side.delayed != 0));
      if (point.scenario.conditions.has_faults()) continue;
      if (builtins().at(protocol.name).problem == "cover" && protocol.name != "ky" &&
          protocol.name != "jrs" && !point.scenario.prune)
        CHECK(static_cast<double>(result.own_rounds()) <= field(result, "round_bound"));
      rounds[protocol.label].push_back(static_cast<double>(result.rounds));
    }
  }
  return rounds;
}

TEST_CASE("every scenario under configs/ runs", "[configs]") {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path("configs"))) {
    if (entry.path().extension() != ".yaml") continue;
    auto rounds = sample(entry.path());
    if (entry.path().stem() != "weights") continue;
    CHECK(rounds["mwhvc"].at(1) < 2 * rounds["mwhvc"][0]);
    CHECK(rounds["geometric start=least"].at(1) > 4 * rounds["geometric start=least"][0]);
    CHECK(rounds["geometric start=local"].at(1) < rounds["mwhvc"][1]);
    CHECK(rounds["kmw"].at(1) > 4 * rounds["kmw"][0]);
  }
}

TEST_CASE("the README shows what the quick start prints, and the tutorial its example", "[configs]") {
  const Shell quick_start = shell("congest compare configs/quickstart.yaml", source_path(""));
  CHECK(quick_start.status == 0);
  CHECK_HAS(quick_start.out, "\nmwhvc ");
  CHECK_HAS(read_file(source_path("README.md")), "```\n" + quick_start.out + "```\n");
  const std::string scenario = read_file(source_path("configs/quickstart.yaml"));
  CHECK_HAS(read_file(source_path("README.md")), scenario.substr(scenario.find("\nnetwork:")));
  CHECK_HAS(read_file(source_path("README.md")), cat("**", builtins().all().size(), " protocols**"));
  CHECK(has(read_file(source_path("docs/tutorial.md")),
            read_file(source_path("examples/tutorial/greedy_colouring.hpp"))));
  for (const char* file : {"main.cpp", "CMakeLists.txt"})
    CHECK(has(read_file(source_path("docs/tutorial.md")),
              read_file(source_path("examples/total_weight/") + file)));
  CHECK(std::ranges::count(read_file(source_path("protocols/paths/apsp.cpp")), '\n') <= 60);
  CHECK(std::ranges::count(read_file(source_path("examples/tutorial/greedy_colouring.hpp")), '\n') <= 40);
}

}  // namespace
}  // namespace congest::test
