// Too little memory, too few threads and bad disks. Sanitizers can stand neither the limits nor the preload.
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Limited {
  Shell here(const std::string& command) const { return shell(command, folder / ""); }
  Shell with_faulty(const std::string& calls, const std::string& command) const {
    return here(cat("FAULTY=", calls, " LD_PRELOAD='", build_path("tests/libfaulty_disk.so"), "' ", command));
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

TEST_CASE_METHOD(Limited, "small files that stand for huge instances meet a limit before memory runs out",
                 "[resources]") {
  const std::string many = "$(seq 40000 | tr '\\n' ' ')";
  // Many members of a stream are one stream, so nine billion bytes take a moment to pack.
  here(cat("echo \"graph { {", many, "} -- {", many,
           "} }\" > a.dot; echo '*Vertices 999999999' > a.net; echo ':~~?u~~~~' > a.s6; ",
           "echo '999999999 1' > a.sets; echo '1 0' >> a.sets; printf 'SECTION Graph\\nNodes "
           "999999999\\nEND\\n' > a.stp; ",
           "printf '999999999\\n1 2\\n' > a.edges; yes '1 2' | head -c 100000000 | zstd -q > piece; ",
           "for i in $(seq 90); do cat piece; done > a.zst; truncate -s 9G hole.txt; tar cSf a.tar hole.txt; "
           "rm hole.txt"));
  for (const char* input :
       {"a.dot", "a.net", "a.s6", "a.sets --format sets", "a.stp", "a.edges", "a.zst", "a.tar"}) {
    const Shell ran = here(cat("ulimit -v 400000; congest info ", input));
    CAPTURE(input);
    CHECK(ran.status == 2);
    CHECK_HAS(ran.err, "limit");
  }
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
