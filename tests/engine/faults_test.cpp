#include <congest/programs.hpp>

#include "sim/engine/check/survivors.hpp"
#include "sim/engine/hooks/loss_model.hpp"
#include "tests/engine/script.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

Json record_of(const std::string& flags, const std::string& folder = ".") {
  const Shell done = shell("congest run --json " + flags, folder);
  INFO(done.err);
  REQUIRE(done.status <= 1);
  return done.records().at(0);
}

TEST_CASE("loss and churn have their rates, and only churn takes both ways together", "[faults]") {
  for (const bool is_churn : {false, true}) {
    double lost = 0;
    double both_ways = 0;
    double twice = 0;
    for (Round round = 1; round <= 100; ++round) {
      const auto losses = [&](Round when) {
        return detail::LossModel(is_churn ? 0 : 0.3, is_churn ? 0.3 : 0, 1, when);
      };
      for (NodeId node = 0; node < 1000; ++node) {
        if (!losses(round).is_lost(node, node + 1)) continue;
        lost += 1e-5;
        both_ways += losses(round).is_lost(node + 1, node) ? 1e-5 : 0;
        twice += losses(round + 1).is_lost(node, node + 1) ? 1e-5 : 0;
      }
    }
    CHECK(lost == Approx(0.3).margin(0.005));
    CHECK(both_ways == Approx(is_churn ? 0.3 : 0.09).margin(0.005));
    CHECK(twice == Approx(0.09).margin(0.005));
  }
}

TEST_CASE("faults and measures on a path, worked by hand", "[faults]") {
  const TemporaryFolder folder;
  const std::string flood = "--protocol flood --generator path:vertices=6 ";
  const Json silenced = record_of(flood + "--loss 1");
  CHECK((silenced["status"] == "invalid" && silenced["messages"] == 1 && silenced["lost"] == 1));

  const Json cut_off = record_of(flood + "--crash 4@3 --crash 1@2 --crash 6@99 --outputs o.csv", folder / "");
  CHECK((cut_off["status"] == "ok" && cut_off["rounds"] == 3 && cut_off["crashed"] == 1 &&
         cut_off["result"]["reached"] == 3));
  CHECK(read_file(folder / "o.csv") == "node,reached,crashed\n1,1,0\n2,1,0\n3,1,0\n4,0,1\n5,0,0\n6,0,0\n");

  write_file(folder / "side.txt", "node\r\n1\r\n2, 3\r\n");
  const Json measured = record_of(
      "--protocol gossip --param rounds=4 --generator path:vertices=6 --measure awake,links --cut side.txt",
      folder / "");
  CHECK((measured["awake_rounds"] == 5 && measured["max_link_bits"] == 16 && measured["cut_bits"] == 32));
  write_file(folder / "again.json", to_line(measured["scenario"]));
  CHECK(record_of("again.json", folder / "")["cut_bits"] == 32);

  const Json plain = record_of(flood);
  const Json unharmed = record_of(flood + "--loss 0 --churn 0 --model congest");
  CHECK((unharmed["scenario"] == plain["scenario"] && unharmed["fingerprint"] == plain["fingerprint"]));
  CHECK(record_of("--protocol luby --generator gnp --loss 1e-12")["fingerprint"] ==
        record_of("--protocol luby --generator gnp")["fingerprint"]);

  write_file(folder / "bad.txt", "1\nseven\n");
  for (const auto& [flags, complaint] : {std::pair{"--loss 1.5", "loss must be"},
                                         {"--crash 3", "NODE@ROUND"},
                                         {"--crash 3@0", "the round must be"},
                                         {"--crash 9@1", "no node '9'"},
                                         {"--crash fraction=0.1,from=5,to=2", "before"},
                                         {"--measure cut", "--cut FILE"},
                                         {"--cut bad.txt", "bad.txt:2: path has no vertex 'seven'"},
                                         {"--model beep", "model must be"},
                                         {"--protocol clique_boruvka", "needs --model clique"}}) {
    const Shell refused = shell(cat("congest run ", flood, flags), folder / "");
    CHECK(refused.status == 2);
    CHECK_HAS(refused.err, complaint);
  }
}

