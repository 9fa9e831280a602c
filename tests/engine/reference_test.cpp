// The engine against a plain reading of the model, on nodes that act at random.
#include "tests/engine/script.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

using Inbound = std::vector<std::pair<Port, u64>>;

/// What a node does in a step. It depends on all that the node has been told, so any fault spreads.
struct Action {
  Action(u64 activity, NodeId id, Round round, u32 degree, const Inbound& mail, u64& memory) {
    Hash hash;
    hash.add(memory).add(id).add(round);
    for (const auto& [port, value] : mail) hash.add(port).add(value);
    Random random(memory = hash.value());
    const auto chance = [&](u64 percent) { return random.below(100U) < percent; };
    value = random.below(16U);
    if (degree != 0 && chance(10)) drop_before = random.below(degree);
    broadcasts = chance(activity);
    if (degree != 0 && !broadcasts && chance(activity)) unicast = random.below(degree);
    if (degree != 0 && chance(10)) drop_after = random.below(degree);
    halts = round > 150 || chance(2);
    if (round == 1 || mail.empty() || chance(30)) timer = round + 1 + random.below(chance(50) ? 4U : 60U);
  }
  u64 value;
  Port drop_before = no_port, unicast = no_port, drop_after = no_port;
  bool broadcasts, halts;
  Round timer = 0;
};

struct Counts {
  Round rounds = 0;
  u64 messages = 0;
  std::vector<u64> memory;
  bool operator==(const Counts&) const = default;
};

Counts by_the_book(const Instance& instance, NetworkKind network, u64 activity) {
  struct Link {
    NodeId peer;
    Port port;
    bool live = true;
  };
  const Hypergraph& graph = instance.graph;
  const u32 n = instance.nodes(network);
  std::vector<std::vector<Link>> links(n);
  const auto link_up = [&](NodeId one, NodeId other) {
    links[one].push_back({other, static_cast<Port>(links[other].size())});
    links[other].push_back({one, static_cast<Port>(links[one].size() - 1)});
  };
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    if (network == NetworkKind::graph) {
      link_up(graph.members(edge)[0], graph.members(edge)[1]);
    } else {
      for (const u32 vertex : graph.members(edge)) link_up(vertex, graph.vertices() + edge);
    }
  }
  Counts counts{.memory = std::vector<u64>(n)};
  std::vector<Round> timer(n, 1);
  std::vector<bool> halted(n);
  std::vector<Inbound> next(n);
  for (Round round = 1; round < 300; ++round) {
    std::vector<Inbound> mail = std::exchange(next, std::vector<Inbound>(n));
    for (NodeId node = 0; node < n; ++node) {
      if (halted[node] || (mail[node].empty() && timer[node] != round)) continue;
      std::ranges::sort(mail[node]);
      const Action action(activity, node, round, static_cast<u32>(links[node].size()), mail[node],
                          counts.memory[node]);
      counts.rounds = std::max(counts.rounds, round - 1);
      for (Port port = 0; port < links[node].size(); ++port) {
        Link& link = links[node][port];
        if (port == action.drop_before) link.live = false;
        if (port == action.unicast || (action.broadcasts && link.live)) {
          next[link.peer].emplace_back(link.port, action.value);
          ++counts.messages;
          counts.rounds = round;
        }
        if (port == action.drop_after) link.live = false;
      }
      if (action.timer != 0) timer[node] = action.timer;
      halted[node] = action.halts;
    }
  }
  return counts;
}

Counts by_the_engine(const Instance& instance, NetworkKind network, u64 activity, u32 threads) {
  std::vector<u64> memory(instance.nodes(network));
  const auto step = [&](Node& node, const Script& kinds) {
    Inbound mail;
    for (const Mail letter : node.inbox())
      mail.emplace_back(letter.port(), letter.is(kinds.small) ? letter.read(kinds.small)
                                                              : static_cast<u64>(letter.read(kinds.wide)));
    const Action action(activity, node.id(), node.round(), node.degree(), mail, memory[node.id()]);
    if (action.drop_before != no_port) node.drop(action.drop_before);
    if (action.broadcasts)
      action.value % 2 == 0 ? node.send_all(kinds.small, action.value)
                            : node.send_all(kinds.wide, action.value);
    if (action.unicast != no_port) node.send(action.unicast, kinds.small, action.value);
    if (action.drop_after != no_port) node.drop(action.drop_after);
    if (action.timer != 0) node.wake_at(action.timer);
    action.halts ? node.halt() : node.rest();
  };
  const RunResult result = run_script(
      instance, step, {.params = {{"width", "50"}}, .threads = threads, .least_work_per_lane = 1}, network);
  REQUIRE(result.error.empty());
  return {result.rounds, result.tally.messages, memory};
}

TEST_CASE("the engine agrees with a plain loop, in sparse and dense rounds", "[engine][threads]") {
  const u64 activity = GENERATE(1U, 6U, 20U, 100U);
  const NetworkKind network = GENERATE(NetworkKind::incidence, NetworkKind::graph);
  const bool is_graph = network == NetworkKind::graph;
  const char* family =
      std::array{"gnp", is_graph ? "preferential_attachment" : "power_law_hypergraph", "star"}.at(
          GENERATE(0U, 1U, 2U));
  const Instance instance = generate_instance(family, {{"vertices", "700"}}, activity);
  const Counts expected = by_the_book(instance, network, activity);
  CAPTURE(activity, family, is_graph);
  CHECK(expected.messages > 50);
  for (const u32 threads : {1U, 3U}) CHECK(by_the_engine(instance, network, activity, threads) == expected);
}

}  // namespace
}  // namespace congest::test
