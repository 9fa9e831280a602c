#include "sim/trace/reader.hpp"
#include "sim/trace/recorder.hpp"
#include "tests/engine/script.hpp"

namespace congest::test {
namespace {

struct Traces {
  Traces() { write_instance(hypergraph_h(), folder / "h.hgr", ""); }
  Shell here(const std::string& command) const { return shell(command, folder / ""); }
  TemporaryFolder folder;
};

TEST_CASE_METHOD(Traces, "every protocol's trace stands alone, is complete, and verifies", "[trace]") {
  for (const ProtocolEntry& protocol : builtins().all()) {
    CAPTURE(protocol.name);
    const Sample sample = sample_for(protocol);
    write_instance(sample.instance(), folder / "input.hgr", "");
    std::string command = "congest run --input input.hgr --policy split --trace t --json --protocol " +
                          cat(protocol.name, " --model ", name_of(sample.model));
    for (const auto& [key, value] : sample.params) command += cat(" --param ", key, '=', value);
    const Shell ran = here(command + " && rm input.hgr");
    CHECK(here("congest replay t --json").out == ran.out);
    CHECK_HAS(here("congest replay t --verify").out, "Verified");
    TraceReader trace(folder / "t");
    Tally tally;
    while (const TracedRound* round = trace.next())
      for (const TracedMessage& message : round->messages) tally.add({1, message.bits, message.bits});
    const Json record = ran.records().at(0);
    CHECK(tally == Tally{record["messages"], record["bits"], record["max_message_bits"]});
  }
}

/// Turns one RAISE or STUCK into the other on its way to the trace, which keeps valid checksums.
class Forger : public Recorder {
 public:
  using Recorder::Recorder;
  void see_block(u32 lane_index, const BlockEvents& events) override {
    Lane lane = events.lane;
    if (lane.round == 9 && events.side == 0) lane.kinds[3] ^= 1;
    Recorder::see_block(lane_index, {lane, events.side, events.unicasts, events.drops});
  }
};

TEST_CASE_METHOD(Traces, "a changed message is caught at its round and link", "[trace]") {
  const std::string record = here("congest run --input h.hgr --trace true --json").out;
  const TraceReader original(folder / "true");
  Forger forger(folder / "forged", original.header(), original.instance());
  run(builtins().at("mwhvc"), original.instance(), {.observer = &forger});
  forger.close(record);
  for (const char* command : {"congest replay forged --verify", "congest diff forged true"}) {
    const Shell caught = here(command);
    CHECK(caught.status == 1);
    CHECK_HAS(caught.out, "round 9, server 4 → client 2: ");
    CHECK_HAS(caught.out, "has STUCK, 1 bit");
    CHECK_HAS(caught.out, "has RAISE, 1 bit");
  }
  CHECK(here("congest diff true true").status == 0);
  CHECK_HAS(
      here("congest run --input h.hgr --trace other --weights uniform >/dev/null; congest diff true other")
          .out,
      "round 1, server 1 → client 1: true has WEIGHT(weight=3, degree=3), 6 bits");
}

TEST_CASE_METHOD(Traces, "replay filters, and a limited trace holds just what the filter shows", "[trace]") {
  here("congest run --input h.hgr --trace full");
  CHECK(here("congest replay full --round 2 --node client:2 | grep -v shows").out ==
        "round 2: client 2 → server 1: CHEAPEST(weight=3, degree=3), 6 bits\nround 2: client 2 → server 4: "
        "CHEAPEST(weight=3, degree=3), 6 bits\n");
  CHECK(here("congest replay full --kind join | grep -c JOIN").out ==
        here("congest replay full --messages | grep -c JOIN").out);
  CHECK_HAS(here("congest replay full --kind JION").err, "did you mean 'JOIN'");
  for (const auto& [limit, filter] : {std::pair{"--trace-rounds 18-30", "--rounds 18-30"},
                                      {"--trace-node 2 --trace-node client:2", "--node 2 --node client:2"},
                                      {"--trace-rounds 25- --trace-node 6", "--rounds 25- --node 6"}}) {
    CAPTURE(limit);
    here(cat("congest run --input h.hgr --trace part ", limit));
    const std::string events = here("congest replay part --events").out;
    CHECK(has(events, R"("event":"value")"));
    CHECK(events == here(cat("congest replay full --events ", filter)).out);
    CHECK(here("congest replay part --verify --html page && congest diff part full").status == 0);
  }
  CHECK_HAS(here("congest run --input h.hgr --trace part --trace-totals >/dev/null; congest replay part "
                 "--verify --round 1")
                .out,
            "round 1: 15 messages, 90 bits\n");
}

TEST_CASE_METHOD(Traces, "a failed run leaves a trace", "[trace]") {
  for (const auto& [flags, status] :
       {std::pair{"--bandwidth 3", "budget_exceeded"}, {"--max-rounds 7", "round_limit"}}) {
    CHECK(here(cat("congest run --input h.hgr --trace t ", flags)).status == 1);
    CHECK(here("congest replay t --json").records().at(0)["status"] == status);
    CHECK(here("congest replay t --round 1 | wc -l").out == "15\n");
    CHECK(here("congest replay t --verify").status == 0);
  }
}

TEST_CASE_METHOD(Traces, "a stalled run leaves a trace", "[trace]") {
  const Instance instance = path(2);
  Recorder recorder(folder / "t", {}, instance);
  const auto speak_once = [](Node& node, const Script& kinds) {
    if (node.round() == 1) node.send_all(kinds.small, 9);
  };
  CHECK(run_script(instance, speak_once, {.observer = &recorder}).status == Status::stalled);
  recorder.close("{}");
  CHECK_HAS(here("congest replay t --messages").out, "round 1: node 2 → node 1: SMALL(value=9), 6 bits");
}

TEST_CASE_METHOD(Traces, "an interrupted run leaves a trace that opens up to there", "[trace]") {
  const std::string signal = GENERATE("TERM", "KILL");
  here(
      "congest run --input h.hgr --protocol gossip --param rounds=1e15 --trace t &\n"
      "until [ \"$(stat -c %s t)\" -gt 1500 ]; do sleep 0.005; done; kill -" +
      signal + " $!; wait");
  const Shell replayed = here("congest replay t --round 3 | wc -l; congest replay t --verify");
  CHECK_HAS(replayed.out, "30\n");
  CHECK_HAS(replayed.out, "agrees");
  CHECK(replayed.status == (signal == "TERM" ? 0 : 2));
}

TEST_CASE_METHOD(Traces, "a cut or damaged trace gives what is whole, and never anything else", "[trace]") {
  here("congest run --input h.hgr --param epsilon=0.1 --trace t");
  const std::string bytes = read_file(folder / "t");
  const auto rounds_in = [&](const std::string& content) {
    std::string rounds;
    const std::string error = error_of([&] {
      TraceReader trace(write_file(folder / "bad", content));
      while (const TracedRound* round = trace.next())
        rounds += cat(round->number, ':', round->messages.size(), ' ');
      if (!trace.damage().empty()) throw InputError(trace.damage());
    });
    return std::pair(rounds, error);
  };
  const std::string whole = rounds_in(bytes).first;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    std::string flipped = bytes;
    flipped[at] ^= 4;
    for (const std::string& content : {bytes.substr(0, at), flipped}) {
      const auto [rounds, error] = rounds_in(content);
      REQUIRE((whole.starts_with(rounds) && !error.empty()));
    }
  }
  write_file(folder / "bad", bytes.substr(0, bytes.size() / 2));
  const Shell cut = here("congest replay bad --messages");
  CHECK(cut.status == 2);
  CHECK_HAS(cut.out, "round 5: ");
  CHECK_HAS(cut.err, "cut short; the trace is whole up to round");
  CHECK_HAS(rounds_in(std::string(bytes).replace(8, 1, "\x09")).second,
            "format version 9, and needs a newer congest");
}

TEST_CASE_METHOD(Traces, "version 1 of the trace still opens", "[trace]") {
  const std::string fixture = '\'' + source_path("tests/fixtures/v1/mwhvc.trace") + '\'';
  CHECK(here("congest replay --json " + fixture).records().at(0)["messages"] == 213);
  CHECK(here("congest replay --verify " + fixture).status == 0);
  CHECK(here("congest replay --messages " + fixture + " | wc -l").out == "213\n");
}

TEST_CASE_METHOD(Traces, "version 2 of the trace opens, with its ids, ports, edge weights and inputs",
                 "[trace]") {
  const std::string fixture = source_path("tests/fixtures/v2/cole_vishkin.trace");
  CHECK(here(cat("congest replay --verify '", fixture, '\'')).status == 0);
  const TraceReader trace(fixture);
  CHECK(std::pair(trace.header().numbering.ids, trace.header().numbering.ports) ==
        std::pair(IdScheme::sparse, PortOrder::shuffled));
  CHECK(trace.instance().edge_weights.values == std::vector<i64>{25, -10, 40});
  CHECK(trace.instance().inputs.columns.at(1).by_node == std::vector<std::string>{"b", "c", "", "b"});
}

TEST_CASE_METHOD(Traces, "version 3 of the trace opens, with its phases and bundles", "[trace]") {
  const std::string replay =
      cat("congest replay '", source_path("tests/fixtures/v3/kutten_peleg.trace"), "' ");
  CHECK(here(replay + "--verify --html page").status == 0);
  CHECK_HAS(here(replay).out, "phases       fragments: ");
  CHECK_HAS(here(replay + "--messages").out, ": phase upcast\n");
  CHECK_HAS(here(replay + "--kind crossing").out, "the end of CROSSING(weight=");
  const Json event = here(replay + "--events --kind crossing").records().at(0);
  CHECK(event["kind"] == "BUNDLE");
  CHECK(event["parts"][0]["fields"].contains("weight"));
}

TEST_CASE_METHOD(Traces, "version 5 of the trace opens, with its marked ports and positions", "[trace]") {
  const std::string fixture = source_path("tests/fixtures/v5/boruvka.trace");
  CHECK(here(cat("congest replay --verify '", fixture, '\'')).status == 0);
  CHECK_HAS(here(cat("congest replay --node 2 '", fixture, '\'')).out,
            "round 3: node 2 shows state=root, tree=[node 1, node 3]\n");
  CHECK(TraceReader(fixture).instance().positions ==
        VertexPositions{{0, 0}, {1, 0}, {2, 0}, {0, -1}, {1, -1}, {2, -1}});
}

TEST_CASE_METHOD(Traces, "version 8 of the trace opens, with its shown ids and numbered phases", "[trace]") {
  const std::string fixture = source_path("tests/fixtures/v8/boruvka.trace");
  CHECK(here(cat("congest replay --verify '", fixture, '\'')).status == 0);
  CHECK_HAS(here(cat("congest replay --events '", fixture, '\'')).out, R"("name":"boruvka 2")");
  const std::vector<Column> columns = TraceReader(fixture).columns_of(0);
  CHECK(std::ranges::count(columns, Column::Type::id, &Column::type) == 1);
}

TEST_CASE_METHOD(Traces, "the ports that are marked at the end are the outputs", "[trace]") {
  for (const auto& [flags, column] : {std::pair{"bfs", "parent"},
                                      {"bellman_ford", "parent"},
                                      {"matching", "mate"},
                                      {"weighted_matching", "mate"},
                                      {"boruvka", "tree"},
                                      {"boruvka --trace-rounds 40-", "tree"},
                                      {"kutten_peleg", "tree"},
                                      {"clique_boruvka --model clique", "tree"}}) {
    CAPTURE(flags);
    here(
        cat("congest run --generator gnp:n=150,degree=4 --edge-weights uniform --ports shuffled --trace t "
            "--outputs o.jsonl --protocol ",
            flags));
    TraceReader trace(folder / "t");
    while (trace.next() != nullptr) {
    }
    const std::vector<Column>& columns = trace.columns_of(0);
    const auto index = static_cast<u32>(std::ranges::find(columns, column, &Column::name) - columns.begin());
    NodeId node = 0;
    for (const Json& output : parse_lines(read_file(folder / "o.jsonl"))) {
      std::set<std::string> marked;
      for (const NodeId other : trace.marked_by({node, index, trace.value(node, index)}))
        marked.insert(cat(other + 1));
      REQUIRE(marked == std::set<std::string>(output[column].begin(), output[column].end()));
      ++node;
    }
    CHECK(node == 150);
  }
}

TEST_CASE_METHOD(Traces, "a trace with marked ports is the same on any number of threads", "[trace]") {
  const std::string run =
      "congest run --generator gnp:n=6000,degree=8 --edge-weights uniform --protocol boruvka ";
  CHECK(here(cat(run, "--threads 1 --trace one && ", run,
                 "--threads 3 --trace three && congest diff one three"))
            .status == 0);
  const std::string shown = here("congest replay one --node 77 --node 5000").out;
  CHECK_HAS(shown, "tree=[node ");
  CHECK(here("congest replay three --node 77 --node 5000").out == shown);
}

TEST_CASE_METHOD(Traces, "a distance is shown in the user's units, or as ∞", "[trace]") {
  write_file(folder / "w.csv", "source,target,weight\na,b,2.5\nb,c,1\n");
  const std::string shown =
      here("congest run --input w.csv --protocol bellman_ford --trace t; congest replay t --node c").out;
  CHECK_HAS(shown, "round 1: node c shows distance=∞\n");
  CHECK_HAS(shown, "round 3: node c shows distance=3.5, state=reached, parent=[node b]\n");
}

TEST_CASE_METHOD(Traces, "a pruned run's trace has every message, and verifies", "[trace]") {
  for (const char* name : {"mwhvc", "bcs"}) {
    const Json record =
        here(cat("congest run --generator gnp --prune --trace t --json --protocol ", name)).records().at(0);
    CHECK(here("congest replay t --verify").status == 0);
    CHECK(here("congest replay t --messages | grep -c →").out == record["messages"].dump() + '\n');
    CHECK(here("congest replay t --events | grep -c '\"state\",\"value\":\"out\"'").out ==
          cat(100 - record["result"]["weight"].get<u64>(), '\n'));
  }
}

TEST_CASE_METHOD(Traces, "the trace of mwhvc on scp41 takes at most a byte per message", "[instances]") {
  if (instances_folder().empty()) return skip("the public instances are absent");
  CHECK(here("congest run --trace t --input '" + instances_folder() + "orlib/scp41.txt'").status == 0);
  CHECK(read_file(folder / "t").size() <= 594'084);
}

}  // namespace
}  // namespace congest::test
