// What a protocol's author gets wrong must be said, and must fail no more than its own run.
#include "sim/experiment/sweep/sweep.hpp"
#include "tests/engine/script.hpp"

namespace congest::test {
namespace {

/// Everyone says NACK, and `listen` is what a node makes of it.
struct Lookalikes {
  static inline std::function<void(Node&, const Lookalikes&)> listen;
  static Description describe() { return {.name = "lookalikes"}; }
  struct State {};
  explicit Lookalikes(Setup& setup)
      : ack(setup.signal("ACK")),
        nack(setup.signal("NACK")),
        bit(setup.message("BIT", Uint{"value", 1})),
        other(setup.signal("OTHER", "0")) {}
  void step(Node& node, State& /*me*/) const {
    if (node.round() == 1) return node.send_all(nack);
    listen(node, *this);
    node.halt();
  }
  static bool output(const State& /*me*/) { return true; }
  static Verdict check(const Finished& /*run*/, const std::vector<bool>& /*outputs*/) { return {}; }

  Signal ack, nack;
  Message<Uint> bit;
  Signal other;
};

TEST_CASE("a message that is taken for another kind is an error under strict", "[engine]") {
  const auto error = [](const auto& listen, bool strict = true) {
    Lookalikes::listen = listen;
    return run(protocol<Lookalikes>(), path(20'000), {.threads = 2, .strict = strict}).error;
  };
  const auto is_ack = [](Node& node, const Lookalikes& kinds) { node.inbox()[0].is(kinds.ack); };
  CHECK_HAS(error(is_ack), "round 2, node 1: a message sent as NACK was taken for ACK");
  CHECK(error(is_ack, false).empty());
  CHECK_HAS(error([](Node& node, const Lookalikes& kinds) { node.inbox().has(kinds.ack); }), "taken for ACK");
  CHECK_HAS(error([](Node& node, const Lookalikes& kinds) { node.inbox()[0].read(kinds.bit); }),
            "NACK was taken for BIT");
  CHECK(error([](Node& node, const Lookalikes& kinds) {
          if (!node.inbox().has(kinds.nack) || node.inbox().has(kinds.other)) throw ProtocolError("misheard");
        }).empty());
}

TEST_CASE("no built-in protocol confuses its kinds, and the audit changes no run", "[engine]") {
  for (const ProtocolEntry& protocol : builtins().all()) {
    CAPTURE(protocol.name);
    const Sample sample = sample_for(protocol);
    RunOptions options{
        .params = sample.params, .bandwidth = {.policy = Policy::split}, .model = sample.model};
    const RunResult plain = run(protocol, sample.instance(), options);
    options.strict = true;
    const RunResult audited = run(protocol, sample.instance(), options);
    CHECK(audited.error.empty());
    CHECK(std::pair(audited.rounds, audited.fingerprint.value()) ==
          std::pair(plain.rounds, plain.fingerprint.value()));
  }
}

TEST_CASE("a value that its field would change is refused, with the value and the kind", "[engine]") {
  const auto sending = [](auto value) {
    return run_script(path(2),
                      [&](Node& node, const Script& kinds) {
                        node.send(0, kinds.small, value);
                        node.halt();
                      })
        .error;
  };
  CHECK_HAS(sending(2.75), "no whole number cannot go in the field 'value' of SMALL: it is 2.75");
  CHECK_HAS(sending(std::nan("")), "it is nan");
  CHECK_HAS(sending(-1), "a negative value cannot go in the field 'value' of SMALL: it is -1");
  CHECK_HAS(sending(-0.5F), "it is -0.5");
  CHECK_HAS(sending(16U), "too wide for the 4-bit field 'value' of SMALL: it is 16");
  CHECK_HAS(sending(1e30), "a value of 100 bits is too wide");
  CHECK_HAS(sending((u128{1} << 64) + 3), "too wide");
  CHECK(sending(15.0) + sending(true) + sending(7) + sending(u128{3}) == "");
  const auto error = [](const Script::Step& step) { return run_script(path(2), step).error; };
  CHECK_HAS(error([](Node& node, const Script& kinds) { node.send_all(kinds.mixed, 0.5, 0, 1); }),
            "'first' of MIXED: it is 0.5");
  CHECK_HAS(error([](Node& node, const Script& kinds) { node.send_all(kinds.mixed, 1, 0, fraction(-1, 3)); }),
            "'third' of MIXED: it is -1/3");
  CHECK_HAS(error([](Node& node, const Script& kinds) { node.send_all(kinds.wide, 300); }),
            "of WIDE: it is 300");
  CHECK_HAS(error([](Node& node, const Script& kinds) {
              node.send_all(kinds.ping);
              node.send(0, kinds.small, 1);
            }),
            "a second message on port 0 in one round: SMALL after PING");
}

/// Fails in the place that its parameter names.
struct Thrower {
  static Description describe() {
    return {.name = "thrower",
            .params = {
                Param::choice("in", {"nothing", "setup", "step", "output", "check", "file", "bound"}, "")}};
  }
  struct State {
    NodeId id;
  };
  explicit Thrower(Setup& setup) : place(setup.params().text("in")) { throw_in("setup"); }
  void throw_in(const char* here) const {
    if (place == here) throw 42;
  }
  void step(Node& node, State& me) const {
    throw_in("step");
    me.id = node.id();
    node.round() == 1 ? node.wake_in(3) : node.halt();
  }
  bool output(const State& me) const {
    if (place == "output" && me.id == 2) throw std::out_of_range("no such key");
    return true;
  }
  Verdict check(const Finished& /*run*/, const std::vector<bool>& /*outputs*/) const {
    throw_in("check");
    if (place == "file") read_file("/absent/answers");
    return Verdict().add("round_bound", u64{place == "bound" ? 2U : 3U});
  }
  std::string place;
};

TEST_CASE("whatever a protocol throws, a sweep goes on", "[sweep]") {
  Registry registry;
  registry.add(protocol<Thrower>());
  const Experiment experiment(
      parse_yaml("network: {generator: ring}\nprotocols: [thrower]\n"
                 "sweep: {protocols.thrower.in: [setup, step, output, check, file, bound, nothing]}",
                 "s.yaml"),
      {}, registry);
  const TemporaryFolder folder;
  const SweepSummary summary =
      sweep(experiment, {registry}, folder / "out", nullptr, [](const std::string&) {});
  CHECK(std::pair(summary.stored, summary.failed) == std::pair<u64, u64>(7, 6));
  const std::vector<Json> records = parse_lines(read_file(folder / "out/results.jsonl"));
  CHECK_HAS(records.at(1)["error"].get<std::string>(), "round 1, node 1: an exception");
  CHECK(records.at(2)["error"] == "the output of node 3: no such key");
  CHECK(records.at(3)["rounds"] == 3);
  CHECK_HAS(records.at(4)["error"].get<std::string>(), "the check failed to finish: /absent/answers");
  CHECK(records.at(5)["status"] == "invalid");
  CHECK(records.at(5)["result"]["valid"] == false);
  CHECK(records.at(5)["error"] == "the run took 3 rounds, more than its proven bound of 2");
}

}  // namespace
}  // namespace congest::test
