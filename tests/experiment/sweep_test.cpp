#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Study {
  Study() { describe("[20, 40]", 3); }

  void describe(const std::string& sizes, u32 repeat, const std::string& protocols = "[mwhvc, kvy]") const {
    write_file(folder / "s.yaml",
               cat("network: {generator: random_hypergraph, weights: uniform}\nprotocols: ", protocols,
                   "\nrepeat: ", repeat, "\nsweep: {network.generator.vertices: ", sizes, "}\n"));
  }
  Shell here(const std::string& command) const { return shell(command, folder / ""); }
  Shell sweep(const std::string& out) const { return here("congest sweep s.yaml --out " + out); }
  std::vector<Json> records(const std::string& out) const {
    return without_times(parse_lines(read_file(folder / (out + "/results.jsonl"))));
  }

  TemporaryFolder folder;
};

TEST_CASE_METHOD(Study, "a sweep that is stopped midway resumes to the records of an unbroken one",
                 "[sweep]") {
  describe("[1000, 2000]", 100);
  REQUIRE(sweep("whole").status == 0);
  const std::string signal = GENERATE("KILL", "TERM");
  const Shell stopped = here(
      "congest sweep s.yaml --out broken & until [ -s broken/results.jsonl ]; do sleep 0.005; done\nkill "
      "-STOP $!\n"
      "congest sweep s.yaml --out broken; kill -" +
      signal + " $!; kill -CONT $!; wait $!");
  CHECK(stopped.status == (signal == "KILL" ? 137 : 130));
  CHECK_HAS(stopped.err, "another sweep is running");
  CHECK(split(read_file(folder / "broken/results.jsonl"), '\n').size() < 400);
  if (signal == "TERM") here(R"(printf '{"schema":1,"ver' >> broken/results.jsonl)");
  CHECK_HAS(sweep("broken").out, "from before");
  CHECK((records("broken") == records("whole")));
  CHECK(records("whole").size() == 400);
}

TEST_CASE_METHOD(Study, "a sweep resumes after the disk was full", "[sweep]") {
  sweep("whole");
  const Shell full = here("ulimit -f 5; congest sweep s.yaml --out broken");
  CHECK(full.status == 2);
  CHECK_HAS(full.err, "the same command resumes");
  CHECK(records("broken").size() < 12);
  CHECK(sweep("broken").status == 0);
  CHECK(records("broken") == records("whole"));
}

TEST_CASE_METHOD(Study, "a sweep resumes past the zeros that a power cut leaves", "[sweep]") {
  sweep("whole");
  const std::string whole = read_file(folder / "whole/results.jsonl");
  const std::size_t third = whole.find('\n', whole.find('\n') + 1) + 1;
  const std::string zeros(700, '\0');
  for (const std::string& left : {zeros, whole.substr(0, third) + zeros, whole.substr(0, third + 50) + zeros,
                                  whole.substr(0, third + 50) + zeros + whole.substr(third + 750)}) {
    here("rm -rf cut; mkdir cut");
    write_file(folder / "cut/results.jsonl", left);
    CHECK(sweep("cut").status == 0);
    CHECK(records("cut") == records("whole"));
  }
}

TEST_CASE_METHOD(Study, "an input that changes while a sweep runs is not mixed in", "[sweep]") {
  write_file(folder / "g.csv", "a,b\n");
  const Shell ran = here(
      "congest sweep --input g.csv --repeat 20000 --out out & until [ -s out/results.jsonl ]; do sleep "
      "0.005; done\n"
      "echo b,c >> g.csv; wait $!");
  CHECK(ran.status == 2);
  CHECK_HAS(ran.err, "g.csv: the file was changed while the sweep ran");
}

TEST_CASE_METHOD(Study, "a sweep can grow, but is never mixed with another", "[sweep]") {
  sweep("out");
  const std::vector<Json> before = records("out");
  CHECK(before[0]["instance"] == before[1]["instance"]);
  describe("[10, 20, 40]", 4);
  CHECK_HAS(sweep("out").out, "24 runs (12 from before), 0 failed");
  sweep("fresh");
  CHECK(records("out") == records("fresh"));

  const Shell other = here("congest sweep s.yaml --out out --seed 2");
  CHECK(other.status == 2);
  CHECK_HAS(other.err, "another scenario");
  CHECK(records("out") == records("fresh"));
  CHECK(here("mkdir mine; echo keep > mine/results.csv; congest sweep s.yaml --out mine; cat mine/*").out ==
        "keep\n");
  CHECK(here("mkdir yours; printf keep > yours/results.jsonl; congest sweep s.yaml --out yours; cat yours/*")
            .out == "keep");
}

TEST_CASE_METHOD(Study, "a failed run is a record, and the sweep goes on", "[sweep]") {
  describe("[2, 20]", 1, "[bcs, mwhvc]");
  CHECK(sweep("out").status == 1);
  const std::vector<Json> all = records("out");
  CHECK_HAS(all.at(1)["error"].get<std::string>(), "rank must be at most vertices");
  CHECK_HAS(all.at(2)["error"].get<std::string>(), "needs a simple graph");
  CHECK(all.at(3)["status"] == "ok");
}

TEST_CASE_METHOD(Study, "files are swept by a glob, their names stay text, and a change is noticed",
                 "[sweep]") {
  write_file(folder / "=1+1, \"x\".csv", "a,b\nb,c\n");
  write_file(folder / "two.csv", "a,b\nb,c\nc,a\n");
  write_file(folder / "s.yaml", "sweep: {network.file: '*.csv'}\n");
  CHECK(sweep("out").status == 0);
  const std::string csv = read_file(folder / "out/results.csv");
  CHECK(split(csv, '\n').size() == 4);
  CHECK_HAS(csv, R"(,"'=1+1, ""x"".csv",)");
  CHECK_HAS(csv, ",point.network.file,");
  CHECK(here("mkdir copy; cp out/results.jsonl copy; congest report copy && cmp out/report.html "
             "copy/report.html && cmp out/results.csv copy/results.csv")
            .status == 0);
  write_file(folder / "two.csv", "a,b\nb,d\n");
  CHECK_HAS(sweep("out").err, "other input files");
}

TEST_CASE_METHOD(Study, "a record holds a scenario that makes its run again", "[sweep]") {
  sweep("out");
  const Json record = records("out").back();
  write_file(folder / "again.yaml", record["scenario"].dump());
  CHECK(here("congest run again.yaml --json").records().at(0)["fingerprint"] == record["fingerprint"]);
}

TEST_CASE_METHOD(Study, "version 1 of scenarios and records still opens", "[sweep]") {
  here(cat("mkdir out; cp '", source_path("tests/fixtures/v1/results.jsonl"), "' out; cp '",
           source_path("tests/fixtures/v1/scenario.yaml"), "' s.yaml"));
  CHECK(here("congest report out").status == 0);
  CHECK_HAS(sweep("out").out, "4 runs (4 from before)");
  sweep("fresh");
  for (std::size_t run = 0; run < 4; ++run)
    CHECK(records("fresh").at(run)["fingerprint"] == records("out").at(run)["fingerprint"]);
}

}  // namespace
}  // namespace congest::test
