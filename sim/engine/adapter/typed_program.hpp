// Turns a protocol into a Program. The only engine code that is compiled once per protocol.
#pragma once

#include "sim/engine/adapter/builder.hpp"
#include "sim/engine/adapter/concepts.hpp"
#include "sim/engine/adapter/program.hpp"
#include "sim/engine/adapter/tabulate.hpp"
#include "sim/model/snapshot.hpp"
#include "sim/support/multiversion.hpp"

namespace congest::detail {

class Coroutines;

/// A program's state names what runs its coroutines.
template <class State>
concept IsDriven = std::is_same_v<typename State::Driver, Coroutines>;
struct NoDriver {};
template <class State>
struct DriverOf {
  using Type = NoDriver;
};
template <IsDriven State>
struct DriverOf<State> {
  using Type = typename State::Driver;
};

/// The nodes of one side, with their state in flat arrays.
template <class P, class State>
class Role {
 public:
  void create(const Network& network, u32 side) {
    side_ = network.sides.at(side);
    first_end_ = network.first[side_.first_place];
    states_ = Buffer<State>(side_.count);
    if constexpr (IsDriven<State>) driver_.create(side_);
    if constexpr (HasPorts<State>)
      ports_ = Buffer<PortType<State>>(network.first[side_.first_place + side_.count] - first_end_);
  }

  void step(const P& rules, Lane& lane) {
    if constexpr (IsDriven<State>) {
      rules.step(lane, driver_, &states_[lane.first_place - side_.first_place]);
    } else if constexpr (std::is_trivially_copyable_v<State>) {
      if (lane.audit != nullptr || !runs_fast_code()) return step_plainly(rules, lane);
      step_inlined(rules, lane);
    } else {
      // Inlining a step on big numbers gains nothing, and takes long to compile.
      step_block<any_degree>(rules, lane, lane.audit);
    }
  }

  void restart(const BlockTurn& turn, u64 nodes) {
    const auto renew = [](auto& object) {
      std::destroy_at(&object);
      std::construct_at(&object);
    };
    for_each_bit(nodes, [&](u32 node) {
      renew(states_[turn.first_place - side_.first_place + node]);
      for (PortType<State>& port : ports_at(turn.block_first + node)) renew(port);
    });
    if constexpr (IsDriven<State>) driver_.restart(turn.first_place, nodes);
  }

  u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const {
    const State* const states = states_.data() + (first_place - side_.first_place);
    if constexpr (IsDriven<State>) {
      driver_.expect(first_place, nodes, stage, states);
      return nodes;
    }
    if (stage == Lookahead::block) return nodes;
    // A step prefetches for itself where the nodes that are awake lie close together.
    if (std::popcount(nodes) > few_nodes) return 0;
    for_each_bit(nodes, [&](u32 node) {
      if (stage == Lookahead::state) return prefetch_object(states + node, sizeof(State));
      prefetch_lines(ports_.data() + (network.first[first_place + node] - first_end_), 0, 2);
    });
    return HasPorts<State> && stage == Lookahead::state ? nodes : 0;
  }

  PhaseMark phase_of(u32 place) const {
    if constexpr (IsDriven<State>) return driver_.phase_of(place);
    return {};
  }

  PhaseMark counted_phase_of(u32 place) const {
    if constexpr (IsDriven<State>) return driver_.counted_phase_of(place);
    return {};
  }

  static std::vector<Column> columns(const P& rules) {
    std::vector<Column> found;
    View view(found);
    if constexpr (Shows<P, State>) rules.show(State(), view);
    return found;
  }

  /// To the values, or else to the sets of ports.
  void show(const P& rules, const Lane& lane, double* values, PortSets* sets) const {
    if constexpr (Shows<P, State>) {
      for_each_bit(lane.awake, [&](u32 index) {
        View view = sets == nullptr ? View(values + index) : View(*sets);
        rules.show(states_[lane.first_place - side_.first_place + index], view);
      });
    }
  }

  void collect(const P& rules, const Network& network) {
    reserve_on_huge_pages(outputs, side_.count);
    try {
      for (u32 index = 0; index < side_.count; ++index)
        outputs.push_back(output_at(rules, network.first.data(), side_.first_place + index));
    } catch (...) {
      throw OutputError(side_.first_id + static_cast<u32>(outputs.size()), exception_text());
    }
    states_ = {};
    ports_ = {};
    driver_ = {};
  }

