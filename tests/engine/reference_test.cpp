// The engine against a plain reading of the model, on nodes that act at random.
#include "sim/engine/hooks/loss_model.hpp"
#include "tests/engine/script.hpp"
#include "tests/helpers.hpp"
#include "tests/thread_ranks.hpp"

namespace congest::test {
namespace {

/// By port, and then from nodes that are no neighbours, by the number of ports plus their ids.
using Inbound = std::vector<std::pair<u64, u64>>;

struct World {
  const Instance& instance;
  NetworkKind network;
  u64 activity;
  RunOptions options{.params = {{"width", "50"}}, .least_work_per_lane = 1};

  u32 nodes() const { return instance.nodes(network); }
};

/// What a node does in a step. It depends on all that the node has been told, so any fault spreads.
struct Action {
  Action(const World& world, NodeId id, Round round, u32 degree, const Inbound& mail, u64& memory) {
    Hash hash;
    hash.add(memory).add(id).add(round);
    for (const auto& [port, heard] : mail) hash.add(port).add(heard);
    Random random(memory = hash.value());
    const auto chance = [&](u64 percent) { return random.below(100U) < percent; };
    const bool picks_ports =
        degree != 0 && (world.options.model != NetworkModel::broadcast || (round > 20 && chance(2)));
    value = random.below(16U);
    if (picks_ports && chance(10)) drop_before = random.below(degree);
    broadcasts = chance(world.activity);
    if (picks_ports && !broadcasts && chance(world.activity)) unicast = random.below(degree);
    if (world.options.model == NetworkModel::clique && !broadcasts && unicast == no_port)
      for (u32 left = chance(30) ? 3 : 0; left > 0; --left)
        addressees.insert(chance(50) ? random.below(5U) : random.below(world.nodes()));
    addressees.erase(id);
    if (picks_ports && chance(10)) drop_after = random.below(degree);
    halts = round > 150 || chance(2);
    if (round == 1 || mail.empty() || chance(30)) timer = round + 1 + random.below(chance(50) ? 4U : 60U);
  }
  bool is_wide() const { return unicast == no_port && value % 2 == 1; }

  u64 value;
  Port drop_before = no_port, unicast = no_port, drop_after = no_port;
  std::set<NodeId> addressees;
  bool broadcasts, halts;
  Round timer = 0;
};

struct Counts {
  Round rounds = 0;
  u64 messages = 0;
  SideCounts side{};
  std::string error{};  ///< Its round and node.
  std::vector<u64> memory;
  bool operator==(const Counts&) const = default;
};

class Book {
 public:
  explicit Book(const World& world)
      : world_(world),
        options_(world.options),
        links_(world.nodes()),
        counts_{.memory = std::vector<u64>(world.nodes())},
        timer_(world.nodes(), 1),
        awake_(world.nodes()),
        stopped_(world.nodes()),
        next_(world.nodes()) {
    const Hypergraph& graph = world.instance.graph;
    const auto link_up = [&](NodeId one, NodeId other) {
      links_[one].push_back({other, static_cast<Port>(links_[other].size())});
      links_[other].push_back({one, static_cast<Port>(links_[one].size() - 1)});
    };
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
      if (world.network == NetworkKind::graph) {
        link_up(graph.members(edge)[0], graph.members(edge)[1]);
      } else {
        for (const u32 vertex : graph.members(edge)) link_up(vertex, graph.vertices() + edge);
      }
    }
  }

  Counts run() && {
    const std::vector<NodeCrash> crashes = options_.faults.schedule(world_.nodes(), options_.seed);
    for (round_ = 1; is_anything_pending(); ++round_) {
      for (const auto& [round, node] : crashes) {
        if (round != round_ || stopped_[node]) continue;
        stopped_[node] = true;
        ++counts_.side.crashed;
      }
      const Counts before = counts_;
      std::vector<Inbound> mail = std::exchange(next_, std::vector<Inbound>(world_.nodes()));
      sent_.clear();
      for (NodeId node = 0; node < world_.nodes(); ++node)
        if (!stopped_[node] && (!mail[node].empty() || timer_[node] == round_)) step(node, mail[node]);
      if (const auto culprit = first_that_is_no_broadcaster())
        return {round_ - 1, before.messages, before.side,
                cat("round ", round_, ", ", world_.instance.node_name(world_.network, *culprit)),
                counts_.memory};
    }
    return counts_;
  }

