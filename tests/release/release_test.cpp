// What release 0.1.0 stored must open, and its runs must come out the same.
#include <filesystem>

#include "sim/graph/generators/generators.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

std::string fixture(const std::string& name) { return source_path("tests/fixtures/0.1.0/" + name); }

/// Every released field is there, with its value. Later releases may add fields.
void check_kept(Json released, const Json& now) {
  for (const char* key : {"version", "commit", "seconds"}) released.erase(key);
  // The release miscounted these two protocols' iterations.
  if (released["protocol"] == "luby" || released["protocol"] == "ghaffari")
    released["result"].erase("iterations");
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

TEST_CASE("the release's traces verify, and there is one for each of its protocols", "[release]") {
  std::set<std::string> protocols;
  for (const auto& entry : std::filesystem::directory_iterator(fixture("traces"))) {
    const Shell replayed =
        shell(cat("congest replay --verify --json --html /dev/null '", entry.path().string(), '\''));
    CAPTURE(entry.path(), replayed.err);
    CHECK(replayed.status == 0);
    protocols.insert(replayed.records().at(0)["protocol"].get<std::string>());
  }
  CHECK(protocols.size() == 19);
}

TEST_CASE("the release's records come out the same, on each of its generators", "[release]") {
  const TemporaryFolder folder;
  std::set<std::string> generators;
  for (const Json& record : parse_lines(read_file(fixture("records.jsonl")))) {
    write_file(folder / "s.yaml", record["scenario"].dump());
    check_kept(record, shell("congest run --json s.yaml", folder / "").records().at(0));
    generators.insert(record["instance"]["name"].get<std::string>());
  }
  CHECK(generators.size() == 19);
  CHECK(shell(cat("congest report --out . '", fixture("records.jsonl"), '\''), folder / "").status == 0);
}

TEST_CASE("a sweep that the release left half done is finished", "[release]") {
  const TemporaryFolder folder;
  const Shell resumed =
      shell(cat("cp -r '", fixture("sweep"), "' s; congest sweep s/scenario.yaml --out s"), folder / "");
  CHECK_HAS(resumed.out, "16 runs (8 from before), 0 failed");
  const std::vector<Json> whole = parse_lines(read_file(fixture("sweep/whole.jsonl")));
  const std::vector<Json> now = parse_lines(read_file(folder / "s/results.jsonl"));
  REQUIRE(now.size() == whole.size());
  for (std::size_t run = 0; run < whole.size(); ++run) check_kept(whole[run], now[run]);
  CHECK_HAS(shell("congest sweep s/scenario.yaml --out s --param start=unit --strict=false", folder / "").out,
            "(16 from before)");
}

}  // namespace
}  // namespace congest::test
