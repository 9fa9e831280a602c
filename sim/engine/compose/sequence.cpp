#include "sim/engine/compose/sequence.hpp"

#include <map>

#include "sim/engine/adapter/split_turn.hpp"
#include "sim/engine/check/judge.hpp"
#include "sim/engine/compose/handover.hpp"
#include "sim/engine/compose/joint_view.hpp"
#include "sim/engine/step/mail_editor.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace detail {
namespace {

/// Those of the values that the protocol declares, and its own defaults for the rest.
Params own_params(const Description& protocol, const Params& given) {
  ParamValues values = given.values();
  std::erase_if(values,
                [&](const auto& value) { return find_param(protocol.params, value.first) == nullptr; });
  return {protocol.params, values};
}

/// One of the two protocols.
struct Stage {
  Stage(const ProtocolEntry& entry, Setup& setup, const Params& given)
      : description(entry),
        is_built_in(entry.is_built_in),
        params(own_params(entry, given)),
        first_input(Builder(setup).plan().inputs.size()),
        ordinal(Builder(setup).first_ordinal()) {
    Builder(setup).use_params(params);
    program = entry.make(setup);
  }
  PhaseMark phase() const { return {description.name.c_str(), ordinal}; }

  Description description;
  bool is_built_in;
  Params params;
  std::size_t first_input;
  u64 ordinal;
  std::unique_ptr<Program> program;
};

Setup& named(Setup& setup, const std::string& name) {
  Builder(setup).name_stage(name);
  return setup;
}
Setup& at_next_stage(Setup& setup, const std::string& name) {
  Builder(setup).begin_stage(name);
  return setup;
}

class Sequence final : public Program {
 public:
  Sequence(const ProtocolEntry& first, const ProtocolEntry& second, Setup& setup, const Params& given)
      : first_(first, named(setup, first.name), given),
        done_(setup, first.name, second.name),
        second_(second, at_next_stage(setup, second.name), given),
        inputs_(first, *first_.program, Builder(setup).plan(), second_.first_input),
        views_{view_of(0), view_of(1)} {
    // The record has the second's default under the plain name, and the first's under its own.
    ParamValues& recorded = Builder(setup).plan().params;
    for (const auto& [name, value] : second_.params.values())
      if (!given.has(name)) recorded.emplace(name, value);
    for (const auto& [name, value] : first_.params.values())
      if (!given.has(name)) recorded.emplace(cat(first.name, '.', name), value);
  }

  void create_nodes(const Network& network) override {
    for (const Stage* stage : {&first_, &second_}) stage->program->create_nodes(network);
    blocks_.assign(network.blocks(), {});
    has_said_done_ = Buffer<bool>(network.ends());
  }

  void restart(const BlockTurn& turn, u32 side, u64 nodes) override {
    Progress& block = blocks_[turn.first_place / block_size];
    for (u64* const mask :
         {&block.in_plain_first, &block.past_first, &block.announcing, &block.starting, &block.in_second})
      *mask &= ~nodes;
    for_each_end(turn, nodes, [&](u32 end) {
      has_said_done_[end] = false;
      block.early.erase(end);
      block.unfinished.forget(end - turn.block_first[0]);
    });
    for (const Stage* stage : {&first_, &second_}) stage->program->restart(turn, side, nodes);
  }

  void step(Lane& lane, u32 side) override {
    Progress& block = blocks_[lane.first_place / block_size];
    const u64 awake = lane.awake;
    const u64 starting = block.starting & awake;
    const u64 announcing = block.announcing & awake;
    const u64 woken = lane.due | lane.recalled;
    const Arena* const arena = lane.mailbox.arena();
    block.in_second |= starting;
    std::array<MailEditor, 2> mail;
    sort_mail(lane, block, mail);
    SplitTurn turn(lane, side);

    const u64 in_first = ~block.past_first & (woken | mail[0].put_in(lane.mailbox, arena));
    block.announcing = (block.announcing & ~awake) | turn.step(*first_.program, in_first);
    if (in_first != 0) end_first_steps(lane, side, block);

    for_each_bit(announcing, [&](u32 node) { turn.count(node, second_.phase(), announce(lane, node)); });
    block.starting = (block.starting & ~awake) | announcing;
    lane.timers.recall((block.announcing | block.starting) & awake);

    lane.audit = nullptr;
    lane.due |= starting;
    if (starting != 0) lane.phases[second_.phase()].entered -= std::popcount(starting);
    const u64 halted = turn.step(
        *second_.program, awake & block.in_second & (woken | mail[1].put_in(lane.mailbox, lane.arena)));
    if (starting != 0 &&
        second_.program->phase_of(side, lane.first_place + lowest_bit(starting)).name == nullptr)
      throw ProtocolError(second_.description.name +
                          " must be a program, with run, to follow another protocol");
    // A node that rests in the first protocol cannot know that it is done with it.
    turn.finish(halted, block.in_second);
  }