 private:
  struct Link {
    NodeId peer;
    Port port;
    bool live = true;
  };

  bool is_anything_pending() const {
    for (NodeId node = 0; node < world_.nodes(); ++node)
      if (!stopped_[node] && timer_[node] >= round_) return true;
    return !sent_.empty();
  }

  void step(NodeId node, Inbound& mail) {
    std::ranges::sort(mail);
    const Action action(world_, node, round_, static_cast<u32>(links_[node].size()), mail,
                        counts_.memory[node]);
    counts_.rounds = std::max(counts_.rounds, round_ - 1);
    if (options_.measures.awake)
      counts_.side.awake_rounds = std::max(counts_.side.awake_rounds, ++awake_[node]);
    std::set<NodeId> strangers = action.addressees;
    for (Port port = 0; port < links_[node].size(); ++port) {
      Link& link = links_[node][port];
      if (port == action.drop_before) link.live = false;
      if (strangers.erase(link.peer) != 0 || port == action.unicast || (action.broadcasts && link.live))
        send(node, link.peer, link.port, action);
      if (port == action.drop_after) link.live = false;
    }
    for (const NodeId stranger : strangers) send(node, stranger, links_[stranger].size() + node, action);
    if (action.timer != 0) timer_[node] = action.timer;
    stopped_[node] = action.halts;
  }

  void send(NodeId from, NodeId to, u64 port, const Action& action) {
    const u64 bits = action.is_wide() ? 50 : 6;
    const bool is_lost = detail::LossModel(options_.faults.loss, options_.faults.churn, options_.seed, round_)
                             .is_lost(from, to);
    is_lost ? void(++counts_.side.lost) : void(next_[to].emplace_back(port, action.value));
    sent_[from].insert(to);
    ++counts_.messages;
    counts_.rounds = round_;
    const WantedMeasures& measures = options_.measures;
    if (measures.links)
      counts_.side.max_link_bits = std::max(counts_.side.max_link_bits, carried_[{from, to}] += bits);
    if (measures.cut && (*measures.cut)[from] != (*measures.cut)[to]) counts_.side.cut_bits += bits;
  }

  std::optional<NodeId> first_that_is_no_broadcaster() const {
    for (const auto& [node, reached] : sent_)
      for (const Link& link : links_[node])
        if (options_.model == NetworkModel::broadcast && !stopped_[link.peer] && !reached.contains(link.peer))
          return node;
    return {};
  }

