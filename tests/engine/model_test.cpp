#include "tests/engine/script.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

/// Node 0 sends one message of the given length in each of the first rounds.
RunResult send_bits(u64 bits, Bandwidth bandwidth, Round rounds = 1, Round limit = never) {
  const auto step = [&](Node& node, const Script& kinds) {
    if (node.id() != 0 || node.round() > rounds) return node.halt();
    node.send(0, kinds.wide, 1);
    node.wake_in(1);
  };
  return run_script(path(2), step,
                    {.params = {{"width", cat(bits)}}, .bandwidth = bandwidth, .max_rounds = limit});
}

TEST_CASE("a message of B bits passes, and one of B+1 fails", "[engine]") {
  const u64 budget = GENERATE(1U, 29U, 30U, 31U, 63U, 64U, 65U, 1000U);
  CHECK(send_bits(budget, {.bits = budget}).status == Status::ok);
  const RunResult over = send_bits(budget + 1, {.bits = budget});
  CHECK(over.status == Status::budget_exceeded);
  CHECK_HAS(over.error, cat("round 1: node 1 sent ", grouped(budget + 1),
                            " bits to node 2, over the budget of ", grouped(budget)));
  CHECK_HAS(over.error, "--policy split");
}

TEST_CASE("split charges rounds, and local only measures", "[engine]") {
  const RunResult charged = send_bits(21, {.bits = 10, .policy = Policy::split}, 4);
  CHECK(std::tuple(charged.rounds, charged.logical_rounds, charged.tally.bits) == std::tuple(12, 4, 84));
  CHECK(send_bits(20, {.bits = 10, .policy = Policy::split}, 4).rounds == 8);
  const RunResult local = send_bits(5'000'000, {.bits = 10, .policy = Policy::local});
  CHECK(std::tuple(local.status, local.rounds, local.tally.longest) == std::tuple(Status::ok, 1, 5'000'000));
}

TEST_CASE("stretch charges every round for the longest message of the run", "[engine]") {
  const auto long_in_round_three = [](Node& node, const Script& kinds) {
    if (node.round() == 3) node.send_all(kinds.wide, 1);
    if (node.round() == 7) node.send_all(kinds.ping);
    node.round() < 7 ? node.wake_in(1) : node.halt();
  };
  const auto under = [&](Policy policy, Round limit = never) {
    return run_script(
        path(2), long_in_round_three,
        {.params = {{"width", "21"}}, .bandwidth = {.bits = 10, .policy = policy}, .max_rounds = limit});
  };
  CHECK(under(Policy::split).rounds == 9);
  const RunResult stretched = under(Policy::stretch);
  CHECK(std::tuple(stretched.rounds, stretched.logical_rounds) == std::tuple(21, 7));
  CHECK(stretched.fingerprint.value() == under(Policy::local).fingerprint.value());
  CHECK(under(Policy::stretch, 21).status == Status::ok);
  CHECK(under(Policy::stretch, 20).status == Status::round_limit);
  CHECK(under(Policy::stretch, 8).tally.messages == 0);
  CHECK(send_bits(10, {.bits = 10, .policy = Policy::stretch}, 4).rounds == 4);
  const auto past_64_bits = [](Node& node, const Script& kinds) {
    if (node.round() == 1) node.send_all(kinds.wide, 1);
    node.round() > 2 ? node.halt() : node.wake_at(u64{1} << 62);
  };
  CHECK(run_script(path(2), past_64_bits, {.bandwidth = {.bits = 1, .policy = Policy::stretch}}).status ==
        Status::round_limit);
}

TEST_CASE("the budget follows its rule", "[engine]") {
  CHECK(Bandwidth{}.resolve(1200, 100) == 64);
  CHECK(Bandwidth{}.resolve(65536, 1) == 64);
  CHECK(Bandwidth{}.resolve(65537, 1) == 68);
  CHECK(Bandwidth{}.resolve(2, 65536) == 68);
  CHECK(Bandwidth{.log_factor = 3}.resolve(1024, 1) == 30);
  CHECK(Bandwidth{.log_factor = 3}.resolve(1025, 1) == 33);
}

TEST_CASE("the round limit is exact", "[engine]") {
  CHECK(send_bits(1, {}, 5, 5).status == Status::ok);
  const RunResult over = send_bits(1, {}, 5, 4);
  CHECK(std::tuple(over.status, over.rounds, over.tally.messages) == std::tuple(Status::round_limit, 4, 4));
  CHECK_HAS(over.error, "node 1");
  const Bandwidth splitting{.bits = 10, .policy = Policy::split};
  CHECK(send_bits(21, splitting, 4, 12).status == Status::ok);
  CHECK(send_bits(21, splitting, 4, 11).status == Status::round_limit);
}

TEST_CASE("nothing arrives in the round in which it was sent", "[engine]") {
  std::vector<Round> heard(200);
  run_script(path(200), [&](Node& node, const Script& kinds) {
    if (node.id() != 0 && node.inbox().empty()) return;
    heard[node.id()] = node.round();
    node.send(node.degree() - 1, kinds.ping);
    node.halt();
  });
  for (u32 node = 0; node < heard.size(); ++node) CHECK(heard[node] == node + 1);
}

