// Tags, fields, shared links and queues.
#include <deque>

#include "sim/model/message/tags.hpp"
#include "sim/trace/recorder.hpp"
#include "sim/trace/wording.hpp"
#include "tests/engine/script.hpp"
#include "tests/programs/sketch.hpp"

namespace congest::test {
namespace {

/// An empty tag stands for one that is to be chosen.
std::vector<std::string> tags_for(std::vector<std::string> tags) {
  std::vector<KindInfo> kinds;
  std::vector<bool> fixed;
  for (const std::string& tag : tags) {
    kinds.push_back({"K", tag, {{"field", FieldInfo::Type::integer, 1}}});
    fixed.push_back(!tag.empty());
  }
  detail::choose_tags(kinds, fixed);
  detail::require_prefix_free(kinds);
  std::ranges::transform(kinds, tags.begin(), &KindInfo::tag);
  return tags;
}

TEST_CASE("kinds get the shortest tags of which none begins another", "[programs]") {
  using Tags = std::vector<std::string>;
  CHECK(tags_for({""}) == Tags{""});
  CHECK(tags_for({"", "", ""}) == Tags{"1", "00", "01"});
  CHECK(tags_for({"", "110", "", ""}) == Tags{"0", "110", "10", "111"});
  for (const std::string& tag : tags_for(Tags(256))) CHECK(tag.size() == 8);
  CHECK_HAS(error_of([] { tags_for({"0", "1", ""}); }), "leave no room");
  CHECK_HAS(error_of([] { tags_for({"0", "01"}); }), "cannot share a link");
}

/// As a step, to show that shared links need no coroutine.
struct AllFields {
  static inline std::function<void(Node&, const AllFields&)> current;
  static Description describe() { return {.name = "fields", .facts = {Fact::id_bits}}; }
  struct State {};
  explicit AllFields(Setup& setup)
      : small(setup.message("SMALL", Int{"a", 4}, Flag{"b"}, Id{"c", setup})),
        large(setup.message("LARGE", Int{"a", 64}, List{Int{"b", 3}, 2}, List{Real{"c"}, 1}, Fraction{"d"})) {
    setup.share_links();
  }
  void step(Node& node, State& /*me*/) const {
    current(node, *this);
    node.rest();
  }
  static bool output(const State& /*me*/) { return true; }

  Message<Int, Flag, Id> small;
  Message<Int, List<Int>, List<Real>, Fraction> large;
};

RunResult run_fields(std::function<void(Node&, const AllFields&)> step, RunOptions options = {}) {
  AllFields::current = std::move(step);
  return run(protocol<AllFields>(), path(3), std::move(options));
}

TEST_CASE("several kinds travel as one string, which the budget holds as a whole", "[programs]") {
  constexpr i64 least = std::numeric_limits<i64>::min();
  int arrived = 0;
  const auto step = [&](Node& node, const AllFields& kinds) {
    if (node.round() == 1 && node.id() == 0) {
      node.send_all(kinds.small, -8, true, 2);
      node.send(0, kinds.large, least, {-4, 3}, {}, fraction(1, 3));
      node.send_all(kinds.small, 7, false, 0);
    }
    if (node.inbox().empty()) return;
    arrived += static_cast<int>(node.inbox().size());
    CHECK(node.inbox()[0].read(kinds.small) == std::tuple(-8, true, 2U));
    CHECK((node.inbox()[1].read(kinds.large) ==
           std::tuple(least, std::vector<i64>{-4, 3}, std::vector<double>{}, fraction(1, 3))));
    CHECK(node.inbox()[2].read(kinds.small) == std::tuple(7, false, 0U));
  };
  constexpr u64 bits = 2 * (1 + 4 + 1 + 2) + (1 + 64 + 2 + 6 + 1 + 4 + 5);
  CHECK(run_fields(step, {.bandwidth = {.bits = bits}}).tally == Tally{1, bits, bits});
  CHECK(arrived == 3);
  CHECK_HAS(run_fields(step, {.bandwidth = {.bits = bits - 1}}).error, "node 1 sent 99 bits to node 2");
}

TEST_CASE("a value that the new fields cannot carry is an error", "[programs]") {
  const auto error = [](auto signed_value, auto flag, auto id, const std::vector<i64>& list) {
    return run_fields([&](Node& node, const AllFields& kinds) {
             node.queue_all(kinds.small, signed_value, flag, id);
             node.queue_all(kinds.large, 0, list, {}, 0);
           })
        .error;
  };
  CHECK_HAS(error(8, 0, 0, {}), "too wide for the 4-bit field 'a' of SMALL: it is 8");
  CHECK_HAS(error(-9, 0, 0, {}), "it is -9");
  CHECK_HAS(error(0.5, 0, 0, {}),
            "no signed integer of 64 bits cannot go in the field 'a' of SMALL: it is 0.5");
  CHECK_HAS(error(never, 0, 0, {}), "no signed integer");
  CHECK_HAS(error(0, 2, 0, {}), "field 'b' of SMALL: it is 2");
  CHECK_HAS(error(0, 0, 4, {}), "field 'c' of SMALL: it is 4");
  CHECK_HAS(error(0, 0, 0, {1, 1, 1}), "3 items, but at most 2 fit the list 'b' of LARGE");
  CHECK_HAS(error(0, 0, 0, {4}), "field 'b' of LARGE: it is 4");
}

/// Sends a message of one width in every way, beside a real, which never fits a slot.
struct OneWidth {
  static Description describe() {
    return {.name = "width", .params = {Param::integer("bits", "", {2, 128}, "")}};
  }
  explicit OneWidth(Setup& setup)
      : bits(static_cast<u32>(setup.params().integer("bits")) - 1),
        word(setup.message("WORD", Uint{"low", bits / 2}, Uint{"high", bits - bits / 2})),
        real(setup.message("REAL", Real{"value"})) {}