  u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const override {
    const u64 in_second = blocks_[first_place / block_size].in_second;
    return first_.program->expect(network, first_place, nodes & ~in_second, stage) |
           second_.program->expect(network, first_place, nodes & in_second, stage);
  }

  std::vector<Column> columns(u32 side) const override { return views_.at(side).columns(); }
  void show(const Lane& lane, u32 side, double* values) const override {
    std::array<double, std::size_t{View::most_columns} * block_size> later{};
    first_.program->show(lane, side, values);
    second_.program->show(lane, side, later.data());
    views_.at(side).overlay(values, later.data(),
                            lane.awake & blocks_[lane.first_place / block_size].in_second);
  }
  void list_port_sets(const Lane& lane, u32 side, detail::PortSets& sets) const override {
    for (const Stage* stage : {&first_, &second_}) stage->program->list_port_sets(lane, side, sets);
  }

  void tabulate_block(const Lane& lane, u32 side, u64 nodes, OutputTable& table) const override {
    second_.program->tabulate_block(lane, side, nodes, table);
  }

  void collect_outputs(const Network& network) override {
    for (const Progress& block : std::exchange(blocks_, {})) first_end_.extend_to(block.first_end);
    for (const Stage* stage : {&first_, &second_}) stage->program->collect_outputs(network);
  }
  void gather_outputs(Ranks& ranks) override {
    for (const End& end : ranks.share(first_end_)) first_end_.extend_to(end);
    for (const Stage* stage : {&first_, &second_}) stage->program->gather_outputs(ranks);
  }
  void hash_side(Hash& hash, u32 side) const override {
    (side == 0 ? first_ : second_).program->hash_outputs(hash);
  }

  bool has_check() const override { return true; }
  Verdict check(const Finished& run) const override {
    Finished part = run;
    part.rounds = first_end_.rounds;
    part.last_step = first_end_.last_step;
    part.params = first_.params;
    EarlierRun earlier{outputs_of(first_.description, *first_.program, part), {}};
    earlier.verdict = judge(first_.description, *first_.program, part, &earlier.outputs, !first_.is_built_in);
    if (!earlier.verdict.valid()) return earlier.verdict;
    Finished whole = run;
    whole.earlier = &earlier;
    whole.params = second_.params;
    Verdict verdict = judge(second_.description, *second_.program, whole, nullptr, !second_.is_built_in);
    if (verdict.warning.empty()) verdict.warning = earlier.verdict.warning;
    return verdict;
  }

  PhaseMark phase_of(u32 side, u32 place) const override {
    const Progress& block = blocks_[place / block_size];
    const u64 bit = u64{1} << place % block_size;
    if ((block.in_second & bit) != 0) return second_.program->phase_of(side, place);
    if ((block.past_first & bit) != 0) return second_.phase();
    const PhaseMark own = first_.program->phase_of(side, place);
    return own.name != nullptr ? own : first_.phase();
  }
  PhaseMark counted_phase_of(u32 side, u32 place) const override {
    const Progress& block = blocks_[place / block_size];
    const u64 bit = u64{1} << place % block_size;
    if ((block.in_second & bit) != 0) return second_.program->counted_phase_of(side, place);
    if ((block.past_first & bit) != 0) return second_.phase();
    return (block.in_plain_first & bit) != 0 ? first_.phase() : first_.program->counted_phase_of(side, place);
  }

  /// The second's columns, and those of the first that have other names.
  void tabulate(OutputTable& table) const override {
    table = named_outputs(second_.description, *second_.program);
    const std::vector<std::string> replaced = names_of(table.columns);
    for (OutputValues& column : named_outputs(first_.description, *first_.program).columns)
      if (std::ranges::count(replaced, column.name) == 0) table.columns.push_back(std::move(column));
  }

 private:
  /// Where the first protocol would have ended alone.
  struct End {
    Round rounds = 0;
    Round last_step = 0;
    void extend_to(const End& other) {
      *this = {std::max(rounds, other.rounds), std::max(last_step, other.last_step)};
    }
  };

  /// Of one block.
  struct Progress {
    u64 in_plain_first = 0;  ///< These have begun a first protocol that books no phases of its own.
    u64 past_first = 0;
    u64 announcing = 0;  ///< In the next round.
    u64 starting = 0;    ///< In the next round.
    u64 in_second = 0;
    std::multimap<u32, BitWriter> early;  ///< By end: the second's mail to nodes that have not started it.
    UnfinishedMessages unfinished;
    End first_end;
  };

  JointView view_of(u32 side) const {
    return {first_.program->columns(side), second_.program->columns(side)};
  }

