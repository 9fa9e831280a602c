#include "sim/engine/kernel/round_executor.hpp"

#include "sim/engine/step/local_inputs.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// With more lanes than threads, a thread that ends early takes over work.
constexpr u32 lanes_per_thread = 8;

/// The state of fewer nodes stays in the cache, so prefetching it would only cost.
constexpr u32 places_beyond_cache = 4096;

constexpr std::array<Weight, block_size> no_weights{};

}  // namespace

RoundExecutor::RoundExecutor(const Job& job, Scheduler& scheduler, MakeHooks make_hooks)
    : job_(job),
      scheduler_(scheduler),
      workers_(job.options.threads),
      shares_(workers_.threads() == 1 ? 1 : workers_.threads() * lanes_per_thread),
      transport_(job.network, job.plan.kinds, scheduler, most_lanes()),
      looks_ahead_(job.network.places() >= places_beyond_cache),
      reads_weights_(job.plan.facts_used.contains(Fact::max_weight)),
      own_weights_(job.instance.graph.weights.data() + (job.instance.part
                                                            ? job.instance.part->vertices.own_begin()
                                                            : job.network.sides[0].first_id)) {
  hooks_ = make_hooks({job, scheduler, transport_, most_lanes(), used_});
  for (Share& share : shares_) {
    share.lane.first = job.network.first.data();
    share.lane.inputs = &job.inputs;
    share.lane.audit = job.audit;
    share.lane.clock = &round_;
  }
}

RoundSummary RoundExecutor::run(Round round) {
  RoundSummary summary;
  for (const auto& hook : hooks_) hook->begin_round(round, summary);
  share_out(scheduler_.open(round));
  round_ = round;
  if (used_ == 1) {
    run_lane(0, round);
    transport_.mute(shares_[0].lane.dispatch.drops_to_mute());
  } else {
    workers_.run(used_, [&](u32 index) { run_lane(index, round); });
    const auto has_drops = [](const Share& share) { return !share.lane.dispatch.drops_to_mute().empty(); };
    if (std::any_of(shares_.begin(), shares_.begin() + used_, has_drops))
      workers_.run(used_, [&](u32 index) { transport_.mute(shares_[index].lane.dispatch.drops_to_mute()); });
  }

  sent_ = {};
  for (Share& share : std::span(shares_).first(used_)) {
    summary.merge(share.summary);
    if (!hooks_.empty()) summary.side.add(std::exchange(share.summary.side, {}));
    share.lane.phases.move_to(summary.phases);
    for (u32 side = 0; side < 2; ++side) sent_[side] += std::exchange(share.sent[side], 0);
    scheduler_.collect(round, share.lane.timers);
  }
  summary.next_timer = summary.tally.messages != 0 ? round + 1 : scheduler_.next_timer(round);
  return summary;
}

// Ranges are equal in links and not in nodes, so that the lane with a hub gets little else.
void RoundExecutor::share_out(std::span<const u32> blocks) {
  used_ = 1;
  shares_[0].blocks = blocks;
  if (most_lanes() == 1 || blocks.size() < 2) return;
  const auto work_of = [&](u32 index) { return u64{scheduler_.block(index).running_ends} + block_size; };
  u64 total = 0;
  for (const u32 index : blocks) total += work_of(index);
  used_ = static_cast<u32>(std::clamp<u64>(total / job_.options.least_work_per_lane, 1, most_lanes()));
  if (used_ == 1) return;
  u64 done = 0;
  std::size_t next = 0;
  for (u32 lane = 0; lane < used_; ++lane) {
    const std::size_t begin = next;
    while (done * used_ < total * (lane + 1)) done += work_of(blocks[next++]);
    shares_[lane].blocks = blocks.subspan(begin, next - begin);
  }
}

void RoundExecutor::run_lane(u32 index, Round round) {
  Share& share = shares_[index];
  Lane& lane = share.lane;
  lane.round = round;
  transport_.open(lane, index);
  share.summary.tally = {};
  share.summary.any_ran = false;
  const auto blame = [&](bool starts_over, bool is_for_users) {
    const NodeId node = lane.first_id + static_cast<u32>(lane.current);
    const std::string place =
        cat("round ", round, ", ", job_.instance.node_name(job_.network.kind, node), lane.failed_in, ": ");
    share.summary.failure = {
        Status::error, node, place + exception_text(), starts_over, {place.size(), is_for_users}};
  };
  try {
    Expected expected{};
    const std::span<const u32> blocks = share.blocks;
    for (std::size_t at = 0; at < blocks.size(); ++at) {
      if (looks_ahead_) look_ahead(blocks, at, expected, round);
      run_block(index, blocks[at]);
    }
  } catch (const StartOver&) {
    blame(true, true);
  } catch (const ProtocolError&) {
    blame(false, true);
  } catch (...) {
    blame(false, false);
  }
}

