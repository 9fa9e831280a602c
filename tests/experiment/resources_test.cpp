// Too little memory, too few threads and bad disks. Sanitizers can stand neither the limits nor the preload.
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Limited {
  Shell here(const std::string& command) const { return shell(command, folder / ""); }
  Shell with_faulty(const std::string& calls, const std::string& command) const {
    return here(cat("FAULTY=", calls, " LD_PRELOAD='" CONGEST_FAULTY_DISK "' ", command));
  }
  TemporaryFolder folder;
};

TEST_CASE_METHOD(Limited, "a run that is out of memory fails alone, and is tried again later",
                 "[resources]") {
  write_file(folder / "s.yaml",
             R"(network: {generator: {name: random_hypergraph, vertices: 200000}, weights: uniform}
bandwidth: {policy: local}
protocols: [{mwhvc: {arithmetic: exact}}]
max_rounds: 5
sweep: {network.generator.hyperedges: [600000, 10]})");
  CHECK(here("ulimit -v 300000; congest sweep s.yaml --out s").status == 1);
  const auto stored = [&] { return parse_lines(read_file(folder / "s/results.jsonl")); };
  CHECK(stored().at(0)["error"] == "out of memory");
  CHECK(stored().at(1)["status"] == "round_limit");
  CHECK_HAS(here("congest sweep s.yaml --out s").out, "2 runs (1 from before)");
  CHECK(stored().size() == 2);
  CHECK(stored().at(0)["status"] == "round_limit");
}

TEST_CASE_METHOD(Limited, "big numbers run out of memory cleanly, wherever that happens", "[resources]") {
  for (int megabytes = 150; megabytes < 330; megabytes += 20) {
    const Shell ran = here(
        cat("ulimit -v ", megabytes * 1000,
            "; congest run --protocol bcs --threads 1 --weights uniform --generator gnp:vertices=300000"));
    CHECK(ran.status == 1);
    CHECK_HAS(ran.err, "out of memory");
  }
}

TEST_CASE_METHOD(Limited, "when threads are refused, fewer give the same run", "[resources]") {
  const std::string run = "congest run --json --generator torus:rows=200,columns=200 --threads 64";
  const Shell limited = here("ulimit -s 8192 -v 400000; " + run);
  CHECK_HAS(limited.err, "refused to start 64 threads");
  CHECK(without_times(limited.records()) == without_times(here(run).records()));
  CHECK_HAS(
      here("ulimit -s 8192 -v 400000; congest sweep --generator ring --repeat 70 --threads 64 --out s").out,
      "70 runs, 0 failed");
}

TEST_CASE_METHOD(Limited, "what cannot be synced is an error", "[resources]") {
  for (const char* command :
       {"generate ring --out ring.hgr", "run --generator ring --trace t", "sweep --generator ring --out s"}) {
    const Shell ran = with_faulty("fsync", cat("congest ", command));
    CHECK(ran.status == 2);
    CHECK_HAS(ran.err, "cannot write to the disk");
  }
  CHECK(here("ls | grep ring").out.empty());
}

TEST_CASE_METHOD(Limited, "a sweep runs on a file system without locks", "[resources]") {
  const Shell other_lock = with_faulty("flock", "congest sweep --generator ring --out one");
  CHECK(std::pair(other_lock.status, other_lock.err) == std::pair(0, std::string()));
  const Shell no_lock = with_faulty("flock,lockf", "congest sweep --generator ring --out other");
  CHECK(no_lock.status == 0);
  CHECK_HAS(no_lock.err, "has no locks");
}

}  // namespace
}  // namespace congest::test
