#include "tests/engine/actor.hpp"

#include <congest/programs.hpp>

#include "sim/trace/reader.hpp"
#include "sim/trace/recorder.hpp"
#include "tests/thread_ranks.hpp"

namespace congest::test {

World::World(const Instance& on, NetworkKind kind, u64 percent)
    : instance(on), network(kind), activity(percent), links(nodes()) {
  const auto link_up = [&](NodeId one, NodeId other) {
    links[one].push_back({other, static_cast<Port>(links[other].size())});
    links[other].push_back({one, static_cast<Port>(links[one].size() - 1)});
  };
  const Hypergraph& graph = instance.graph;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    if (network == NetworkKind::graph) {
      link_up(graph.members(edge)[0], graph.members(edge)[1]);
    } else {
      for (const u32 vertex : graph.members(edge)) link_up(vertex, graph.vertices() + edge);
    }
  }
}

Action::Action(const World& world, u32 stage, NodeId id, Round round, const Inbound& mail, u64& memory) {
  Hash hash;
  hash.add(world.options.seed).add(memory).add(id).add(round);
  for (const auto& [port, heard] : mail) hash.add(port).add(heard);
  Random random(memory = hash.value());
  const auto chance = [&](u64 percent) { return random.below(100U) < percent; };
  const auto degree = static_cast<u32>(world.links[id].size());
  const RunOptions& options = world.options;

  // What can end the run begins late, so that there is something to compare.
  const bool is_late = round > 20;
  const bool picks_ports =
      degree != 0 && (options.model != NetworkModel::broadcast || (is_late && chance(2)));
  const bool is_tight = options.bandwidth.bits != 0 && options.bandwidth.policy == Policy::enforce;
  if (chance(5)) phase = random.below(3U);
  is_wide = chance(40) && (!is_tight || world.has_queues || is_late);
  value = memory >> (64 - (is_wide ? wide_bits : narrow_bits));
  if (picks_ports && chance(10)) drop_before = random.below(degree);
  broadcasts = chance(world.activity);
  if (picks_ports && !broadcasts && chance(world.activity)) unicast = random.below(degree);
  skips_empty_queue = !is_tight && chance(50);
  if (options.model == NetworkModel::clique && !broadcasts && unicast == no_port &&
      !(is_wide && is_tight && world.has_queues))
    for (u32 left = chance(30) ? 3 : 0; left > 0; --left)
      addressees.insert(chance(50) ? random.below(5U) : random.below(world.nodes()));
  addressees.erase(id);
  if (world.has_queues)
    for (const World::Link& link : world.links[id]) addressees.erase(link.peer);
  if (picks_ports && chance(10)) drop_after = random.below(degree);
  halts = round > Round{150} * (stage + 1) || chance(2);
  if (round <= world.steady_until) {
    drop_before = unicast = drop_after = no_port;
    broadcasts = true;
    halts = false;
  }
  // A protocol whose nodes rest for good cannot be followed.
  if (stage + 1 < world.stages() || mail.empty() || chance(30))
    timer = round + 1 + random.below(chance(50) ? 4U : 60U);
}

namespace {

/// The actors break locality on purpose, so that the test can look inside.
const World* current_world = nullptr;
std::vector<u64> memories;

template <u32 stage>
class Actor {
 public:
  static Description describe() { return {.name = stage_names[stage], .problem = "acting"}; }
  struct State {};
  explicit Actor(Setup& setup)
      : narrow_(setup.message("NARROW", Tag{"0"}, Uint{"value", narrow_bits})),
        wide_(setup.message("WIDE", Tag{"1"}, Uint{"value", wide_bits})) {
    if (current_world->has_queues) setup.share_links();
  }
  static bool output(const State& /*me*/) { return true; }
  static Verdict check(const Finished& /*run*/, const std::vector<bool>& /*outputs*/) { return {}; }

 protected:
  Action decide(Node& node) const {
    Inbound heard;
    for (const Mail mail : node.inbox())
      heard.emplace_back(mail.port() < node.degree() ? mail.port() : node.degree() + node.sender(mail),
                         mail.read(mail.is(wide_) ? wide_ : narrow_));
    return {*current_world, stage, node.id(), node.round(), heard, memories[node.id()]};
  }

