// Each block gives the right values, and ends where and when the docs say.
#include "tests/programs/sketch.hpp"

namespace congest::test {
namespace {

Instance connected(u64 seed) {
  const std::array families{"tree", "path", "star", "complete", "preferential_attachment", "small_world"};
  return graph(families.at(seed % families.size()), seed < 4 ? 1 : 10 + seed, seed);
}

RunOptions awkward(u64 seed) {
  return {.bandwidth = {.bits = seed % 2 == 0 ? 64U : 9U,
                        .policy = seed % 2 == 0 ? Policy::enforce : Policy::local},
          .seed = seed,
          .ids = seed % 3 == 0 ? IdScheme::sequential : IdScheme::sparse,
          .ports = PortOrder::shuffled};
}

bool all_equal(const std::vector<double>& values) {
  return std::ranges::min(values) == std::ranges::max(values);
}

TEST_CASE("an election gives a BFS tree from the least id, and ends everywhere at once", "[programs]") {
  for (u64 seed = 0; seed < 60; ++seed) {
    const Instance instance = connected(seed);
    const RunOptions options = awkward(seed);
    const PortGraph network(instance, NetworkKind::graph, {options.ids, options.ports, seed});
    NodeId root = 0;
    for (NodeId node = 0; node < network.nodes(); ++node)
      root = network.id(node) < network.id(root) ? node : root;
    for (const bool elects : {true, false}) {
      CAPTURE(seed, elects);
      std::vector<TreePlace> places(network.nodes());
      std::set<u64> heights;
      u64 children = 0;
      const auto program = [&](Node& node, const Sketch& kinds) -> Task<i64> {
        Task<Tree> building = elects ? kinds.elect(node) : kinds.bfs(node, node.id() == network.id(root));
        const Tree tree = co_await building;
        places[network.node_with_id(node.id()).value_or(0)] = {tree.depth, tree.parent};
        heights.insert(tree.height);
        children += tree.children.size();
        CHECK((!elects || tree.leader == network.id(root)));
        co_return static_cast<i64>(node.round());
      };
      const RunResult result = run_sketch(instance, program, options);
      CHECK(all_equal(outputs(result)));
      const Shape shape = measure(instance);
      CHECK(check_bfs({instance, shape, 0, 0, NetworkKind::graph, result.plan.numbering}, root, places)
                .fault.empty());
      CHECK(heights == std::set{std::ranges::max(places).first});
      CHECK(children + 1 == network.nodes());
      CHECK(result.logical_rounds <= 3 * *heights.begin() + 1);
    }
  }
}

TEST_CASE("aggregate and broadcast take the height times the rounds of a message", "[programs]") {
  for (u64 seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Instance instance = connected(seed);
    const auto program = [&](Node& node, const Sketch& kinds) -> Task<i64> {
      const Tree tree = co_await kinds.elect(node);
      Round due = node.round() + u64{2} * tree.height * node.rounds_for(kinds.number);
      const i64 ends = co_await tree.aggregate(kinds.number, node.degree(), std::plus());
      CHECK(node.round() == due);
      const std::vector<u64> list(30, 1000);
      due += tree.height * node.rounds_for(bits_of(kinds.list, list));
      const std::vector<u64> own(tree.is_root() ? 30 : 0, 1000);
      const std::vector<u64> heard = co_await tree.broadcast(kinds.list, own);
      CHECK((heard == list && node.round() == due));
      u32 greetings = 0;
      for (const Mail mail : co_await neighbour_exchange(node, kinds.number, -1))
        greetings += mail.read(kinds.number) == -1 ? 1U : 0U;
      CHECK(greetings == node.degree());
      co_return ends;
    };
    CHECK(outputs(run_sketch(instance, program, awkward(seed))) ==
          std::vector<double>(instance.graph.vertices(), 2.0 * instance.graph.hyperedges()));
  }
}

TEST_CASE("upcast and downcast are pipelined, sorted and filtered", "[programs]") {
  for (u64 seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::set<i64> all;
    const auto program = [&](Node& node, const Sketch& kinds) -> Task<i64> {
      std::vector<i64> items(node.random().below(4U));
      for (i64& item : items) all.insert(item = i64{node.random().below(100U)} - 50);
      const Tree tree = co_await kinds.elect(node);
      const Round start = node.round();
      std::set<i64> passed;
      items = co_await tree.upcast(kinds.number, items, [&](i64 item) { return passed.insert(item).second; });
      CHECK(items == (tree.is_root() ? std::vector(all.begin(), all.end()) : std::vector<i64>()));
      std::vector<i64> seen;
      co_await tree.downcast(kinds.number, items, [&](i64 item) {
        seen.push_back(item);
        return tree.depth < 3 || item < 0;
      });
      CHECK(seen == std::vector(all.begin(), tree.depth <= 3 ? all.end() : all.lower_bound(0)));
      CHECK(node.round() - start <= 2 * (tree.height + all.size() + 1) * (node.rounds_for(u64{36}) + 1));
      co_return static_cast<i64>(node.round());
    };
    CHECK(all_equal(outputs(run_sketch(connected(seed), program, awkward(seed)))));
  }
}

TEST_CASE("blocks name their phases, and a second convergecast needs a broadcast first", "[programs]") {
  const RunResult summed = run_sketch(graph("path", 4), [](Node& node, const Sketch& kinds) -> Task<i64> {
    const Tree tree = co_await kinds.bfs(node, node.id() == 0);
    co_return co_await tree.aggregate(kinds.number, 1, std::plus());
  });
  CHECK(names_of(summed.phases) == std::vector<std::string>{"bfs tree", "aggregate"});
  CHECK(std::pair(summed.phases[0].rounds, summed.phases[0].messages) == std::pair<u64, u64>(9, 9));
  CHECK(std::pair(summed.phases[1].rounds, summed.phases[1].messages) == std::pair<u64, u64>(6, 6));
  CHECK_HAS(run_sketch(graph("path", 4),
                       [](Node& node, const Sketch& kinds) -> Task<i64> {
                         const Tree tree = co_await kinds.elect(node);
                         co_await tree.convergecast(kinds.number, 1, std::plus());
                         co_return co_await tree.convergecast(kinds.number, 1, std::plus());
                       })
                .error,
            "needs a broadcast or a downcast before the next");
}

TEST_CASE("Colour3 colours a program's tree", "[programs]") {
  for (u64 seed = 0; seed < 30; ++seed) {
    const Instance instance = graph("tree", 1 + 9 * seed, seed);
    const auto program = [](Node& node, const Sketch& kinds) -> Task<i64> {
      const Tree tree = co_await kinds.elect(node);
      co_return co_await kinds.colour3(node, tree.parent, tree.children);
    };
    const std::vector<double> colours = outputs(run_sketch(instance, program, awkward(seed)));
    const Shape shape = measure(instance);
    CHECK(check_colouring({instance, shape, 0}, {colours.begin(), colours.end()}, 3).fault.empty());
  }
}

TEST_CASE("a mailbox keeps each link's messages in order, short or long", "[programs]") {
  const auto program = [](Node& node, const Sketch& kinds) -> Task<i64> {
    Mailbox mailbox(node);
    for (u64 size = 0; size < 12 && node.id() != 0; ++size)
      node.queue(0, kinds.list, std::vector<u64>(size * 5 % 12, node.id()));
    i64 right = 0;
    for (Port port = node.id() == 0 ? node.degree() : 0; port-- > 0;) {
      for (u64 size = 0; size < 12; ++size) {
        const Letter letter = co_await mailbox.from(port);
        right += letter.read(kinds.list) == std::vector<u64>(size * 5 % 12, port + 1) ? 1 : 0;
      }
    }
    co_return right;
  };
  CHECK(outputs(run_sketch(graph("star", 4), program)) == std::vector<double>{36, 0, 0, 0});
}

}  // namespace
}  // namespace congest::test
