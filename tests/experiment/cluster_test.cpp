#include "tests/helpers.hpp"

namespace congest::test {
namespace {

/// Ranks on this machine, talking through shared memory. Open MPI 5 refuses the loopback as a flag.
std::string mpirun(int ranks) {
  return cat(
      "env OMPI_MCA_oob_tcp_if_include=lo timeout 300 mpirun --allow-run-as-root --oversubscribe --mca btl "
      "self,vader -n ",
      ranks, ' ');
}

bool lacks_mpi() {
  static const Shell probe = shell("command -v mpirun && " + mpirun(2) + "congest run --generator ring");
  const bool lacks = probe.out.empty() || has(probe.err, "this build has no MPI");
  if (lacks) skip_for_want_of("MPI");
  return lacks;
}

TEST_CASE("every protocol gives the same record on 1, 2 and 3 ranks", "[mpi]") {
  if (lacks_mpi()) return;
  std::map<std::string, std::string> protocols_by_flags;
  for (const ProtocolEntry& protocol : builtins().all())
    protocols_by_flags[sample_for(protocol).flags()] += " --protocol " + protocol.name;
  protocols_by_flags[" --generator path:vertices=2"] = " --protocol mwhvc --protocol flood";
  protocols_by_flags[" --generator gnp:vertices=300 --max-rounds 5"] = " --protocol mwhvc --protocol bfs";
  protocols_by_flags[" --generator gnp:vertices=300 --bandwidth 3"] = " --protocol mwhvc --protocol leader";
  protocols_by_flags[" --generator gnp:vertices=300 --policy stretch --bandwidth 5 --strict"] =
      " --protocol mwhvc --protocol bcs";
  protocols_by_flags[" --generator ring --weights uniform:min=999999999999999994,max=1e18"] =
      " --protocol mwhvc";
  protocols_by_flags[" --generator gnp:vertices=300 --prune"] =
      " --protocol mwhvc --protocol bcs --protocol jrs";
  protocols_by_flags[" --generator gnp:vertices=300 --ids sparse --edge-weights uniform --bandwidth 40"] =
      " --protocol boruvka --protocol kutten_peleg --protocol triangles";
  for (const auto& [flags, protocols] : protocols_by_flags) {
    const std::string command = cat("congest run --json", flags, protocols);
    const Shell alone = shell(command);
    CHECK(alone.records().size() == split(protocols, ' ').size() / 2);
    for (const int ranks : {2, 3}) {
      const Shell spread = shell(mpirun(ranks) + command);
      CAPTURE(command, ranks, spread.err);
      CHECK(spread.status == alone.status);
      CHECK(without_times(spread.records()) == without_times(alone.records()));
    }
  }
}

TEST_CASE("ids, ports and outputs are the same on ranks", "[mpi]") {
  if (lacks_mpi()) return;
  const TemporaryFolder folder;
  const std::string command =
      "congest run --json --generator gnp:vertices=300 --ids sparse --ports shuffled --protocol bfs "
      "--protocol leader "
      "--protocol bcs --protocol mwhvc --outputs ";
  const Shell alone = shell(command + "alone.csv", folder / "");
  CHECK(without_times(shell(mpirun(3) + command + "spread.csv", folder / "").records()) ==
        without_times(alone.records()));
  for (const char* name : {"bfs", "leader", "bcs", "mwhvc"})
    CHECK(read_file(folder / cat("alone.", name, ".csv")) ==
          read_file(folder / cat("spread.", name, ".csv")));
}

TEST_CASE("ranks keep parts where they can, and say where they cannot", "[mpi]") {
  if (lacks_mpi()) return;
  const TemporaryFolder folder;
  shell("congest generate gnp --param vertices=300 --weights uniform --out g.hgr", folder / "");
  const std::string command = "congest run --json --input g.hgr ";
  const Shell alone = shell(command + "--solution alone.txt", folder / "");
  const Shell spread = shell(mpirun(3) + command + "--solution spread.txt", folder / "");
  CHECK(alone.records().size() == 1);
  CHECK(without_times(spread.records()) == without_times(alone.records()));
  CHECK(read_file(folder / "spread.txt") == read_file(folder / "alone.txt"));
  CHECK(!has(spread.err, "every rank"));
  CHECK_HAS(shell(mpirun(2) + command + "--prune", folder / "").err,
            "every rank holds the whole instance, which --prune needs");
}

TEST_CASE("an error on one rank ends all, with one message", "[mpi]") {
  if (lacks_mpi()) return;
  const Shell ended = shell(mpirun(1) +
                            "congest run --generator ring : -n 1 congest run --input absent.hgr : -n 1 "
                            "congest run --generator ring");
  CHECK(ended.status == 2);
  CHECK_HAS(ended.err, "rank 1: --input: there is no file absent.hgr");
  CHECK(ended.err.find("congest: error") == ended.err.rfind("congest: error"));
}

TEST_CASE("ranks with different copies of an input are refused", "[mpi]") {
  if (lacks_mpi()) return;
  const TemporaryFolder folder;
  shell("mkdir a b; echo 1,2 > a/g.csv; echo 1,2 > b/g.csv; echo 2,3 >> b/g.csv", folder / "");
  for (const char* command :
       {"congest sweep --input g.csv --repeat 9 --out ../out", "congest run --input g.csv"}) {
    const Shell ran = shell(
        cat(mpirun(1), "-wdir \"$PWD/a\" ", command, " : -n 1 -wdir \"$PWD/b\" ", command), folder / "");
    CHECK(ran.status == 2);
    CHECK_HAS(ran.err, "g.csv differs between rank 0 and rank 1");
  }
  CHECK(shell("ls", folder / "").out == "a\nb\n");
}

TEST_CASE("a launcher whose size is not MPI's gets a warning", "[mpi]") {
  if (lacks_mpi()) return;
  CHECK_HAS(shell("SLURM_STEP_NUM_TASKS=4 congest run --generator ring").err,
            "started 4 processes, but MPI sees 1");
  CHECK_HAS(shell(mpirun(2) + "env OMPI_COMM_WORLD_SIZE=3 congest run --generator ring").err,
            "started 3 processes, but MPI sees 2");
}

TEST_CASE("a sweep is spread over ranks, and resumes there", "[mpi]") {
  if (lacks_mpi()) return;
  const TemporaryFolder folder;
  const std::string sweep =
      "congest sweep --generator gnp --protocol mwhvc --protocol luby --repeat 40 --out ";
  const Shell resumed =
      shell(cat(sweep, "whole; mkdir spread; head -c 9000 whole/results.jsonl > spread/results.jsonl; ",
                mpirun(3), sweep, "spread"),
            folder / "");
  CHECK_HAS(resumed.out, "from before), 0 failed");
  const auto records = [&](const char* name) { return without_times(parse_lines(read_file(folder / name))); };
  CHECK((records("spread/results.jsonl") == records("whole/results.jsonl")));
}

TEST_CASE("under a launcher each process runs a command that uses no ranks by itself", "[mpi]") {
  if (lacks_mpi()) return;
  const TemporaryFolder folder;
  write_file(folder / "job", R"(set -e
name=$OMPI_COMM_WORLD_RANK
congest generate ring --out $name.hgr
congest info $name.hgr
congest stress --protocol luby --bandwidth 8 --tries 1000 --out $name || echo "found by $name"
congest replay --verify $name/run.trace
congest run --input 0.hgr --protocol bfs
)");
  const Shell done = shell(
      "congest generate ring --out 0.hgr && " + mpirun(2) + "bash job && ls 1.hgr 1/run.html", folder / "");
  CAPTURE(done.out, done.err);
  CHECK(done.status == 0);
  for (const char* line : {"found by 0", "found by 1", "bfs on 0.hgr"}) CHECK_HAS(done.out, line);
}

}  // namespace
}  // namespace congest::test