TEST_CASE("exactly the protocols that say so are broadcast algorithms", "[faults]") {
  const TemporaryFolder folder;
  const std::string manual = read_file(source_path("docs/protocols.md"));
  const std::size_t start = manual.find("**Broadcast algorithms**");
  const std::string listed = manual.substr(start, manual.find("\n\n", start) - start);
  for (const ProtocolEntry& protocol : builtins().all()) {
    if (protocol.has(Need::clique)) continue;
    const Shell done =
        shell(cat("congest stress --model broadcast --policy local --tries 1500 --out out --protocol ",
                  protocol.name, protocol.name == "kmw" ? " --param kp=1" : "",
                  protocol.name.starts_with("astrand") ? " --vertices 4" : ""),
              folder / "");
    INFO(done.out);
    CHECK(done.status == (protocol.is_broadcast ? 0 : 1));
    CHECK(has(done.out, "in the broadcast model") != protocol.is_broadcast);
    CHECK(has(listed, '`' + protocol.name + '`') == protocol.is_broadcast);
  }
  CHECK(builtins().at("mwhvc").is_broadcast);
}

TEST_CASE("the clique has a budget for each ordered pair", "[faults]") {
  const auto in_clique = [](const Script::Step& step, NetworkModel model = NetworkModel::clique) {
    return run_script(path(4),
                      [&](Node& node, const Script& kinds) {
                        if (node.id() == 0) step(node, kinds);
                        node.halt();
                      },
                      {.params = {{"width", "65"}}, .model = model});
  };
  const RunResult all = in_clique([](Node& node, const Script& kinds) {
    for (u64 rank = 1; rank < 4; ++rank) node.send_to(node.nth_id(rank), kinds.small, rank);
  });
  CHECK((all.status == Status::ok && all.tally.bits == 18));
  const auto twice = [](u64 id) {
    return [id](Node& node, const Script& kinds) {
      node.send_all(kinds.ping);
      node.send_to(3, kinds.ping);
      node.send_to(id, kinds.ping);
    };
  };
  CHECK(in_clique(twice(2)).tally.messages == 3);
  CHECK_HAS(in_clique(twice(1)).error, "a second message on port 0");
  CHECK_HAS(in_clique(twice(3)).error, "a second message to the id 3");
  CHECK_HAS(in_clique(twice(0)).error, "no link to itself");
  CHECK_HAS(in_clique(twice(4)).error, "no node has the id 4");
  CHECK_HAS(in_clique(twice(2), NetworkModel::congest).error, "needs --model clique");
  CHECK_HAS(in_clique([](Node& node, const Script& kinds) { node.send_to(3, kinds.wide, 1); }).error,
            "node 1 sent 65 bits to node 4");
}

TEST_CASE("clique_boruvka finds the tree of boruvka", "[faults]") {
  const TemporaryFolder folder;
  for (const char* network :
       {"gnp:vertices=5000", "complete:vertices=60", "path:vertices=300 --ids sparse --ports shuffled"}) {
    const std::string flags = cat(" --model clique --edge-weights uniform:max=20 --generator ", network);
    CHECK(record_of("--protocol clique_boruvka --outputs one.csv" + flags, folder / "")["rounds"] <= 41);
    record_of("--protocol boruvka --outputs other.csv" + flags, folder / "");
    CHECK(read_file(folder / "one.csv") == read_file(folder / "other.csv"));
  }
}

/// Each node sends 1 to 9 on every port, and outputs what it has heard from each.
struct Recital {
  static Description describe() { return {.name = "recital"}; }
  struct State {
    std::vector<u64> heard;
  };
  explicit Recital(Setup& setup) : digit(setup, "DIGIT", Uint{"value", 4}) {}

