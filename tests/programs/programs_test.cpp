// Tasks, waits, phases and mistakes.
#include "tests/programs/sketch.hpp"

namespace congest::test {
namespace {

Task<i64> count_down(Node& node, i64 levels) {
  if (levels == 0) {
    co_await node.next_round();
    co_return 0;
  }
  co_return 1 + co_await count_down(node, levels - 1);
}

Task<> fail_later(Node& node) {
  co_await node.next_round();
  throw std::runtime_error("from below");
}

TEST_CASE("a program waits for the next round, for mail or for a round", "[programs]") {
  const RunResult result = run_sketch(graph("path", 2), [](Node& node, const Sketch& kinds) -> Task<i64> {
    if (node.id() == 0) {
      co_await node.sleep_until(node.round());
      co_await node.sleep_until(1'000'000'000'000);
      node.send(0, kinds.number, -7);
      co_await node.next_round();
      co_await node.sleep_until(node.round() + 50);
      node.send(0, kinds.number, 2);
      co_return 0;
    }
    const Inbox nothing = co_await node.next_mail(9);
    CHECK((nothing.empty() && node.round() == 9));
    const i64 first = (co_await node.next_mail(1'000'000'000'020))[0].read(kinds.number);
    // The timer of that wait must not end this one.
    co_return first*(co_await node.next_mail())[0].read(kinds.number);
  });
  CHECK(outputs(result) == std::vector<double>{0, -14});
  CHECK(std::pair(result.rounds, result.tally.messages) == std::pair<u64, u64>(1'000'000'000'051, 2));
}

TEST_CASE("tasks nest deeply, and pass exceptions up", "[programs]") {
  CHECK(outputs(run_sketch(graph("path", 2), [](Node& node, const Sketch&) -> Task<i64> {
          co_return co_await count_down(node, 3000) + co_await count_down(node, node.id());
        })) == std::vector<double>{3000, 3001});
  CHECK(outputs(run_sketch(graph("path", 1), [](Node& node, const Sketch&) -> Task<i64> {
          try {
            co_await fail_later(node);
          } catch (const std::runtime_error&) {
            co_return 5;
          }
          co_return 0;
        })) == std::vector<double>{5});
  CHECK(run_sketch(graph("path", 3), [](Node& node, const Sketch&) -> Task<i64> {
          if (node.id() == 1) co_await fail_later(node);
          co_return 0;
        }).error == "round 2, node 2: from below");
}

TEST_CASE("tasks may end in another order than they were made in", "[programs]") {
  CHECK(outputs(run_sketch(graph("path", 70), [](Node& node, const Sketch&) -> Task<i64> {
          i64 total = 0;
          Task<i64> next = count_down(node, 1);
          for (i64 levels = 2; levels <= 41; ++levels) {
            const Task<i64> earlier = std::exchange(next, count_down(node, levels));
            total += co_await earlier;
          }
          co_return total + co_await next;
        })) == std::vector<double>(70, 41 * 42 / 2.0));
}

TEST_CASE("the locals of a program that is cut off are destroyed", "[programs]") {
  const auto witness = std::make_shared<int>();
  const RunResult result = run_sketch(graph("path", 100), [&](Node& node, const Sketch& kinds) -> Task<i64> {
    const std::vector<std::shared_ptr<int>> copies(2, witness);
    co_await kinds.bfs(node, false);
    co_return std::ssize(copies);
  });
  CHECK(result.status == Status::stalled);
  CHECK(result.outputs.has_value());
  CHECK(witness.use_count() == 1);
}

TEST_CASE("mistakes in a program get a clear error", "[programs]") {
  const auto error = [](Sketch::Run program) {
    return run_sketch(graph("path", 2), std::move(program)).error;
  };
  const std::string forgotten = "round 1, node 1: a task or a wait was made but never awaited";
  CHECK_HAS(error([](Node& node, const Sketch&) -> Task<i64> {
              while (node.round() < 3) static_cast<void>(node.next_round());
              co_return 0;
            }),
            forgotten);
  CHECK_HAS(error([](Node& node, const Sketch& kinds) -> Task<i64> {
              static_cast<void>(kinds.elect(node));
              co_return 0;
            }),
            forgotten);
  for (int use = 0; use < 4; ++use) {
    CHECK_HAS(error([use](Node& node, const Sketch& kinds) -> Task<i64> {
                node.send_all(kinds.number, 1);
                const Inbox inbox = co_await node.next_round();
                const Mail mail = inbox[0];
                co_await node.next_round();
                if (use == 0) co_return inbox.size();
                if (use == 1) co_return (*inbox.begin()).port();
                co_return use == 2 ? mail.read(kinds.number) : i64{mail.is(kinds.ping)};
              }),
              "round 3, node 1: the mail of round 2 was kept past its round");
  }
  CHECK_HAS(error([](Node& node, const Sketch& kinds) -> Task<i64> {
              node.send_all(kinds.ping);
              co_await node.sleep_until(5);
              co_return 0;
            }),
            "round 2, node 1: mail came on port 0 while the node slept until round 5");
  CHECK_HAS(error([](Node& node, const Sketch&) -> Task<i64> {
              node.halt();
              co_await node.next_round();
              co_return 0;
            }),
            "end it with co_return");
  CHECK_HAS(error([](Node& node, const Sketch&) -> Task<i64> {
              const Task<i64> task = count_down(node, 1);
              co_await task;
              co_return co_await task;
            }),
            "only once");
}

TEST_CASE("phases part a run's rounds, messages and bits", "[programs]") {
  const auto program = [](Node& node, const Sketch& kinds) -> Task<i64> {
    node.send_all(kinds.ping);
    co_await node.next_round();
    for (int repetition = 0; repetition < 2; ++repetition) {
      node.phase("talk");
      node.send_all(kinds.number, 1);
      co_await node.next_round();
      node.send_all(kinds.ping);
      node.phase("wait");
      co_await listen_for(node, 100, [](const Mail&) {});
    }
    co_return 0;
  };
  const RunResult plain = run_sketch(graph("path", 2), program);
  const u64 ping = plain.plan.kinds[0].fixed_bits();
  const u64 both = ping + plain.plan.kinds[1].fixed_bits();
  CHECK(plain.phases ==
        std::vector<PhaseCount>{{"sketch", 1, 2, 2 * ping}, {"talk", 4, 8, 4 * both}, {"wait", 198, 0, 0}});
  const auto rounds = [&](RunOptions options) {
    std::vector<Round> each;
    const RunResult result = run_sketch(graph("path", 2), program, std::move(options));
    each.reserve(result.phases.size());
    for (const PhaseCount& phase : result.phases) each.push_back(phase.rounds);
    CHECK(std::accumulate(each.begin(), each.end(), Round{0}) == result.rounds);
    return each;
  };
  CHECK(rounds({.bandwidth = {.bits = 10, .policy = Policy::split}}) == std::vector<Round>{1, 8, 198});
  CHECK(rounds({.bandwidth = {.bits = 10, .policy = Policy::stretch}}) == std::vector<Round>{3, 12, 594});
  CHECK(rounds({.max_rounds = 50}) == std::vector<Round>{1, 2, 47});
}

TEST_CASE("a phase's number is from 1, and the record adds up all of one name", "[programs]") {
  const auto from = [](i64 first) {
    return [first](Node& node, const Sketch& kinds) -> Task<i64> {
      for (i64 number = first; number < first + 3; ++number) {
        node.phase("level", number);
        node.send_all(kinds.ping);
        co_await node.next_round();
      }
      co_return 0;
    };
  };
  const RunResult result = run_sketch(graph("path", 2), from(1));
  CHECK(result.phases == std::vector<PhaseCount>{{"level", 3, 6, result.tally.bits}});
  CHECK_HAS(run_sketch(graph("path", 2), from(0)).error,
            "a phase's number must be from 1 to 16777215, not 0");
  CHECK_HAS(run_sketch(graph("path", 2), from(16777214)).error, "not 16777216");
}

TEST_CASE("a round counts for the phase of the nodes that are furthest behind", "[programs]") {
  const RunResult result = run_sketch(make_instance({1, 1}, {}), [](Node& node, const Sketch&) -> Task<i64> {
    node.phase("b");
    co_await node.sleep_until(node.id() == 0 ? 4 : 11);
    node.phase("a");
    co_await node.sleep_until(node.id() == 0 ? 31 : 12);
    co_return 0;
  });
  CHECK(result.phases == std::vector<PhaseCount>{{"b", 10, 0, 0}, {"a", 20, 0, 0}});
}

/// Follows bfs: the sum of the depths over each node's subtree.
struct SubtreeDepths {
  static Description describe() { return {.name = "subtrees", .outputs = {"sum"}}; }
  explicit SubtreeDepths(Setup& setup)
      : depth(setup.input<u64>("depth")),
        parent(setup.port_input("parent")),
        stranger(setup.signal("STRANGER")),
        sum(setup.message("SUM", Uint{"sum", 30})) {}