  void tabulate_block(const P& rules, const Lane& lane, u64 nodes, OutputTable& table) const {
    Outputs<P, State> some;
    for_each_bit(nodes,
                 [&](u32 index) { some.push_back(output_at(rules, lane.first, lane.first_place + index)); });
    Tabulator::add(table, 0, {&some});
  }

  void gather(Ranks& ranks) {
    std::vector<Words> batches(ranks.size());
    if (ranks.rank() != 0) Codec<Outputs<P, State>>::put(batches[0], std::exchange(outputs, {}));
    ranks.exchange(batches);
    for (const Words& batch : batches) {
      if (batch.empty()) continue;
      outputs.reserve(outputs.size() + batch[0]);
      for (const u64* in = batch.data() + 1; in != batch.data() + batch.size();)
        outputs.push_back(Codec<Output>::take(in));
    }
  }

  void hash(Hash& hash) const {
    Words words;
    for (const Output& output : outputs) {
      words.clear();
      Codec<Output>::put(words, output);
      for (const u64 word : words) hash.add(word);
    }
  }

  Outputs<P, State> outputs;

 private:
  using Output = typename Outputs<P, State>::value_type;

  std::span<PortType<State>> ports_at(const u32* first) {
    if constexpr (HasPorts<State>) return {ports_.data() + (first[0] - first_end_), first[1] - first[0]};
    return {};
  }

  Output output_at(const P& rules, const u32* first, u32 place) const {
    std::span<const PortType<State>> ports;
    if constexpr (HasPorts<State>)
      ports = {ports_.data() + (first[place] - first_end_), first[place + 1] - first[place]};
    return output_of(rules, states_[place - side_.first_place], ports);
  }

  static constexpr u32 any_degree = 0;

  /// A small step is also compiled for blocks of one small degree, such as the edges of a graph or the nodes
  /// of a grid, where the loops over ports unroll.
  void step_inlined(const P& rules, Lane& lane) {
    if constexpr (!HasPorts<State> && sizeof(State) <= 2 * sizeof(u64)) {
      switch (lane.awake == ~u64{0} ? lane.mailbox.regular_degree() : any_degree) {
        case 2: return step_flat<2>(rules, lane);
        case 3: return step_flat<3>(rules, lane);
        case 4: return step_flat<4>(rules, lane);
        default: break;
      }
    }
    step_flat<any_degree>(rules, lane);
  }
  template <u32 degree>
  CONGEST_FAST_CODE [[gnu::flatten, gnu::noinline]] void step_flat(const P& rules, Lane& lane) {
    step_block<degree>(rules, lane, nullptr);
  }
  [[gnu::noinline]] void step_plainly(const P& rules, Lane& lane) {
    step_block<any_degree>(rules, lane, lane.audit);
  }

  /// The mailboxes keep the processor from seeing that nodes come in order. Each step asks for a little of
  /// what lies ahead, since a whole block at once is more than the processor keeps in flight.
  static constexpr std::size_t bytes_ahead = 2048;

  template <u32 degree>
  void step_block(const P& rules, Lane& lane, KindAudit* audit) {
    State* const states = states_.data() + (lane.first_place - side_.first_place);
    Node node(lane, audit, degree);
    if constexpr (!std::is_trivially_copyable_v<State> || !std::is_trivially_copyable_v<PortType<State>>)
      node.expiry_ = Expiry(*lane.clock, true);
    // No try block here: one would keep the compiler from holding the loop's values in registers.
    u64 awake = lane.awake;
    for (std::size_t next = 0; degree == any_degree ? awake != 0 : next < block_size;
         ++next, awake &= awake - 1) {
      const std::size_t index = degree == any_degree ? lowest_bit(awake) : next;
      node.enter(index);
      if constexpr (sizeof(State) > sizeof(u64)) prefetch_lines(states + index, bytes_ahead, 1);
      if constexpr (HasPorts<State>) {
        const std::span<PortType<State>> ports = ports_at(lane.block_first + index);
        prefetch_lines(ports.data(), bytes_ahead, 1);
        rules.step(node, states[index], ports);
      } else {
        rules.step(node, states[index]);
      }
    }
    node.leave_block();
  }