  void send(Node& node, const Action& action) const {
    const Message<Uint>& kind = action.is_wide ? wide_ : narrow_;
    const bool queues = current_world->has_queues;
    if (action.drop_before != no_port) node.drop(action.drop_before);
    if (action.broadcasts) queues ? node.queue_all(kind, action.value) : node.send_all(kind, action.value);
    if (const Port port = action.unicast; port != no_port)
      queues && (!action.skips_empty_queue || node.queued(port) != 0) ? node.queue(port, kind, action.value)
                                                                      : node.send(port, kind, action.value);
    for (const NodeId id : action.addressees) node.send_to(id, kind, action.value);
    if (action.drop_after != no_port) node.drop(action.drop_after);
  }

 private:
  Message<Uint> narrow_, wide_;
};

struct StepActor : Actor<0> {
  using Actor::Actor;
  void step(Node& node, State& /*me*/) const {
    const Action action = decide(node);
    send(node, action);
    if (action.timer != 0) node.wake_at(action.timer);
    action.halts ? node.halt() : node.rest();
  }
};

template <u32 stage>
struct ProgramActor : Actor<stage> {
  using Actor<stage>::Actor;
  Task<> run(Node& node, typename Actor<stage>::State& /*me*/) const {
    for (Round timer = 0;;) {
      const Action action = this->decide(node);
      if (action.phase) node.phase(phase_names.at(*action.phase));
      this->send(node, action);
      if (action.halts) co_return;
      if (action.timer != 0) timer = action.timer;
      if (timer <= node.round()) node.rest();
      co_await node.next_mail(timer > node.round() ? timer : never);
    }
  }
};

ProtocolEntry on(NetworkKind network, ProtocolEntry entry) {
  entry.network = network;
  return entry;
}
ProtocolEntry second_actor(NetworkKind network) { return on(network, protocol<ProgramActor<1>>()); }

std::array<u64, 3> totals_of_trace(const std::string& path) {
  std::array<u64, 3> totals{};
  TraceReader trace(path);
  while (const TracedRound* round = trace.next())
    for (const TracedMessage& message : round->messages)
      totals = {totals[0] + 1, totals[1] + message.bits, totals[2] + (message.is_lost ? 1 : 0)};
  return totals;
}

EngineAnswer on_one_rank(const World& world, const ProtocolEntry& entry, const RunOptions& options) {
  const Shape shape = measure(world.instance);
  std::optional<Run> run;
  const std::string refusal = error_of([&] { run.emplace(entry, world.instance, shape, options); });
  if (!run) return {.refusal = refusal};
  if (!run->cautions().empty()) return {.warning = run->cautions().front()};

  const TemporaryFolder folder;
  std::optional<Recorder> recorder;
  if (options.is_traced) {
    TraceHeader header{.network = world.network, .budget = run->plan().budget};
    header.set_losses(options.faults);
    run->options().observer = &recorder.emplace(folder / "trace", header, world.instance);
  }
  const RunResult result = std::move(*run).finish();
  Counts counts{result.rounds, result.tally, result.side, result.phases};
  std::ranges::sort(counts.phases, {}, &PhaseCount::name);
  counts.error = result.error.substr(0, result.error.find(':'));
  if (recorder) {
    recorder->close("{}");
    counts.traced = totals_of_trace(folder / "trace");
  }
  return {counts};
}

}  // namespace

EngineAnswer by_the_engine(const World& world) {
  current_world = &world;
  memories.assign(world.nodes(), 0);
  register_problem({.name = "acting", .pruning = second_actor});
  ProtocolEntry entry =
      on(world.network, world.is_program ? protocol<ProgramActor<0>>() : protocol<StepActor>());
  if (world.is_followed) entry = followed_by(entry, second_actor(world.network));
  EngineAnswer answer;
  on_ranks(world.ranks, [&](Ranks& own) {
    RunOptions options = world.options;
    options.ranks = world.ranks == 1 ? nullptr : &own;
    EngineAnswer seen = on_one_rank(world, entry, options);
    if (own.rank() == 0) answer = std::move(seen);
  });
  answer.counts.memory = memories;
  return answer;
}

}  // namespace congest::test
