// Delays, the protocols that need no synchroniser, and the synchroniser for all others.
#include "sim/engine/hooks/delay_model.hpp"
#include "sim/trace/reader.hpp"
#include "tests/engine/script.hpp"
#include "tests/thread_ranks.hpp"

namespace congest::test {
namespace {

constexpr SynchroniserKind alpha = SynchroniserKind::alpha;

std::vector<std::string> cells_of(const RunResult& result) {
  std::vector<std::string> cells;
  for (const OutputValues& column : result.outputs.value().columns)
    for (NodeId node = 0; node < result.outputs.value().nodes; ++node)
      if (column.has(node))
        column.for_each_item(node, [&](const OutputValues::Item& item) {
          cells.push_back(cat(column.name, node, '=', item.text()));
        });
  return cells;
}

TEST_CASE("a message takes from 1 to D rounds, each as often, and none overtakes another", "[synchroniser]") {
  std::array<u32, 5> taken{};
  for (Round round = 1; round <= 40'000; ++round)
    ++taken.at(detail::DelayModel(4, 1, round).arrival(3, 8, 0) - round);
  CHECK(taken[0] == 0);
  for (const u32 count : std::span(taken).subspan(1)) CHECK(count == Approx(10'000).margin(300));

  std::vector<u64> heard;
  u32 most_at_once = 0;
  const auto count_up = [&](Node& node, const Script& kinds) {
    for (const Mail mail : node.inbox()) {
      heard.push_back(mail.read(kinds.small));
      CHECK(node.round() - (heard.back() + 1) <= 6);
    }
    most_at_once = std::max(most_at_once, node.inbox().size());
    node.rest();
    if (node.id() != 0 || node.round() > 16) return;
    node.send(0, kinds.small, node.round() - 1);
    node.wake_in(1);
  };
  CHECK(run_script(path(2), count_up, {.faults = {.delay = 6}}).status == Status::ok);
  CHECK((heard.size() == 16 && std::ranges::is_sorted(heard) && most_at_once > 1));
}

TEST_CASE("exactly the protocols that say so are asynchronous", "[synchroniser]") {
  const TemporaryFolder folder;
  const std::string manual = read_file(source_path("docs/protocols.md"));
  const std::size_t start = manual.find("**Asynchronous protocols**");
  const std::string listed = manual.substr(start, manual.find("\n\n", start) - start);
  for (const ProtocolEntry& protocol : builtins().all()) {
    const Shell done = shell(cat("congest stress --delay 5 --policy local --tries 2500 --out out --protocol ",
                                 protocol.name, protocol.name == "kmw" ? " --param kp=1" : "",
                                 protocol.has(Need::clique) ? " --model clique" : ""),
                             folder / "");
    INFO(done.out);
    // Late waves still give clusters. What mpx loses is its chance of a cut, which no single run shows.
    const bool stays_valid = protocol.is_asynchronous || protocol.name == "mpx";
    CHECK(done.status == (stays_valid ? 0 : 1));
    CHECK(has(done.out, ", delays") == stays_valid);
    CHECK(has(listed, '`' + protocol.name + '`') == protocol.is_asynchronous);
    CHECK(has(shell("congest list " + protocol.name).out, "needs no synchroniser") ==
          protocol.is_asynchronous);
    if (protocol.name == "luby") CHECK_HAS(done.out, "2 vertices, 1 edge");
  }
}

TEST_CASE("the elections on a ring send as many messages as their analyses say", "[synchroniser]") {
  for (const u64 nodes : {3U, 4U, 7U, 64U, 65U, 200U}) {
    CAPTURE(nodes);
    const Instance ring = generate_instance("ring", {{"vertices", cat(nodes)}}, 1);
    CHECK(run(builtins().at("lcr"), ring).tally.messages == 3 * nodes - 1);
    CHECK(run(builtins().at("lcr"), ring, {.ids = IdScheme::descending}).tally.messages ==
          nodes * (nodes + 1) / 2 + nodes);
    for (u64 seed = 0; seed < 24; ++seed) {
      const RunOptions options{
          .bandwidth = {seed % 3 == 0 ? 5U : 0U},
          .seed = seed,
          .ids =
              std::array{IdScheme::sequential, IdScheme::descending, IdScheme::shuffled, IdScheme::sparse}.at(
                  seed % 4),
          .ports = PortOrder::shuffled,
          .faults = {.delay = 1 + seed % 5}};
      for (const char* name : {"lcr", "hirschberg_sinclair"}) {
        const RunResult result = run(builtins().at(name), ring, options);
        REQUIRE(result.status == Status::ok);
        const PortGraph network(ring, NetworkKind::graph, result.plan.numbering);
        for (NodeId node = 0; node < nodes; ++node)
          REQUIRE(network.id(solution(result).at(0)) <= network.id(node));
        if (name != std::string("lcr") && seed % 3 != 0)
          CHECK(result.tally.messages <= 8 * nodes * (1 + ceil_log2(nodes)) + nodes);
      }
    }
  }
  CHECK_HAS(error_of([] { run(builtins().at("lcr"), path(3)); }),
            "needs a ring, but vertex 1 has 1 neighbour");
}

TEST_CASE("under the synchroniser every protocol gives the outputs and counts of its plain run",
          "[synchroniser][threads]") {
  const u64 trial = GENERATE(range(0U, 6U));
  for (const ProtocolEntry& protocol : builtins().all()) {
    if (protocol.has(Need::clique)) continue;
    Random random(trial, protocol.name);
    const bool is_costly =
        protocol.name.starts_with("astrand") || protocol.name == "kmw" || protocol.name == "egm";
    Sample sample = sample_for(protocol);
    sample.shape["vertices"] = is_costly ? "6" : trial % 2 == 0 ? "20" : "70";
    if (protocol.name == "kmw") sample.params = {{"kp", "2"}, {"kd", "1"}};
    if (protocol.name == "astrand_suomela_sets") sample = {"ring", {{"vertices", "4"}}, true, {}};
    const Instance instance = sample.instance();
    RunOptions options{.params = sample.params,
                       .bandwidth = {std::array{8U, 13U, 64U}.at(trial % 3), 0, Policy::local},
                       .seed = random.next(),
                       .least_work_per_lane = 1,
                       .strict = random.coin(),
                       .ids = IdScheme::shuffled,
                       .prune = protocol.problem == "cover" && random.coin()};
    const RunResult plain = run(protocol, instance, options);
    options.synchroniser = alpha;
    options.faults = {
        .loss = random.coin() ? 0.3 : 0, .churn = random.coin() ? 0.1 : 0, .delay = 1 + random.below(6U)};
    options.threads = 1 + random.below(2U);
    const RunResult hosted = run_on_ranks(is_costly ? 1 : 1 + random.below(2U), protocol, instance, options);
    CAPTURE(protocol.name, trial, hosted.error);
    REQUIRE(hosted.status == Status::ok);
    CHECK(cells_of(hosted) == cells_of(plain));
    CHECK(hosted.verdict.value().fields == plain.verdict.value().fields);
    CHECK(std::tuple(hosted.side.pulses, hosted.side.payload_messages, hosted.side.payload_bits) ==
          std::tuple(plain.rounds, plain.tally.messages, plain.tally.bits));
    CHECK(hosted.tally.longest <= options.bandwidth.bits);
    options.threads = 1;
    if (trial == 1) CHECK(run(protocol, instance, options).fingerprint.value() == hosted.fingerprint.value());
  }
}

TEST_CASE("mwhvc stalls at 30% loss, and under the synchroniser gives its cover", "[synchroniser]") {
  const Instance instance = sample_for(builtins().at("mwhvc")).instance();
  const ProtocolEntry& mwhvc = builtins().at("mwhvc");
  CHECK(run(mwhvc, instance, {.faults = {.loss = 0.3}}).status == Status::stalled);
  CHECK(solution(run(mwhvc, instance, {.faults = {.loss = 0.3}, .synchroniser = alpha})) ==
        solution(run(mwhvc, instance)));
}

TEST_CASE("what the synchroniser sends, worked by hand", "[synchroniser]") {
  // In round 1 node 1 sends LAST and TOKEN, of 3 and 2 bits, and node 2 a mark. Node 2 then halts, on a
  // closed link.
  const RunResult flood = run(builtins().at("flood"), path(2), {.synchroniser = alpha});
  CHECK(flood.tally == Tally{2, 6, 5});
  CHECK((flood.rounds == 1 && flood.side.pulses == 1 && flood.side.payload_bits == 1));
  // Under loss each piece has three more bits, and is acknowledged by two.
  CHECK(run(builtins().at("flood"), path(2), {.faults = {.loss = 1e-9}, .synchroniser = alpha}).tally ==
        Tally{4, 16, 8});
}

TEST_CASE("under the synchroniser a run fails as its plain run does, and says in which pulse",
          "[synchroniser]") {
  const RunOptions options{
      .params = {{"width", "65"}}, .faults = {.loss = 0.2, .delay = 3}, .synchroniser = alpha};
  const auto in_round_three = [&](const Script::Step& step) {
    return run_script(
        path(3),
        [&](Node& node, const Script& kinds) {
          if (node.round() < 3) return node.wake_at(3);
          if (node.id() == 1 && node.round() == 3) step(node, kinds);
          if (node.id() != 1) node.halt();
        },
        options);
  };
  const RunResult wide = in_round_three([](Node& node, const Script& kinds) { node.send(1, kinds.wide, 1); });
  CHECK(wide.status == Status::budget_exceeded);
  CHECK_HAS(wide.error, ", in pulse 3: node 2 sent 65 bits to node 3");
  CHECK_HAS(in_round_three([](Node& node, const Script& kinds) { node.send(7, kinds.ping); }).error,
            ", node 2, in pulse 3: there is no port 7");
  CHECK_HAS(in_round_three([](Node& /*node*/, const Script& /*kinds*/) {}).error,
            "1 node has not halted (node 2)");
  CHECK(in_round_three([](Node& node, const Script& /*kinds*/) { node.rest(); }).status == Status::ok);
  CHECK(run(builtins().at("flood"), path(3), {.faults = {.loss = 1}, .synchroniser = alpha}).status ==
        Status::round_limit);
  // A long run that makes progress is not taken for an endless one.
  CHECK(run(builtins().at("gossip"), path(2),
            {.params = {{"rounds", "9000"}}, .faults = {.loss = 0.3}, .synchroniser = alpha})
            .status == Status::ok);
}

TEST_CASE("what the synchroniser cannot do, or only slowly, is said before round 1", "[synchroniser]") {
  const std::string check = "congest check --generator gnp --synchroniser alpha ";
  for (const auto& [flags, said] :
       {std::pair{"--protocol kmw", "sends a mark on every link in each of these pulses"},
        {"--protocol luby --model broadcast", "whose marks differ by port"},
        {"--protocol clique_boruvka --model clique", "keeps only neighbours in step"},
        {"--protocol luby --loss 0.1 --bandwidth 3", "a budget of more than 3 bits"},
        {"--protocol luby --crash 1@2", "cannot tell a crashed neighbour from a slow one"},
        {"--delay 0", "delay must be"}}) {
    const Shell done = shell(check + flags);
    CHECK_HAS(done.out + done.err, said);
  }
  CHECK(shell(check + "--prune --loss 0.1 --delay 3").err.empty());
}

TEST_CASE("a trace says how long each message takes, also in a window, and shows the guest's kinds",
          "[synchroniser]") {
  const TemporaryFolder folder;
  for (const char* flags :
       {"--protocol bellman_ford --delay 7 --loss 0.1", "--protocol clique_boruvka --model clique --delay 3",
        "--protocol boruvka --delay 3 --synchroniser alpha --bandwidth 12",
        "--protocol boruvka --delay 3 --loss 0.2 --synchroniser alpha --bandwidth 12"}) {
    INFO(flags);
    const std::string command = cat("congest run --generator gnp:n=20 --edge-weights uniform ", flags);
    shell(cat(command, " --trace whole; ", command, " --trace part --trace-rounds 5-40"), folder / "");
    CHECK(shell("congest replay whole --verify", folder / "").status == 0);
    const auto messages = [&](const char* arguments) {
      return shell(cat("congest replay --events ", arguments, " | grep payload"), folder / "").out;
    };
    CHECK(messages("whole --rounds 5-40") == messages("part"));
    CHECK_HAS(messages("whole"), "\"delay\":3");
  }
  const std::string stored = source_path("tests/fixtures/v7/boruvka.trace");
  const Shell replayed = shell(cat("congest replay --verify --messages '", stored, '\''));
  CHECK(replayed.status == 0);
  for (const char* part : {"QUEUED[LIGHTEST(", "a repeat", "ACK(expects=1)", "MARK, 4 bits, takes 2 rounds"})
    CHECK_HAS(replayed.out, part);
}

}  // namespace
}  // namespace congest::test