  Task<bool> run(Node& node) const {
    const std::tuple values(low_bits(bits / 2), low_bits(bits - bits / 2) - node.degree() / 2);
    bool is_right = true;
    for (u32 way = 0; way < 3; ++way) {
      if (way == 0) node.send_all(word, get<0>(values), get<1>(values));
      for (Port port = 0; way == 1 && port < node.degree(); ++port)
        node.send(port, word, get<0>(values), get<1>(values));
      if (way == 2) node.send_all(real, -0.1);
      for (const Mail mail : co_await node.next_round())
        is_right &= way == 2 ? !mail.is(word) && mail.read(real) == -0.1
                             : mail.is(word) && mail.size() == bits + 1 && mail.read(word) == values;
      is_right &= node.inbox().size() == node.degree();
    }
    co_return is_right;
  }

  u32 bits;
  Message<Uint, Uint> word;
  Message<Real> real;
};

TEST_CASE("messages of every width arrive whole, on both sides of what a slot holds", "[programs]") {
  for (u64 bits = 2; bits <= 128; ++bits) {
    CAPTURE(bits);
    const RunResult result = run(protocol<OneWidth>(), graph("ring", 70),
                                 {.params = {{"bits", cat(bits)}}, .bandwidth = {.bits = 128}});
    REQUIRE(outputs(result) == std::vector<double>(70, 1));
    REQUIRE(result.tally == Tally{420, 140 * (2 * bits + 65), std::max<u64>(bits, 65)});
  }
}

TEST_CASE("queues need shared links, and nothing overtakes them", "[programs]") {
  CHECK_HAS(run_script(path(2), [](Node& node, const Script& kinds) { node.queue(0, kinds.ping); }).error,
            "call setup.share_links()");
  CHECK_HAS(run_fields([](Node& node, const AllFields& kinds) {
              node.queue(0, kinds.large, 0, {}, {}, 0);
              node.send(0, kinds.small, 0, 0, 0);
            }).error,
            "SMALL cannot be sent now, since the queue of port 0 still has 9 bits");
}

/// What a link must do with a queue, worked out bit by bit.
struct PlainQueue {
  void add(Round round, u64 bits, u64 budget, Tally& tally) {
    for (u64 bit = 0; bit < bits; ++bit) {
      if (last < round || used == budget) {
        last = std::max(last + 1, round);
        used = 0;
        ++tally.messages;
      }
      tally.add({0, 1, ++used});
    }
  }
  Round last = 0;
  u64 used = 0;
  std::deque<std::pair<Round, std::vector<u64>>> due;
};

TEST_CASE("a queue sends B bits a round, and each message arrives with its last bit", "[programs]") {
  for (u64 seed = 0; seed < 60; ++seed) {
    const u64 budget = std::array<u64, 6>{1, 7, 30, 64, 65, 500}.at(seed % 6);
    const Instance instance = graph("gnp", 70, seed);
    const PortGraph network(instance, NetworkKind::graph);
    std::map<std::pair<NodeId, Port>, PlainQueue> links;  // By the receiver.
    Tally tally;
    u64 wrong = 0;
    const auto program = [&](Node& node, const Sketch& kinds) -> Task<i64> {
      const auto hear = [&](const Mail& mail) {
        auto& due = links[{node.id(), mail.port()}].due;
        wrong += due.empty() || due.front() != std::pair(node.round(), mail.read(kinds.list)) ? 1U : 0U;
        if (!due.empty()) due.pop_front();
      };
      for (u32 turn = 0; turn < 6 && node.degree() != 0; ++turn) {
        const std::vector<u64> items(node.random().below(9U), node.random().below(1024U));
        const Port only = node.random().coin() ? node.random().below(node.degree()) : no_port;
        only == no_port ? node.queue_all(kinds.list, items) : node.queue(only, kinds.list, items);
        for (Port port = 0; port < node.degree(); ++port) {
          if (only != no_port && port != only) continue;
          PlainQueue& link =
              links[{network.link(node.id(), port).neighbour, network.link(node.id(), port).back}];
          link.add(node.round(), bits_of(kinds.list, items), budget, tally);
          link.due.emplace_back(link.last + 1, items);
        }
        co_await listen_for(node, Hash().add(seed).add(turn).add(node.id()).value() % 3, hear);
      }
      // Those that end at once must still send all that they have queued.
      if (node.id() % 5 != 0) co_await listen_for(node, 1000, hear);
      co_return 0;
    };
    const RunResult result = run_sketch(instance, program, {.bandwidth = {.bits = budget}, .seed = seed});
    CAPTURE(seed, result.error);
    REQUIRE(result.error.empty());
    REQUIRE(wrong == 0);
    REQUIRE(result.tally == tally);
    REQUIRE(result.phases.at(0).messages == tally.messages);
    for (const auto& [receiver, link] : links) REQUIRE((receiver.first % 5 == 0 || link.due.empty()));
  }
}

TEST_CASE("a trace tells the parts of a bundle, also if it began before the window", "[programs]") {
  const TemporaryFolder folder;
  const Instance instance = path(3);
  const auto texts_from = [&](Round first) {
    Recorder recorder(folder / "t", {.filter = {{first}, {}}}, instance);
    const auto step = [](Node& node, const AllFields& kinds) {
      if (node.round() > 1 || node.id() != 0) return;
      node.queue(0, kinds.small, -1, true, 2);
      node.queue(0, kinds.large, -5, {1, -2}, {}, fraction(2, 3));
      node.queue(0, kinds.small, 1, false, 0);
    };
    run_fields(step, {.bandwidth = {.bits = 40}, .observer = &recorder});
    recorder.close("{}");
    std::vector<std::string> texts;
    TraceReader trace(folder / "t");
    while (const TracedRound* round = trace.next())
      for (const TracedMessage& message : round->messages)
        texts.push_back(describe_message(trace, *round, message));
    return texts;
  };
  const std::string last =
      "the end of LARGE(a=-5, b=[1 -2], c=[], d=2/3) + SMALL(a=1, b=false, c=0), 20 bits";
  CHECK(texts_from(1) ==
        std::vector<std::string>{"SMALL(a=-1, b=true, c=2) + the start of a message, 40 bits",
                                 "more of a long message, 40 bits", last});
  CHECK(texts_from(3) == std::vector{last});
}

TEST_CASE("queues of bits give back what was put in, short or long", "[programs]") {
  Random random(1);
  detail::BitQueues queues;
  std::array<std::deque<u64>, 3> plain;
  for (u32 turn = 0; turn < 6000; ++turn) {
    const u32 index = random.below(3U);
    std::deque<u64>& bits = plain.at(index);
    BitWriter more;
    for (u64 left = random.below(index == 0 ? 40U : 300U); left > 0; --left)
      more.put(bits.emplace_back(random.below(2U)), 1);
    queues.push(100 * index, more.reader());
    REQUIRE(queues.size(100 * index) == bits.size());
    BitReader front = queues.front(100 * index);
    const u64 count =
        index != 2 && random.coin() ? bits.size() : random.below(static_cast<u32>(bits.size()) + 1);
    u64 wrong = 0;
    for (u64 left = count; left > 0; --left, bits.pop_front()) wrong += front.take(1) ^ bits.front();
    REQUIRE(wrong == 0);
    queues.pop(100 * index, count);
    REQUIRE(queues.all_empty() == std::ranges::all_of(plain, &std::deque<u64>::empty));
  }
}

TEST_CASE("an inbox has a signal just if it came, in whatever way and on whatever port", "[programs]") {
  constexpr u32 leaves = 40;
  for (u32 sender = 1; sender <= leaves + 1; ++sender) {
    for (const bool by_port : {false, true}) {
      std::optional<bool> has_ping;
      run_script(graph("star", leaves + 1), [&](Node& node, const Script& kinds) {
        if (node.id() == 0 && node.round() == 2) has_ping = node.inbox().has(kinds.ping);
        if (node.id() == 0 && node.round() == 1) return;
        if (node.id() == sender) by_port ? node.send(0, kinds.ping) : node.send_all(kinds.ping);
        if (node.id() != sender && node.id() != 0) node.send_all(kinds.small, 1);
        node.halt();
      });
      CAPTURE(sender, by_port);
      CHECK(has_ping == (sender <= leaves));
    }
  }
}

}  // namespace
}  // namespace congest::test
