#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("the record has the fields that users script against", "[cli]") {
  const Shell ran =
      shell("congest run --input tests/fixtures/h.hgr --protocol mwhvc --json", source_path(""));
  CHECK(ran.err.empty());
  const Json record = ran.records().at(0).flatten();
  const Json expected{{"/schema", 1},
                      {"/protocol", "mwhvc"},
                      {"/params/epsilon", 0.5},
                      {"/params/alpha", "paper"},
                      {"/seed", 1},
                      {"/status", "ok"},
                      {"/instance/name", "h.hgr"},
                      {"/instance/format", "hmetis"},
                      {"/instance/vertices", 6},
                      {"/instance/hyperedges", 6},
                      {"/instance/rank", 3},
                      {"/instance/max_degree", 3},
                      {"/instance/total_weight", 30},
                      {"/network/kind", "incidence"},
                      {"/network/nodes", 12},
                      {"/network/links", 15},
                      {"/bandwidth/bits", 64},
                      {"/bandwidth/policy", "enforce"},
                      {"/rounds", 36},
                      {"/messages", 213},
                      {"/bits", 30 * 6 + 183},
                      {"/max_message_bits", 6},
                      {"/result/valid", true},
                      {"/result/weight", 10},
                      {"/result/size", 3},
                      {"/result/guarantee", 3.5},
                      {"/result/iterations", 9}};
  for (const auto& [key, value] : expected.items()) CHECK(record.at(key) == value);
  for (const char* key : {"/version", "/commit", "/fingerprint", "/result/lower_bound", "/result/ratio",
                          "/seconds/load", "/seconds/simulate", "/seconds/verify"})
    CHECK(record.contains(key));
}

TEST_CASE("the exit status tells a failed run from bad usage", "[cli]") {
  for (const auto& [arguments, status, message] :
       {std::tuple{"run --generator ring --bandwidth 1", 1, "over the budget of 1 bit"},
        {"run --generator ring --max-rounds 3", 1, "over the limit of 3 rounds"},
        {"run --generator sunflower --protocol bcs", 2, "bcs needs a simple graph"},
        {"compare --generator sunflower --protocol bcs", 2, "none of the protocols"},
        {"run --generator ring --protocol kwm", 2, "did you mean 'kmw'"},
        {"run --generator ring --param epsilon", 2, "KEY=VALUE"},
        {"run --generator ring --param rounds=3", 2, "unknown parameter 'rounds'"},
        {"run --generator ring --seed -1", 2, "--seed: seed must be"},
        {"run --generator ring --solution /absent/x", 2, "/absent/x: cannot write"},
        {"run absent.yaml", 2, "absent.yaml: cannot open"},
        {"run --input .", 2, "cannot read"},
        {"run --frobnicate", 2, "--frobnicate"},
        {"rnu", 2, "did you mean 'run'"},
        {"", 2, "name a command"},
        {"list >/dev/full", 2, "cannot write"}}) {
    const Shell ran = shell(cat("congest ", arguments));
    CHECK(ran.status == status);
    CHECK_HAS(ran.err, message);
  }
}

TEST_CASE("a switch takes true and false", "[cli]") {
  const TemporaryFolder folder;
  write_file(folder / "s.yaml",
             "network: {generator: ring}\noptimum: true\nstrict: true\ntrace: {file: t, totals_only: true}");
  const Shell off =
      shell("congest run s.yaml --json --optimum=false --strict=false --trace-totals=false", folder / "");
  CHECK_FALSE(off.records().at(0)["result"].contains("greedy"));
  CHECK_FALSE(off.records().at(0)["scenario"].contains("strict"));
  CHECK_HAS(shell("congest replay t --round 1", folder / "").out, "WEIGHT");
  CHECK(shell("congest run --generator ring --trace-totals=false --strict --json")
            .records()
            .at(0)["scenario"]["strict"] == true);
  CHECK(shell("congest run --generator ring --optimum=perhaps").status == 2);
}