  Task<u64> run(Node& node) const {
    Mailbox mailbox(node);
    CHECK(node.live_degree() == node.degree());
    const Port up = node.input(parent);
    if (up != no_port) node.drop(up);
    node.send_all(stranger);
    u64 total = node.input(depth);
    for (Port port = 0; port < node.degree(); ++port) {
      if (port == up) continue;
      if (const Letter letter = co_await mailbox.from(port); letter.is(sum)) total += letter.read(sum);
    }
    if (up != no_port) node.send(up, sum, total);
    co_return total;
  }

  NodeInput<u64> depth;
  NodeInput<Port> parent;
  Signal stranger;
  Message<Uint> sum;
};

TEST_CASE("a program follows a protocol without a barrier, and starts from its outputs", "[programs]") {
  const Instance torus = generate_instance("torus", {{"rows", "9"}, {"columns", "11"}}, 1);
  const RunResult alone = run_named("bfs", torus);
  const RunResult both = run(followed_by(builtins().at("bfs"), protocol<SubtreeDepths>()), torus);
  const std::vector<double> depths = outputs(alone, "depth");
  CHECK(outputs(both, "depth") == depths);
  CHECK(outputs(both, "sum")[0] == std::accumulate(depths.begin(), depths.end(), 0.0));
  CHECK(both.phases.at(0) == PhaseCount{"bfs", alone.rounds, alone.tally.messages, alone.tally.bits});
  // Each way, a link carries DONE and one message of the program.
  CHECK(both.phases.at(1).messages == 4 * torus.links(NetworkKind::graph));

  CHECK_HAS(run(followed_by(builtins().at("bfs"), builtins().at("luby")), torus).error,
            "luby must be a program");
  CHECK_HAS(error_of([&] { run(followed_by(builtins().at("luby"), protocol<SubtreeDepths>()), torus); }),
            "needs the input 'depth'");
  CHECK_HAS(error_of([&] { followed_by(builtins().at("mwhvc"), protocol<SubtreeDepths>()); }),
            "another kind of network");
  const Instance apart = make_instance({1, 1}, {});
  CHECK(run(followed_by(builtins().at("bfs"), protocol<SubtreeDepths>()), apart).status == Status::stalled);
}

}  // namespace
}  // namespace congest::test