  const World& world_;
  const RunOptions& options_;
  std::vector<std::vector<Link>> links_;
  Counts counts_;
  Round round_ = 1;
  std::vector<Round> timer_;
  std::vector<u64> awake_;
  std::vector<bool> stopped_;
  std::vector<Inbound> next_;
  std::map<NodeId, std::set<NodeId>> sent_;
  std::map<std::pair<NodeId, NodeId>, u64> carried_;
};

void act(const World& world, Node& node, const Script& kinds, u64& memory) {
  Inbound mail;
  for (const Mail letter : node.inbox())
    mail.emplace_back(
        letter.port() < node.degree() ? letter.port() : node.degree() + node.sender(letter),
        letter.is(kinds.small) ? letter.read(kinds.small) : static_cast<u64>(letter.read(kinds.wide)));
  const Action action(world, node.id(), node.round(), node.degree(), mail, memory);
  if (action.drop_before != no_port) node.drop(action.drop_before);
  if (action.broadcasts)
    action.is_wide() ? node.send_all(kinds.wide, action.value) : node.send_all(kinds.small, action.value);
  if (action.unicast != no_port) node.send(action.unicast, kinds.small, action.value);
  for (const NodeId id : action.addressees)
    action.is_wide() ? node.send_to(id, kinds.wide, action.value)
                     : node.send_to(id, kinds.small, action.value);
  if (action.drop_after != no_port) node.drop(action.drop_after);
  if (action.timer != 0) node.wake_at(action.timer);
  action.halts ? node.halt() : node.rest();
}

Counts by_the_engine(const World& world, u32 threads, u32 ranks) {
  std::vector<u64> memory(world.nodes());
  Script::current = [&](Node& node, const Script& kinds) { act(world, node, kinds, memory[node.id()]); };
  ProtocolEntry entry = protocol<Script>();
  entry.network = world.network;
  RunResult result;
  on_ranks(ranks, [&](Ranks& own) {
    RunOptions options = world.options;
    options.threads = threads;
    options.ranks = ranks == 1 ? nullptr : &own;
    RunResult seen = run(entry, world.instance, options);
    if (own.rank() == 0) result = std::move(seen);
  });
  return {result.rounds, result.tally.messages, result.side, result.error.substr(0, result.error.find(':')),
          memory};
}

const char* family_for(NetworkKind network, u64 choice) {
  return std::array{"gnp", network == NetworkKind::graph ? "preferential_attachment" : "power_law_hypergraph",
                    "star"}
      .at(choice % 3);
}

TEST_CASE("the engine agrees with a plain loop, in sparse and dense rounds", "[engine][threads]") {
  const u64 activity = GENERATE(1U, 6U, 20U, 100U);
  const NetworkKind network = GENERATE(NetworkKind::incidence, NetworkKind::graph);
  const char* family = family_for(network, GENERATE(0U, 1U, 2U));
  const Instance instance = generate_instance(family, {{"vertices", "700"}}, activity);
  const World world{instance, network, activity};
  const Counts expected = Book(world).run();
  CAPTURE(activity, family, network);
  CHECK(expected.messages > 50);
  for (const u32 threads : {1U, 3U}) CHECK(by_the_engine(world, threads, 1) == expected);
}

TEST_CASE("so it does in every model, under faults, and in what it measures", "[faults][threads]") {
  const NetworkModel model = GENERATE(NetworkModel::congest, NetworkModel::broadcast, NetworkModel::clique);
  const u64 seed = GENERATE(range(0U, 8U));
  const NetworkKind network = seed / 4 == 0 ? NetworkKind::graph : NetworkKind::incidence;
  const Instance instance = generate_instance(
      family_for(network, seed), {{"vertices", network == NetworkKind::graph ? "500" : "150"}}, seed);
  World world{instance, network, std::array{100U, 2U, 20U}.at(seed % 4 % 3)};
  world.options.seed = seed;
  world.options.model = model;
  world.options.faults = {seed % 2 == 0 ? 0.2 : 0,
                          seed % 3 == 0 ? 0.1 : 0,
                          {{1, 3}, {9, 3}, {5000, 7}},
                          {seed % 4 == 0 ? 0 : 0.3, 1, 260}};
  world.options.measures = {true, true, std::vector<bool>(world.nodes())};
  for (NodeId node = 0; node < world.nodes(); node += 3) (*world.options.measures.cut)[node] = true;
  const Counts expected = Book(world).run();
  CAPTURE(model, seed, expected.error);
  CHECK((expected.messages > 20 && expected.side.crashed > 0));
  for (const auto& [threads, ranks] : {std::pair{1U, 1U}, {2U, 1U}, {7U, 1U}, {1U, 2U}, {2U, 3U}}) {
    CAPTURE(threads, ranks);
    const Counts counted = by_the_engine(world, threads, ranks);
    CAPTURE(counted.error, counted.rounds, expected.rounds, counted.messages, expected.messages);
    CHECK(counted == expected);
  }
}

}  // namespace
}  // namespace congest::test
