// What a node keeps from one round to the next either works or is an error.
#include <sys/resource.h>

#include "tests/programs/sketch.hpp"

namespace congest::test {
namespace {

TEST_CASE("a reference to the coins that is kept gives the same as asking anew", "[programs]") {
  const auto drawn = [](bool keeps, u64 seed, u32 threads) {
    const auto program = [keeps](Node& node, const Sketch& /*kinds*/) -> Task<i64> {
      Random& kept = node.random();
      i64 digits = 0;
      for (u32 round = 0; round < 3 + node.id() % 3; ++round) {
        if (round != node.id() % 4) digits = digits * 100 + (keeps ? kept : node.random()).below(100);
        digits ^= node.id() % 2 == 0 ? 0 : node.random().below(2);
        co_await node.next_round();
      }
      co_return digits;
    };
    return outputs(run_sketch(graph("ring", 200), program,
                              {.seed = seed, .threads = threads, .least_work_per_lane = 1}));
  };
  CHECK(drawn(true, 1, 1) == drawn(false, 1, 1));
  CHECK(drawn(true, 2, 3) == drawn(false, 2, 1));
  CHECK(drawn(true, 1, 1) != drawn(true, 2, 1));
}

TEST_CASE("the bits of a long message cannot be read after its round", "[programs]") {
  const auto program = [](Node& node, const Sketch& kinds) -> Task<i64> {
    node.send_all(kinds.list, std::vector<u64>(20, 7));
    const Inbox inbox = co_await node.next_round();
    BitReader bits = inbox[0].bits();
    co_await node.next_round();
    co_return static_cast<i64>(bits.take(10));
  };
  CHECK_HAS(run_sketch(graph("ring", 3), program, {.bandwidth = {.bits = 999}}).error,
            "were kept past its round");
}

struct Hoarder {
  static Description describe() {
    return {.name = "hoarder",
            .facts = {Fact::nodes},
            .params = {Param::choice("keeps", {"short", "long", "setup"}, "")}};
  }
  struct State {
    std::optional<Mail> kept;
    u64 value = 0;
  };
  explicit Hoarder(Setup& given)
      : setup(given),
        keeps(given.params().text("keeps")),
        number(given.message("NUMBER", Uint{"value", keeps == "long" ? 64U : 8U})) {}
  void step(Node& node, State& me) const {
    if (keeps == "setup") me.value = setup.nodes();
    if (node.round() == 2) me.kept = node.inbox()[0];
    if (node.round() < 5) return node.send_all(number, node.round());
    me.value = me.kept->read(number);
    node.halt();
  }
  static u64 output(const State& me) { return me.value; }

  Setup& setup;
  std::string keeps;
  Message<Uint> number;
};

TEST_CASE("a step can keep short mail, but neither long mail nor the setup", "[programs]") {
  const auto keeping = [](const char* what) {
    return run(protocol<Hoarder>(), graph("ring", 3), {.params = {{"keeps", what}}});
  };
  CHECK(outputs(keeping("short")) == std::vector<double>{1, 1, 1});
  CHECK_HAS(keeping("long").error, "round 5, node 1: the mail of round 2 was kept past its round");
  CHECK_HAS(keeping("setup").error, "round 1, node 1: the Setup was kept past the constructor");
}

TEST_CASE("many messages on a port in one round arrive whole, and their copies do not fill the memory",
          "[programs]") {
  // Copied anew for each message, they would take 1.2 GB a port.
  constexpr i64 count = 30'000;
  const bool queues = GENERATE(false, true);
  const auto program = [queues](Node& node, const Sketch& kinds) -> Task<i64> {
    for (i64 value = 0; value < count; ++value)
      for (Port port = 0; port < 2; ++port)
        queues ? node.queue(port, kinds.number, value) : node.send(port, kinds.number, value);
    i64 in_order = 0;
    for (const Mail mail : co_await node.next_round())
      in_order += mail.read(kinds.number) == in_order % count ? 1 : 0;
    co_return in_order;
  };
  const auto peak_kibibytes = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
  };
  const auto before = peak_kibibytes();
  const RunResult result = run_sketch(graph("ring", 3), program, {.bandwidth = {.bits = 1'000'000}});
  CHECK(outputs(result) == std::vector<double>(3, 2 * count));
  CHECK((result.rounds == 1 && result.tally.messages == 6));
  CHECK(peak_kibibytes() - before < 200'000);
}

}  // namespace
}  // namespace congest::test