  Network::Side side_;
  u32 first_end_ = 0;
  typename DriverOf<State>::Type driver_;
  Buffer<State> states_;
  Buffer<PortType<State>> ports_;
};

/// The rules must stay where they are. A function of that name with other arguments is no error, since
/// programs for release 0.2.0 may have one.
template <class P>
void offer_invariant(const P& rules, Setup& setup) {
  if constexpr (requires(const NetworkSnapshot& now) {
                  { rules.invariant(now) } -> std::same_as<void>;
                }) {
    Builder(setup).plan().invariant = [&rules](const NetworkSnapshot& now) { rules.invariant(now); };
  } else if constexpr (requires { requires !std::is_member_object_pointer_v<decltype(&P::invariant)>; }) {
    Builder(setup).plan().has_unusable_invariant = true;
  }
}

template <class P>
class ProgramFor final : public Program {
 public:
  explicit ProgramFor(Setup& setup) : rules_(setup) { offer_invariant(rules_, setup); }

  void create_nodes(const Network& network) override {
    if (TwoSided<P> && network.kind != NetworkKind::incidence)
      throw ProtocolError("a protocol with Server and Client needs .network = NetworkKind::incidence");
    vertices_.create(network, 0);
    edges_.create(network, 1);
  }
  void step(Lane& lane, u32 side) override {
    side == 0 ? vertices_.step(rules_, lane) : edges_.step(rules_, lane);
  }
  void restart(const BlockTurn& turn, u32 side, u64 nodes) override {
    side == 0 ? vertices_.restart(turn, nodes) : edges_.restart(turn, nodes);
  }

  u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const override {
    return network.side_of(first_place) == 0 ? vertices_.expect(network, first_place, nodes, stage)
                                             : edges_.expect(network, first_place, nodes, stage);
  }

  std::vector<Column> columns(u32 side) const override {
    return side == 0 ? vertices_.columns(rules_) : edges_.columns(rules_);
  }
  void show(const Lane& lane, u32 side, double* values) const override {
    side == 0 ? vertices_.show(rules_, lane, values, nullptr) : edges_.show(rules_, lane, values, nullptr);
  }
  void list_port_sets(const Lane& lane, u32 side, PortSets& sets) const override {
    side == 0 ? vertices_.show(rules_, lane, nullptr, &sets) : edges_.show(rules_, lane, nullptr, &sets);
  }

  void collect_outputs(const Network& network) override {
    vertices_.collect(rules_, network);
    edges_.collect(rules_, network);
  }
  void gather_outputs(Ranks& ranks) override {
    vertices_.gather(ranks);
    edges_.gather(ranks);
  }
  void hash_side(Hash& hash, u32 side) const override {
    side == 0 ? vertices_.hash(hash) : edges_.hash(hash);
  }
  Verdict check(const Finished& run) const override {
    if constexpr (!HasCheck<P>) {
      return {.is_unchecked = true};
    } else if constexpr (TwoSided<P>) {
      return rules_.check(run, vertices_.outputs, edges_.outputs);
    } else {
      if (edges_.outputs.empty()) return rules_.check(run, vertices_.outputs);
      auto all = vertices_.outputs;
      all.insert(all.end(), edges_.outputs.begin(), edges_.outputs.end());
      return rules_.check(run, all);
    }
  }
  bool has_check() const override { return HasCheck<P>; }
  void tabulate(OutputTable& table) const override {
    if constexpr (TwoSided<P>) {
      Tabulator::add(table, 0, {&vertices_.outputs});
      Tabulator::add(table, static_cast<NodeId>(vertices_.outputs.size()), {&edges_.outputs});
    } else {
      Tabulator::add(table, 0, {&vertices_.outputs, &edges_.outputs});
    }
  }
  void tabulate_block(const Lane& lane, u32 side, u64 nodes, OutputTable& table) const override {
    side == 0 ? vertices_.tabulate_block(rules_, lane, nodes, table)
              : edges_.tabulate_block(rules_, lane, nodes, table);
  }
  PhaseMark phase_of(u32 side, u32 place) const override {
    return side == 0 ? vertices_.phase_of(place) : edges_.phase_of(place);
  }
  PhaseMark counted_phase_of(u32 side, u32 place) const override {
    return side == 0 ? vertices_.counted_phase_of(place) : edges_.counted_phase_of(place);
  }

 private:
  const P rules_;
  Role<P, VertexState<P>> vertices_;
  Role<P, EdgeState<P>> edges_;
};

}  // namespace congest::detail