// A sparse round jumps through memory, so what it needs is prefetched some blocks ahead. Each stage has two
// blocks' time to arrive.
void RoundExecutor::look_ahead(std::span<const u32> blocks, std::size_t at, Expected& expected, Round round) {
  const auto hint = [&](std::size_t ahead, Lookahead stage) {
    if (u64& nodes = expected[(at + ahead) % expected.size()]; nodes != 0)
      nodes = job_.program.expect(job_.network, blocks[at + ahead] * block_size, nodes, stage);
  };
  if (at + 7 < blocks.size()) {
    prefetch_object(&scheduler_.block(blocks[at + 7]), sizeof(Block));
    job_.program.expect(job_.network, blocks[at + 7] * block_size, ~u64{0}, Lookahead::block);
  }
  expected[(at + 5) % expected.size()] =
      at + 5 < blocks.size() ? transport_.expect(blocks[at + 5], round) : 0;
  hint(5, Lookahead::state);
  if (const u64 nodes = expected[(at + 3) % expected.size()]; nodes != 0) {
    scheduler_.expect(blocks[at + 3], nodes);
    transport_.expect_ends(blocks[at + 3], nodes);
    expect_inputs(blocks[at + 3] * block_size, nodes);
  }
  hint(3, Lookahead::frames);
  hint(1, Lookahead::vectors);
}

void RoundExecutor::expect_inputs(u32 first_place, u64 nodes) const {
  job_.inputs.expect(first_place, nodes);
  if (!reads_weights_ || job_.network.side_of(first_place) != 0) return;
  const Weight* const weights = own_weights_ + first_place;
  if (std::popcount(nodes) > few_nodes) return prefetch_object(weights, block_size * sizeof(Weight));
  for_each_bit(nodes, [&](u32 node) { prefetch_object(weights + node, 1); });
}

void RoundExecutor::run_block(u32 lane_index, u32 block_index) {
  Share& share = shares_[lane_index];
  Lane& lane = share.lane;
  lane.first_place = block_index * block_size;
  lane.first_id = job_.network.id_of(lane.first_place);
  lane.block_first = lane.first + lane.first_place;
  const u32 side = job_.network.side_of(lane.first_place);
  lane.block_weights = side == 0 ? own_weights_ + lane.first_place : no_weights.data();
  scheduler_.enter(lane);
  transport_.fetch(lane, side);
  if (!hooks_.empty()) [[unlikely]] {
    for (const auto& hook : hooks_) hook->before_block(lane_index, lane);
    lane.awake &= scheduler_.block(block_index).running;
  }
  if (lane.awake == 0) return;

  share.summary.any_ran = true;
  job_.program.step(lane, side);

  scheduler_.leave(side, lane);
  share.summary.tally.add(lane.tally);
  share.sent[side] += lane.tally.messages;
  if (!hooks_.empty()) [[unlikely]] {
    for (const auto& hook : hooks_) hook->after_block(lane_index, lane, share.summary.side);
    share.sent[side] -= lane.direct.of_block().size();
  }
  if (lane.tally.longest > job_.budget && job_.options.bandwidth.policy == Policy::enforce &&
      share.summary.failure.status == Status::ok)
    share.summary.failure = over_budget(lane);

  if (Observer* observer = job_.options.observer)
    observer->see_block(lane_index, {lane, side, lane.dispatch.list_unicasts(lane.block_first),
                                     lane.dispatch.drops(), lane.direct.of_block()});
  if (!lane.dispatch.drops().empty()) transport_.note_drops(lane);
  if (lane.senders != 0) transport_.accept(lane);
}

NodeFailure RoundExecutor::over_budget(const Lane& lane) const {
  const auto is_too_long = [&](Slot slot) { return lane.arena->open(slot).size() > job_.budget; };
  std::optional<DirectMessage> first;
  for (u64 senders = lane.senders; senders != 0 && !first; senders &= senders - 1) {
    const u32 place = lane.first_place + lowest_bit(senders);
    for (u32 end = lane.first[place]; end < lane.first[place + 1] && !first; ++end)
      if (const Slot slot = lane.dispatch.sent(place, end); is_too_long(slot))
        first = {job_.network.id_of(place), job_.network.peer_id(end), slot, 0};
  }
  for (const DirectMessage& sent : lane.direct.of_block())
    if (is_too_long(sent.slot) && (!first || sent.from < first->from)) first = sent;
  if (!first) throw ProtocolError("a message over the budget was counted but not stored");
  return detail::over_budget(job_, cat("round ", lane.round), first->from, first->to,
                             lane.arena->open(first->slot).size());
}

NodeFailure over_budget(const Job& job, const std::string& when, NodeId from, NodeId to, u64 bits) {
  const auto name = [&](NodeId node) { return job.instance.node_name(job.network.kind, node); };
  return {
      Status::budget_exceeded, from,
      cat(when, ": ", name(from), " sent ", counted(bits, "bit"), " to ", name(to), ", over the budget of ",
          counted(job.budget, "bit"), "; raise --bandwidth, or use --policy split, stretch or local")};
}

}  // namespace congest::detail
