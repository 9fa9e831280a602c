// What the releases stored must open, and their runs must come out the same.
#include <filesystem>

#include "sim/graph/generators/generators.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Release {
  std::string version;
  std::size_t protocols;
  std::size_t generators;

  std::string fixture(const std::string& name) const {
    return source_path(cat("tests/fixtures/", version, '/', name));
  }
};
const std::vector<Release> releases{{"0.1.0", 19, 19}, {"0.2.0", 31, 2}};

/// Every released field is there, with its value. Later releases may add fields.
void check_kept(Json released, const Json& now) {
  // Release 0.1.0 miscounted these two protocols' iterations.
  if (released["version"] == "0.1.0" &&
      (released["protocol"] == "luby" || released["protocol"] == "ghaffari"))
    released["result"].erase("iterations");
  // Of an error the place stays, and the words may get better.
  if (released["status"] == "error") {
    const std::string error = released["error"];
    CHECK_HAS(now.value("error", ""), error.substr(0, error.find(':') + 1));
    released.erase("error");
  }
  for (const char* key : {"version", "commit", "seconds"}) released.erase(key);
  const Json fields = released.flatten();
  const Json found = now.flatten();
  for (const auto& item : fields.items()) {
    CAPTURE(released["scenario"].dump(), item.key());
    REQUIRE(found.contains(item.key()));
    if (item.key() == "/result/lower_bound" || item.key() == "/result/ratio") {
      CHECK(found[item.key()].get<double>() == Approx(item.value().get<double>()).epsilon(1e-13));
    } else {
      CHECK(found[item.key()] == item.value());
    }
  }
}

TEST_CASE("a release's traces verify, and there is one for each of its protocols", "[release]") {
  const Release release = GENERATE(from_range(releases));
  std::set<std::string> protocols;
  for (const auto& entry : std::filesystem::directory_iterator(release.fixture("traces"))) {
    const Shell replayed =
        shell(cat("congest replay --verify --json --html /dev/null '", entry.path().string(), '\''));
    CAPTURE(entry.path(), replayed.err);
    CHECK(replayed.status == 0);
    protocols.insert(replayed.records().at(0)["protocol"].get<std::string>());
  }
  CHECK(protocols.size() == release.protocols);
}

TEST_CASE("a release's records come out the same", "[release]") {
  const Release release = GENERATE(from_range(releases));
  const TemporaryFolder folder;
  std::set<std::string> generators;
  for (const Json& record : parse_lines(read_file(release.fixture("records.jsonl")))) {
    write_file(folder / "s.yaml", record["scenario"].dump());
    check_kept(record, shell("congest run --json s.yaml", folder / "").records().at(0));
    generators.insert(record["instance"]["name"].get<std::string>());
  }
  CHECK(generators.size() == release.generators);
  CHECK(shell(cat("congest report --out . '", release.fixture("records.jsonl"), '\''), folder / "").status ==
        0);
}

TEST_CASE("a sweep that a release left half done is finished", "[release]") {
  const auto [path, summary, defaults] = GENERATE(table<std::string, std::string, std::string>(
      {{"0.1.0/sweep", "16 runs (8 from before), 0 failed", "--param start=unit --strict=false"},
       {"0.2.0/sweep", "16 runs (8 from before), 4 failed", "--churn 0 --ids sequential"},
       {"0.2.0/pruned_sweep", "12 runs (6 from before), 0 failed", "--model congest"}}));
  const std::string stored = source_path("tests/fixtures/" + path);
  const TemporaryFolder folder;
  CHECK_HAS(shell(cat("cp -r '", stored, "' s; congest sweep s/scenario.yaml --out s"), folder / "").out,
            summary);
  const std::vector<Json> whole = parse_lines(read_file(stored + "/whole.jsonl"));
  const std::vector<Json> now = parse_lines(read_file(folder / "s/results.jsonl"));
  REQUIRE(now.size() == whole.size());
  for (std::size_t run = 0; run < whole.size(); ++run) check_kept(whole[run], now[run]);
  CHECK_HAS(shell("congest sweep s/scenario.yaml --out s " + defaults, folder / "").out,
            cat('(', whole.size(), " from before)"));
}

}  // namespace
}  // namespace congest::test
