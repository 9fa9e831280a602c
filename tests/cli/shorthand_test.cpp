// The short forms that people type.
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

std::vector<Json> ran(const std::string& flags, const std::string& folder = ".") {
  return without_times(shell("congest run --json " + flags, folder).records());
}

TEST_CASE("--protocol takes a list, and parameters", "[cli]") {
  const std::string ring = "--generator ring ";
  CHECK(ran(ring + "--protocol luby,ghaffari") == ran(ring + "--protocol luby --protocol ghaffari"));
  CHECK(ran(ring + "--protocol mwhvc:epsilon=0.1") == ran(ring + "--param epsilon=0.1"));

  const auto records = ran(ring + "--protocol mwhvc:epsilon=0.1,alpha=4,kvy,mwhvc:alpha=4 --param epsilon=1");
  REQUIRE(records.size() == 3);
  CHECK(records[0]["label"] == "mwhvc epsilon=0.1");
  CHECK(records[0]["params"]["epsilon"] == 0.1);
  CHECK(records[0]["params"]["alpha"] == 4);
  CHECK(records[1]["params"]["epsilon"] == 1);
  CHECK(records[2]["params"]["epsilon"] == 1);
}

TEST_CASE("parameters after a name go on top of the scenario's, but not of its sweep", "[cli]") {
  const TemporaryFolder folder;
  write_file(folder / "s.yaml",
             "network: {generator: ring}\nprotocols: [mwhvc: {alpha: 3}, mwhvc: {alpha: 4}]\n"
             "sweep: {protocols.*.epsilon: [1]}");
  const auto records = ran("s.yaml --protocol mwhvc:alpha=5", folder / "");
  REQUIRE(records.size() == 1);
  CHECK(records[0]["params"]["alpha"] == 5);
  CHECK(ran("s.yaml --protocol mwhvc", folder / "").at(1)["label"] == "mwhvc alpha=4");
  CHECK_HAS(shell("congest run s.yaml --protocol mwhvc:epsilon=0.1", folder / "").err, "sweeps epsilon");
}

TEST_CASE("n and m stand for vertices and hyperedges", "[cli]") {
  CHECK(ran("--generator gnp:n=200") == ran("--generator gnp:vertices=200"));
  CHECK(ran("--generator random_hypergraph:n=9,m=7") ==
        ran("--generator random_hypergraph:vertices=9,hyperedges=7"));
  CHECK(shell("congest generate ring --param n=5 --out - --format hmetis").out ==
        shell("congest generate ring --param vertices=5 --out - --format hmetis").out);
}

TEST_CASE("a short form that is wrong says why", "[cli]") {
  for (const auto& [arguments, message] :
       {std::pair{"run --generator ring:n=5,vertices=6", "give only one"},
        {"run --generator grid:n=5", "grid takes rows, columns"},
        {"run --generator ring --protocol luby,ghafari", "did you mean 'ghaffari'"},
        {"run --generator ring --protocol luby,", "unknown protocol"},
        {"run --generator ring --protocol mwhvc:epsilom=1", "did you mean 'epsilon'"},
        {"run --generator ring --protocol mwhvc:epsilon=-1", "epsilon must be"},
        {"run --generator ring --protocol mwhvc:epsilon", "KEY=VALUE"},
        {"list bsf", "unknown name 'bsf'"}}) {
    const Shell refused = shell(cat("congest ", arguments));
    CHECK(refused.status == 2);
    CHECK_HAS(refused.err, message);
  }
}

TEST_CASE("list takes a name or a section", "[cli]") {
  const std::string bfs = shell("congest list bfs").out;
  CHECK(bfs.starts_with("protocols\n  bfs: "));
  CHECK_FALSE(has(bfs, "mwhvc"));
  CHECK(shell("congest list weights --json").records().at(0) ==
        Json{{"weights", shell("congest list --json").records().at(0)["weights"]}});
}

TEST_CASE("the shell completes commands, flags and names", "[cli]") {
  const TemporaryFolder folder;
  write_file(folder / "try",
             shell("congest completion").out +
                 "COMP_WORDS=(congest \"$@\"); COMP_CWORD=$#; _congest; echo \"${COMPREPLY[*]}\"\n");
  for (const auto& [typed, offered] : {std::pair{"comp", "compare completion"},
                                       {"compare --tab", "--table"},
                                       {"run --tab", ""},
                                       {"compare --table l", "latex"},
                                       {"run --protocol luby,gha", "luby,ghaffari"},
                                       {"generate tor", "torus"},
                                       {"run --input tor", ""}})
    CHECK(shell(cat("bash try ", typed), folder / "").out == cat(offered, '\n'));
}

TEST_CASE("the manual page has every command, and tells a shared flag once", "[cli]") {
  const std::string manual = shell("congest manual").out;
  for (const char* part : {".TH CONGEST 1 ", "\n.SS stress\n", "\\-\\-table\\fR \\fI\\&csv|markdown|latex",
                           "\n.SH EXIT STATUS\n"})
    CHECK_HAS(manual, part);
  CHECK(shell("congest manual | grep -c 'The probability that a message is lost'").out == "1\n");
}

TEST_CASE("replay lists what a chosen node shows", "[cli]") {
  const TemporaryFolder folder;
  shell("congest run --generator path:n=4 --protocol bfs --trace t", folder / "");
  const std::string third = shell("congest replay t --node 3", folder / "").out;
  CHECK_HAS(third, "round 3: node 3 shows depth=2");
  CHECK_FALSE(has(third, "node 2 shows"));
}

}  // namespace
}  // namespace congest::test