TEST_CASE("a timer 10^12 rounds ahead is reached without the rounds between", "[engine]") {
  struct Counter : Observer {
    void begin_run(const Plan& /*plan*/, const Program& /*program*/, const Network& /*network*/,
                   u32 /*lanes*/) override {}
    void begin_round(Round /*round*/) override { ++played; }
    void see_block(u32 /*lane*/, const BlockEvents& /*events*/) override {}
    void end_round(Round /*round*/, const Tally& /*tally*/) override {}
    u64 played = 0;
  } counter;
  const auto sleep = [](Node& node, const Script&) {
    node.round() == 1 ? node.wake_in(1'000'000'000'000) : node.halt();
  };
  CHECK(run_script(path(3), sleep, {.observer = &counter}).rounds == 1'000'000'000'000);
  CHECK(counter.played == 2);
  CHECK(run_script(path(3), sleep, {.max_rounds = 1000}).status == Status::round_limit);
}

TEST_CASE("a stall names nodes, and resting is no stall", "[engine]") {
  const RunResult stalled = run_script(path(9), [](Node& node, const Script&) {
    if (node.id() < 4) node.halt();
  });
  CHECK(stalled.status == Status::stalled);
  CHECK_HAS(stalled.error, "5 nodes have not halted (node 5, node 6, node 7, ...)");
  CHECK(run_script(path(9), [](Node& node, const Script&) { node.rest(); }).status == Status::ok);
  const auto woken_for_good = [](Node& node, const Script& kinds) {
    if (node.round() > 1) return;
    node.send_all(kinds.ping);
    node.rest();
  };
  CHECK(run_script(path(2), woken_for_good).status == Status::stalled);
}

TEST_CASE("fields arrive as they were sent", "[engine]") {
  const BigInt large = pow(BigInt(3), 500'000);
  const Rational ratio = fraction(pow(BigInt(7), 90), 1024);
  const auto step = [&](Node& node, const Script& kinds) {
    if (node.round() == 1 && node.id() == 0) node.send(0, kinds.mixed, (u64{1} << 61) - 2, -0.1, ratio);
    if (node.round() == 1 && node.id() == 2) node.send(0, kinds.wide, large);
    if (node.round() == 1) return node.rest();
    CHECK(node.inbox()[0].read(kinds.mixed) == std::tuple((u64{1} << 61) - 2, -0.1, ratio));
    CHECK(node.inbox()[1].read(kinds.wide) == large);
    CHECK_FALSE(node.inbox().has(kinds.small));
    node.halt();
  };
  CHECK(run_script(path(3), step, {.params = {{"width", "2000003"}}, .bandwidth = {.policy = Policy::local}})
            .rounds == 1);
}

TEST_CASE("a node that breaks a rule fails the run, by round and name", "[engine]") {
  const auto error = [](const Script::Step& step) {
    const RunResult result = run_script(path(2), step);
    CHECK(result.status == Status::error);
    return result.error;
  };
  CHECK_HAS(error([](Node& node, const Script& kinds) { node.send(0, kinds.small, 16); }),
            "round 1, node 1: a value of 5 bits is too wide for the 4-bit field 'value'");
  CHECK_HAS(error([](Node& node, const Script& kinds) { node.send(0, kinds.wide, 256); }), "too wide");
  CHECK_HAS(error([](Node& node, const Script& kinds) { node.send(1, kinds.ping); }), "no port 1");
  CHECK_HAS(error([](Node& node, const Script&) { node.wake_in(0); }), "later round");
  CHECK_HAS(error([](Node& node, const Script& kinds) {
              node.round() == 1 ? node.send_all(kinds.ping) : void(node.inbox()[0].read(kinds.small));
            }),
            "was read as SMALL");
  const int order = GENERATE(0, 1, 2, 3);
  const auto twice = [&](Node& node, const Script& kinds) {
    for (const int turn : {1, 2}) (order & turn) != 0 ? node.send_all(kinds.ping) : node.send(0, kinds.ping);
  };
  CHECK_HAS(error(twice), "a second message on port 0");
}

TEST_CASE("a protocol cannot read a fact that it does not declare", "[engine]") {
  ProtocolEntry sly = builtins().at("gossip");
  sly.facts.clear();
  CHECK_HAS(error_of([&] { run(sly, path(2)); }), "add Fact::nodes");
}

TEST_CASE("coins depend on the seed, the node and the round", "[engine]") {
  const auto draws = [](u64 seed) {
    std::set<u64> drawn;
    run_script(path(100),
               [&](Node& node, const Script&) {
                 drawn.insert({node.random().next(), node.random().next()});
                 node.round() < 3 ? node.wake_in(1) : node.halt();
               },
               {.seed = seed});
    return drawn;
  };
  CHECK(draws(1).size() == 600);
  CHECK(draws(1) == draws(1));
  CHECK(draws(1) != draws(2));
}

}  // namespace
}  // namespace congest::test