  Task<> run(Node& node, State& me) const {
    ReliableKind<Uint>::Links links(node, digit);
    me.heard.resize(node.degree());
    for (Port port = 0; port < node.degree(); ++port)
      for (u64 value = 1; value <= 9; ++value) links.send(port, value);
    for (;;)
      for (const auto& [port, value] : co_await links.receive()) me.heard[port] = 10 * me.heard[port] + value;
  }
  static std::vector<u64> output(const State& me) { return me.heard; }
  static Verdict check(const Finished& /*run*/, const std::vector<std::vector<u64>>& heard) {
    for (const std::vector<u64>& by_port : heard)
      if (std::ranges::count(by_port, 123456789U) != std::ssize(by_port)) return Verdict::invalid("garbled");
    return {};
  }

  ReliableKind<Uint> digit;
};

TEST_CASE("reliable links deliver once and in order, and a run that cannot end says so", "[faults]") {
  const Instance instance = generate_instance("gnp", {}, 1);
  CHECK(run(protocol<Recital>(), instance).rounds == 18);
  const RunResult lossy = run(protocol<Recital>(), instance, {.faults = {.loss = 0.5, .churn = 0.2}});
  CHECK((lossy.status == Status::ok && lossy.side.lost > 10'000));
  const RunResult endless = run(protocol<Recital>(), instance, {.faults = {.crashes = {{3, 0}}}});
  CHECK((endless.status == Status::round_limit && endless.outputs));
  CHECK_HAS(endless.error, "the default limit under faults");
  CHECK(record_of("--protocol reliable_flood --generator gnp --loss 0.3 --crash fraction=0.2,to=9 --param "
                  "attempts=40")["status"] == "ok");
  CHECK(record_of("--protocol mwhvc --generator gnp --loss 0.3")["status"] == "stalled");
}

TEST_CASE("each problem judges the survivors", "[faults]") {
  // On the path 0 - 1 - 2 - 3, of which 1 has crashed.
  const auto is_valid = [](const char* name, const std::vector<std::vector<u64>>& columns) {
    const Instance instance = path(4);
    const Shape shape = measure(instance);
    const ProtocolEntry& protocol = builtins().at(name);
    Finished run{instance, shape, 1};
    run.params =
        Params(protocol.params, protocol.has(Need::source) ? ParamValues{{"source", "2"}} : ParamValues());
    run.met_faults = true;
    run.crashed = {false, true, false, false};
    OutputTable table{{}, 4};
    for (const std::vector<u64>& words : columns) {
      OutputValues& column = table.columns.emplace_back("", OutputValues::Type::whole, never, false, 0);
      for (const u64 word : words) {
        column.add(word);
        column.end_row();
      }
    }
    table.name_columns({}, problem_named(protocol.problem).outputs);
    for (OutputValues& column : table.columns) column.interpret(instance, &run.network());
    return detail::check_by_problem(protocol, run, table).valid();
  };
  CHECK(is_valid("luby", {{1, 1, 1, 0}}));
  CHECK_FALSE(is_valid("luby", {{0, 1, 0, 1}}));
  CHECK(is_valid("bcs", {{0, 0, 0, 1}}));
  CHECK_FALSE(is_valid("bcs", {{1, 1, 0, 0}}));
  CHECK(is_valid("flood", {{0, 0, 1, 1}}));
  CHECK(is_valid("flood", {{1, 0, 1, 1}}));
  CHECK_FALSE(is_valid("flood", {{1, 1, 1, 0}}));
  CHECK(is_valid("matching", {{0, 0, 1, 0}}));
  CHECK_FALSE(is_valid("matching", {{never, 1, 0, never}}));
  CHECK(is_valid("leader", {{0, 0, 3, 3}}));
  CHECK_FALSE(is_valid("leader", {{0, 0, 0, 0}}));
  CHECK_FALSE(is_valid("leader", {{1, 1, 3, 3}}));
  CHECK(is_valid("bfs", {{never, 1, 0, 1}, {never, 1, never, 0}}));
  CHECK_FALSE(is_valid("bfs", {{2, 1, 0, 1}, {0, 1, never, 0}}));
}

TEST_CASE("a trace shows lost messages, crashes and direct messages, and verifies", "[faults]") {
  const TemporaryFolder folder;
  for (const char* flags : {"--protocol mwhvc --loss 0.1 --crash client:2@4 --crash 1@2",
                            "--protocol clique_boruvka --model clique --ids sparse --churn 0.02 --crash 7@3",
                            "--protocol kutten_peleg --bandwidth 24 --crash fraction=0.2,from=5,to=300",
                            "--protocol kvy --prune --crash fraction=0.2,to=12"}) {
    INFO(flags);
    const Json record = record_of(cat("--generator gnp --trace t ", flags), folder / "");
    std::map<std::string, u64> seen;
    for (const Json& event : shell("congest replay t --events", folder / "").records()) {
      ++seen[event["event"]];
      seen["lost"] += event.contains("lost") ? 1U : 0U;
    }
    CHECK((record["messages"] == seen["message"] && record["lost"] == seen["lost"] &&
           seen["lost"] + seen["crash"] > 0));
    CHECK((record["crashed"] == seen["crash"] && seen["crash"] > 0));
    CHECK(shell("congest replay t --verify", folder / "").status == 0);
  }
  const Shell stored =
      shell(cat("congest replay --verify --messages '", source_path("tests/fixtures/v4/clique.trace"), '\''));
  CHECK(stored.status == 0);
  for (const char* part : {", lost\n", "round 4: node 6 crashes", "node 3 → node 1: LIGHTEST"})
    CHECK_HAS(stored.out, part);
}

TEST_CASE("commands warn of what will probably fail, unless they are told to be quiet", "[faults]") {
  const TemporaryFolder folder;
  for (const char* command : {"check", "run", "stress --tries 2 --out found"}) {
    for (const char* flags : {"--protocol bfs", "--prune"}) {
      const std::string line = cat("congest ", command, " --generator gnp --model broadcast ", flags);
      CHECK_HAS(shell(line, folder / "").err, "is no broadcast algorithm, so it will probably fail");
      CHECK_FALSE(has(shell(line + " --quiet", folder / "").err, "warning"));
    }
  }
  CHECK(shell("congest run --generator gnp --model broadcast --protocol luby").err.empty());
  CHECK_HAS(shell("congest run --generator gnp --verbose").err, "congest: debug: running mwhvc with seed 1");
  CHECK_HAS(shell("congest run --generator gnp --quiet --bandwidth 1").err, "over the budget");
}

TEST_CASE("under faults a sweep's failed runs are results, and no protocol crashes the process", "[faults]") {
  const TemporaryFolder folder;
  write_file(folder / "s.yaml",
             "network: {generator: gnp}\nprotocols: [luby]\nrepeat: 5\nsweep: {faults.loss: [0, 0.3]}\n");
  const Shell swept = shell("congest sweep s.yaml --out out", folder / "");
  CHECK(swept.status == 0);
  CHECK_HAS(swept.out, "10 runs, 5 failed (5 under faults");
  for (const char* faults : {"--loss 0.1 --crash fraction=0.2,to=9 --tries 1500", "--delay 2 --tries 700"}) {
    for (const ProtocolEntry& protocol : builtins().all()) {
      const Shell done = shell(
          cat("congest stress --only crash,hang,memory --model clique --policy local --max-rounds 2000 ",
              faults, " --out out --protocol ", protocol.name,
              protocol.name.starts_with("astrand") ? " --vertices 4" : ""),
          folder / "");
      INFO(done.out);
      CHECK(done.status == 0);
    }
  }
}

}  // namespace
}  // namespace congest::test
