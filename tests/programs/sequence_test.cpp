// One protocol after another: their parameters, and what faults do to the two.
#include "sim/engine/hooks/loss_model.hpp"
#include "tests/programs/sketch.hpp"

namespace congest::test {
namespace {

/// Calls its neighbours for k rounds.
struct Caller {
  static Description describe() {
    return {.name = "caller", .params = {Param::integer("k", "10", {1, 99}, "")}, .outputs = {"first_k"}};
  }
  struct State {};
  explicit Caller(Setup& setup) : k(setup.params().integer("k")), call(setup.signal("CALL")) {}
  void step(Node& node, State& /*me*/) const {
    if (node.round() > k || node.id() % 2 == 0) return node.halt();
    node.send_all(call);
    node.wake_in(1);
  }
  u64 output(const State& /*me*/) const { return k; }
  Verdict check(const Finished& run, const std::vector<u64>& /*outputs*/) const {
    return Verdict::invalid(run.params.integer("k") == k ? "" : "the check has another k");
  }
  u64 k;
  Signal call;
};

struct Follower {
  static Description describe() {
    return {.name = "follower", .params = {Param::integer("k", "3", {1, 999}, "")}, .outputs = {"second_k"}};
  }
  explicit Follower(Setup& setup) : k(setup.params().integer("k")), hello(setup.signal("HELLO")) {}
  Task<u64> run(Node& node) const {
    node.send_all(hello);
    co_return k;
  }
  u64 k;
  Signal hello;
};

ProtocolEntry caller_and_follower() { return followed_by(protocol<Caller>(), protocol<Follower>()); }

TEST_CASE("each of two protocols has its own default for a parameter, and both get a given value",
          "[programs]") {
  const Instance ring = graph("ring", 4);
  const RunResult by_default = run(caller_and_follower(), ring);
  CHECK((outputs(by_default, "first_k")[0] == 10 && outputs(by_default, "second_k")[0] == 3));
  CHECK(by_default.plan.params == ParamValues{{"k", "3"}, {"caller.k", "10"}});
  const RunResult given = run(caller_and_follower(), ring, {.params = {{"k", "3"}}});
  CHECK((outputs(given, "first_k")[0] == 3 && outputs(given, "second_k")[0] == 3));
  CHECK_HAS(error_of([&] { run(caller_and_follower(), ring, {.params = {{"k", "500"}}}); }), "from 1 to 99");
}

TEST_CASE("a run says that a DONE was lost, exactly if one was", "[programs]") {
  // On one node pair at k = 1, DONE goes out in rounds 2 and 3.
  std::set<bool> seen;
  for (u64 seed = 1; seed <= 40; ++seed) {
    const RunResult result = run(caller_and_follower(), graph("path", 2),
                                 {.params = {{"k", "1"}}, .seed = seed, .faults = {.loss = 0.3}});
    const bool is_lost =
        detail::LossModel(0.3, 0, seed, 2).is_lost(0, 1) || detail::LossModel(0.3, 0, seed, 3).is_lost(1, 0);
    seen.insert(is_lost);
    CHECK(result.warnings.size() == (is_lost ? 1U : 0U));
    if (is_lost) CHECK_HAS(result.warnings.at(0), "mail of follower may have gone to caller");
  }
  CHECK(seen.size() == 2);

  const Shell pruned = shell("congest run --generator ring --prune --protocol geometric --loss 0.02 --json");
  CHECK_HAS(pruned.err, "warning: geometric: a DONE was lost");
  CHECK_HAS(pruned.records().at(0).at("warning").get<std::string>(), "a DONE was lost");
}

TEST_CASE("a crash in another component leaves the phases as they are", "[programs]") {
  const Instance square = make_instance({1, 1, 1, 1}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}});
  const Instance both = make_instance({1, 1, 1, 1, 1, 1}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}});
  const auto rounds_by_phase = [](const RunResult& result) {
    std::map<std::string, Round> rounds;
    for (const PhaseCount& phase : result.phases) rounds[phase.name] = phase.rounds;
    return rounds;
  };
  const auto crashing = [&](const char* name, Round round) {
    const ProtocolEntry& protocol = builtins().at(name);
    NetworkFaults faults{.crashes = {{round, 4}, {round, 5}}};
    if (protocol.network == NetworkKind::incidence) faults.crashes.push_back({round, 10});
    return rounds_by_phase(run(protocol, both, {.prune = true, .faults = faults}));
  };
  CHECK(crashing("mwhvc", 2) == std::map<std::string, Round>{{"mwhvc", 16}, {"prune", 7}});
  for (const char* name : {"mwhvc", "kvy", "jrs", "bcs"}) {
    CAPTURE(name);
    // A crash in round 1 meets nodes that no phase has counted yet.
    CHECK(crashing(name, 2) == crashing(name, 1));
    if (name == std::string("bcs"))
      CHECK(crashing(name, 1) == rounds_by_phase(run(builtins().at(name), square, {.prune = true})));
  }
}

TEST_CASE("a node that crashes while it rests, or empties its queues, leaves its phase once", "[programs]") {
  const bool rests = GENERATE(false, true);
  const auto program = [rests](Node& node, const Sketch& kinds) -> Task<i64> {
    node.phase("early");
    if (node.id() == 0 && !rests) node.queue_all(kinds.list, std::vector<u64>(100, 1));
    if (node.id() == 0 && rests) node.rest();
    if (node.id() == 0 && rests) co_await node.next_mail();
    if (node.id() < 2) co_return 0;
    co_await node.sleep_until(5);
    node.phase("late");
    co_await node.sleep_until(12);
    node.send_all(kinds.ping);
    co_return 0;
  };
  const RunResult result =
      run_sketch(make_instance({1, 1, 1, 1}, {{0, 1}, {2, 3}}), program, {.faults = {.crashes = {{3, 0}}}});
  REQUIRE(result.phases.size() == 2);
  CHECK((result.phases[0].rounds == 4 && result.phases[1].rounds == 8));
}

TEST_CASE("under loss a built-in protocol says in words what went wrong", "[programs]") {
  u64 errors = 0;
  for (const char* name : {"boruvka", "kutten_peleg", "apsp"}) {
    for (u64 seed = 1; seed <= 10; ++seed) {
      const RunResult result =
          run(builtins().at(name), graph("gnp", 30, seed), {.seed = seed, .faults = {.loss = 0.02}});
      if (result.status != Status::error) continue;
      ++errors;
      CHECK_HAS(result.error, ": after a fault, the protocol met mail that it did not expect");
      CHECK_FALSE(has(result.error, "::"));
    }
  }
  CHECK(errors != 0);
}

}  // namespace
}  // namespace congest::test
