// No command replaces, spoils or leaves behind a file that the user did not ask for.
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct UsersFolder {
  Shell here(const std::string& command) const { return shell(command, folder / ""); }
  std::string listing(const std::string& part = ".") const { return here("ls -A " + part + " | xargs").out; }

  /// The command is refused because of that file, which stays as it is.
  void check_spared(const std::string& name, const std::string& command,
                    const std::string& text = "mine\n") const {
    CAPTURE(name, command);
    write_file(folder / name, text);
    const Shell done = here(command);
    CHECK(done.status == 2);
    CHECK_HAS(done.err, name + ": ");
    CHECK(read_file(folder / name) == text);
    here("rm -f " + name);
  }

  TemporaryFolder folder;
};

TEST_CASE_METHOD(UsersFolder, "a report replaces only what a report wrote", "[report]") {
  here("congest run --generator ring --json >runs.jsonl --html viewer.html; mkdir f");
  const std::string report = "congest report runs.jsonl --figures f";
  for (const char* name : {"results.csv", "report.html", "f/table.md", "f/rounds.svg", "f/rounds.pdf"})
    check_spared(name, report);
  check_spared("f/table.tex", report, "\\begin{tabular}{l}\n\\hline\nmine\n\\end{tabular}\n");
  check_spared("report.html", report, read_file(folder / "viewer.html"));
  CHECK(listing(". f") == ".: f runs.jsonl viewer.html f:\n");
  CHECK(here(report + " && " + report).status == 0);

  here("congest run --generator ring --max-rounds 1 --json >failed.jsonl; mkdir g");
  const std::string without_figures = "congest report failed.jsonl --figures g";
  check_spared("g/table.tex", without_figures, "\\begin{tabular}{l}\nmine\n\\end{tabular}\n");
  CHECK(here(without_figures + " && " + without_figures).status == 0);
}

TEST_CASE_METHOD(UsersFolder, "stress replaces only what stress wrote", "[cli]") {
  const std::string stress = "congest stress --protocol luby --bandwidth 8 --tries 1000 --out .";
  for (const char* name : {"scenario.yaml", "instance.hgr", "run.trace", "run.html"})
    check_spared(name, stress);
  CHECK(here(stress).status == 1);
  CHECK(here(stress).status == 1);
}

TEST_CASE_METHOD(UsersFolder, "two outputs cannot be one file, however they are spelled", "[cli]") {
  here("ln -s x link; ln -s . here; mkdir sub");
  for (const char* flags : {"--trace x --html ./x", "--solution x --outputs sub/../x",
                            "--trace link --solution x", "--outputs here/x --html x"}) {
    const Shell done = here(cat("congest run --generator ring ", flags));
    CAPTURE(flags);
    CHECK(done.status == 2);
    CHECK(listing() == "here link sub\n");
  }
  check_spared("log", "congest run --generator ring --outputs log >>log");
  CHECK(here("congest run --generator ring --solution /dev/null --outputs /dev/null").status == 0);
}

TEST_CASE_METHOD(UsersFolder, "a read-only output stays, and another keeps its permissions", "[cli]") {
  for (const char* command :
       {"run --generator ring --trace", "run --generator ring --html", "run --generator ring --solution",
        "run --generator ring --outputs", "generate ring --out"})
    check_spared("x.hgr", cat("chmod a-w x.hgr; congest ", command, " x.hgr"));
  CHECK(
      here("touch x; chmod 600 x; congest run --generator ring --solution x >/dev/null; stat -c %a x").out ==
      "600\n");
}

TEST_CASE_METHOD(UsersFolder, "with a standard stream closed, nothing that is printed lands in a file",
                 "[cli]") {
  const std::string run = "congest run --generator ring:n=4 --prune --protocol mwhvc,kvy ";
  here(run + "--solution open");
  CHECK(here(run + "--solution closed >&-").status == 2);
  here(run + "--solution silent 2>&- <&-");
  for (const char* name : {"closed.kvy", "silent.kvy"})
    CHECK(read_file(folder / name) == read_file(folder / "open.kvy"));
}

TEST_CASE_METHOD(UsersFolder, "a signal leaves no unfinished output", "[cli]") {
  for (const char* signal : {"INT", "TERM", "HUP"}) {
    // Without job control, a command in the background would ignore SIGINT. UCX, which some builds of
    // MPI load, would take SIGHUP for itself.
    const Shell done =
        here(cat("set -m; export UCX_DEBUG_SIGNO=0\n",
                 "congest run --generator torus --protocol gossip:rounds=1e9 --solution s --outputs o &\n",
                 "until ls o.part*; do sleep 0.02; done; kill -", signal, " $!; wait $!"));
    CHECK(done.status > 128);
    CHECK(listing() == "\n");
  }
}

TEST_CASE_METHOD(UsersFolder, "a finished sweep makes the traces and outputs that it lacks", "[sweep]") {
  const std::string sweep = "congest sweep --generator ring --protocol bfs,luby --repeat 2 --out s";
  here(sweep + "; touch s/results.csv.partial");
  const std::string records = read_file(folder / "s/results.jsonl");
  const Shell again = here(sweep + " --trace t --outputs o.csv");
  CHECK_HAS(again.out, "4 runs (4 from before), 0 failed");
  CHECK_HAS(again.err, "making 4 stored runs again");
  CHECK(here("ls s/outputs/*-o.csv | wc -l; for t in s/traces/*; do congest replay --verify $t; done | grep "
             "-c Verified")
            .out == "4\n4\n");
  CHECK(read_file(folder / "s/results.jsonl") == records);
  CHECK(here(sweep + " --trace t --outputs o.csv; ls s/results.csv.partial").err.empty());
}

TEST_CASE_METHOD(UsersFolder, "a mean over some of the valid runs says so, and is not plotted", "[report]") {
  write_file(folder / "s.yaml",
             "network: {generator: ring}\nprotocols: [geometric]\nrepeat: 12\nsweep: {faults.loss: [0, "
             "0.003]}\nreport: {columns: [runs, ratio]}\n");
  REQUIRE(here("congest sweep s.yaml --out s && congest report s --figures f").status == 0);
  u64 valid = 0;
  u64 with_ratio = 0;
  for (const Json& record : parse_lines(read_file(folder / "s/results.jsonl"))) {
    if (record["point"]["faults.loss"] == 0 || record["status"] != "ok") continue;
    ++valid;
    with_ratio += record["result"].contains("ratio") ? 1U : 0U;
  }
  REQUIRE((0 < with_ratio && with_ratio < valid));
  const std::string note = cat(" (", with_ratio, " of ", valid, " runs)");
  CHECK_HAS(read_file(folder / "f/table.md"), note);
  CHECK_HAS(read_file(folder / "f/ratio-faults-loss.svg"), "<svg");
  CHECK_FALSE(has(read_file(folder / "f/ratio-faults-loss.svg"), "0.003"));
  CHECK_HAS(here("congest compare s.yaml").out, note);
  CHECK_HAS(here("congest compare s.yaml --table csv").out, "proven ratio" + note);
}

}  // namespace
}  // namespace congest::test