  /// The second's mail is stored anew, since some of it may be from earlier rounds.
  void sort_mail(Lane& lane, Progress& block, std::array<MailEditor, 2>& mail) {
    const u32 base = lane.block_first[0];
    for_each_bit(lane.awake, [&](u32 node) {
      const bool is_in_second = (block.in_second >> node & 1) != 0;
      const auto first_early = [&] { return block.early.lower_bound(lane.block_first[node]); };
      const bool is_direct =
          is_in_second && first_early() == block.early.lower_bound(lane.block_first[node + 1]);
      const auto deliver = [&](u32 end, BitReader bits) {
        mail[1].add(node, end - base, lane.dispatch.store(bits, bits.size()));
      };
      for (u32 index = 0; index < lane.mailbox.size(node); ++index) {
        const u32 end = base + lane.mailbox.ends(node)[index];
        if (end >= lane.block_first[node + 1])
          throw ProtocolError("protocols that follow each other can send only on ports");
        const Slot slot = lane.mailbox.slots(node)[index];
        BitReader bits = lane.mailbox.arena()->open(slot);
        if (!has_said_done_[end]) {
          has_said_done_[end] = done_.is(bits, end - base, block.unfinished);
          if (!has_said_done_[end]) mail[0].add(node, end - base, slot);
        } else if (is_direct) {
          deliver(end, bits);
        } else {
          block.early.emplace(end, BitWriter())->second.append(bits, bits.size());
        }
      }
      if (!is_in_second || is_direct) return;
      for (auto next = first_early(); next != block.early.end() && next->first < lane.block_first[node + 1];
           next = block.early.erase(next))
        deliver(next->first, next->second.reader());
    });
  }

  /// The lane has the first protocol's report.
  void end_first_steps(Lane& lane, u32 side, Progress& block) const {
    block.first_end.extend_to({lane.tally.messages != 0 ? lane.round : lane.round - 1, lane.round});
    block.past_first |= lane.halted;
    inputs_.pass_on(*first_.program, lane, side, lane.halted);
    lane.phases[second_.phase()].entered += std::popcount(lane.halted);
    if (first_.program->phase_of(side, lane.first_place + lowest_bit(lane.awake)).name != nullptr) return;
    block.in_plain_first |= lane.awake;
    PhaseChange& change = lane.phases[first_.phase()];
    change.entered += (lane.round == 1 ? std::popcount(lane.awake) : 0) - std::popcount(lane.halted);
    change.messages += lane.tally.messages;
    change.bits += lane.tally.bits;
  }

  Tally announce(Lane& lane, u32 node) const {
    lane.dispatch.revive(lane.first_place + node);
    const u64 copies = lane.dispatch.live_degree(node);
    if (copies == 0) return {};
    lane.block_sent[node] = done_.kind().slot_pattern();
    lane.kinds.at(node) = done_.kind().id();
    return {copies, copies * done_.kind().bits(), done_.kind().bits()};
  }

  Stage first_;
  DoneMarker done_;
  Stage second_;
  OutputsToInputs inputs_;
  std::array<JointView, 2> views_;
  std::vector<Progress> blocks_;
  Buffer<bool> has_said_done_;  ///< Per end: the neighbour across it.
  End first_end_;
};

template <class Item, class Key = std::identity>
void add_missing(std::vector<Item>& items, const std::vector<Item>& more, Key key = {}) {
  for (const Item& item : more)
    if (std::ranges::count(items, std::invoke(key, item), key) == 0) items.push_back(item);
}

}  // namespace
}  // namespace detail

ProtocolEntry followed_by(const ProtocolEntry& first, const ProtocolEntry& second) {
  if (first.network != second.network)
    throw InputError(
        cat(second.name, " cannot follow ", first.name, ", which runs on another kind of network"));
  if (first.is_sequel || second.is_sequel)
    throw Unfit("cannot be joined to another protocol: only two can follow each other");
  ProtocolEntry both = second;
  both.is_built_in = first.is_built_in && second.is_built_in;
  both.own_check = Description::OwnCheck::replaces;  // Each of the two is judged as it is alone.
  both.is_sequel = true;
  both.is_broadcast = false;
  both.is_asynchronous = false;
  both.runs_on_one_thread |= first.runs_on_one_thread;
  detail::add_missing(both.needs, first.needs);
  if (!first.has(Need::directed) || !second.has(Need::directed)) std::erase(both.needs, Need::directed);
  detail::add_missing(both.facts, first.facts);
  detail::add_missing(both.params, first.params, &Param::name);
  // Where the defaults differ the whole has none, so that each protocol keeps its own. A run has one source.
  for (Param& param : both.params)
    if (const Param* earlier = find_param(first.params, param.name);
        earlier != nullptr && earlier->fallback != param.fallback &&
        !(both.has(Need::source) && param.name == "source"))
      param.fallback.clear();
  detail::add_missing(both.derived_facts, first.derived_facts, &DerivedFact::name);
  both.make = [first, second](Setup& setup) {
    return std::make_unique<detail::Sequence>(first, second, setup, setup.params());
  };
  return both;
}

}  // namespace congest