TEST_CASE("compare keeps the other rows when one protocol fails or does not fit", "[cli]") {
  const Shell compared =
      shell("congest compare --generator complete:vertices=7 --weights geometric --param epsilon=0.01");
  CHECK(compared.status == 0);
  for (const char* part : {"\nmwhvc ", "\nbcs ", "needs unit weights", "budget_exceeded: round",
                           "left out as too long", "Rounds differ by network"})
    CHECK_HAS(compared.out, part);
  CHECK(shell("congest compare --generator ring --protocol kvy --bandwidth 1").status == 1);
  CHECK(shell("congest compare --generator ring --max-rounds 1").status == 1);
  CHECK(shell("congest compare --generator sunflower --protocol bcs --protocol kvy").status == 0);
}

TEST_CASE("input can be piped, and a solution uses the file's own names", "[cli]") {
  const TemporaryFolder folder;
  const auto here = [&](const std::string& command) { return shell(command, folder / ""); };
  write_file(folder / "star.csv", "source,target\nhub,a\nhub,b\nhub,c\na,hub\n");
  const Shell ran = here("gzip < star.csv | congest run --input - --solution cover");
  CHECK_HAS(ran.err, "merged 1 repeated edge");
  CHECK(read_file(folder / "cover") == "1\nhub\n");
  CHECK(here("congest compare --input star.csv --protocol kvy --protocol bcs --solution s.txt >/dev/null; "
             "cat s.kvy.txt s.bcs.txt")
            .out == "1\nhub\n1\nhub\n");
  CHECK(here("congest run --input star.csv --solution ./star.csv").status == 2);
  CHECK(here("congest info star.csv --json --problem dominating_set").records().at(0)["rank"] == 4);
}

TEST_CASE("names that only look alike are pointed out", "[cli]") {
  CHECK_HAS(shell("printf 'Ann,Bob\\nbob,Ann\\n' | congest info -").err,
            "'Bob' and 'bob' are taken as two vertices");
  CHECK_HAS(shell("printf 'Zoë,Bob\\nBob,Zoe\\314\\210\\n' | congest info -").err, "combining accent");
}

TEST_CASE("a generated file gives the run of its generator", "[cli]") {
  const std::string weights = " --weights log_uniform:max=1e6 --seed 5";
  const Json direct =
      shell("congest run --json --protocol ky --generator gnp:vertices=50" + weights).records().at(0);
  for (const char* format : {"hmetis", "dimacs", "graphml", "dot", "hif"}) {
    const Shell piped = shell(cat("congest generate gnp --param vertices=50 --out - --format ", format,
                                  weights, " | congest run --json --protocol ky --seed 5 --input -"));
    CHECK(piped.records().at(0)["fingerprint"] == direct["fingerprint"]);
  }
}

TEST_CASE("a source goes by the input's own name, in a run and in its trace", "[cli]") {
  const TemporaryFolder folder;
  write_file(folder / "g.csv", "from,to\n7,x\nx,007\n");
  CHECK(shell("congest run --input g.csv --protocol bfs --source 007 --outputs o.csv --trace t", folder / "")
            .status == 0);
  CHECK(read_file(folder / "o.csv") == "node,depth,parent\n7,2,x\nx,1,007\n007,0,\n");
  CHECK(shell("congest replay t --verify", folder / "").status == 0);
}

TEST_CASE("check sets a protocol up as the run would", "[cli]") {
  const std::string clique = "congest check --generator ring --protocol clique_boruvka";
  CHECK_HAS(shell(clique).out, "unfit");
  CHECK_FALSE(has(shell(clique + " --model clique").out, "unfit"));
  CHECK(shell("congest check --generator ring --protocol bfs --source nobody").status == 2);
}

TEST_CASE("check and list tell what there is", "[cli]") {
  CHECK_HAS(shell("congest check configs/quickstart.yaml --repeat 2", source_path("")).out, "valid: 10 runs");
  const Json all = shell("congest list --json").records().at(0);
  CHECK(all["protocols"].size() == builtins().all().size());
  CHECK(all["protocols"][0]["params"][0]["default"] == 0.5);
  CHECK_HAS(shell("congest list").out, "alpha=paper");
}

}  // namespace
}  // namespace congest::test
