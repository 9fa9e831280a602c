#include "sim/engine/kernel/round_executor.hpp"

#include "sim/support/text.hpp"

namespace congest {
namespace {

/// With more lanes than threads, a thread that ends early takes over work.
constexpr u32 lanes_per_thread = 8;

constexpr std::array<Weight, block_size> no_weights{};

}  // namespace

Crew::Crew(const Job& job, Agenda& agenda)
    : job_(job),
      agenda_(agenda),
      workers_(job.options.threads),
      members_(workers_.threads() == 1 ? 1 : workers_.threads() * lanes_per_thread),
      post_(job.network, job.plan.kinds, agenda, most_lanes()),
      own_weights_(job.instance.graph.weights.data() + (job.instance.part
                                                            ? job.instance.part->vertices.own_begin()
                                                            : job.network.sides[0].first_id)) {
  if (detail::Referee::is_needed(job.options))
    referee_ = std::make_unique<detail::Referee>(job, agenda, post_, most_lanes());
  for (Member& member : members_) {
    member.lane.first = job.network.first.data();
    member.lane.inputs = &job.inputs;
    member.lane.audit = job.audit;
    member.lane.clock = &round_;
  }
}

RoundSummary Crew::run(Round round) {
  RoundSummary summary;
  if (referee_) referee_->begin_round(round, summary);
  share_out(agenda_.open(round));
  round_ = round;
  if (used_ == 1) {
    run_lane(0, round);
    post_.mute(members_[0].lane.dispatch.drops_to_mute());
  } else {
    workers_.run(used_, [&](u32 index) { run_lane(index, round); });
    const auto has_drops = [](const Member& member) { return !member.lane.dispatch.drops_to_mute().empty(); };
    if (std::any_of(members_.begin(), members_.begin() + used_, has_drops))
      workers_.run(used_, [&](u32 index) { post_.mute(members_[index].lane.dispatch.drops_to_mute()); });
  }

  sent_ = {};
  for (Member& member : std::span(members_).first(used_)) {
    summary.merge(member.summary);
    if (referee_) summary.side.add(std::exchange(member.summary.side, {}));
    member.lane.phases.move_to(summary.phases);
    for (u32 side = 0; side < 2; ++side) sent_[side] += std::exchange(member.sent[side], 0);
    agenda_.collect(round, member.lane.timers);
  }
  summary.next_timer = summary.tally.messages != 0 ? round + 1 : agenda_.next_timer(round);
  return summary;
}

// Ranges are equal in links and not in nodes, so that the lane with a hub gets little else.
void Crew::share_out(std::span<const u32> blocks) {
  used_ = 1;
  members_[0].blocks = blocks;
  if (most_lanes() == 1 || blocks.size() < 2) return;
  const auto work_of = [&](u32 index) { return u64{agenda_.block(index).running_ends} + block_size; };
  u64 total = 0;
  for (const u32 index : blocks) total += work_of(index);
  used_ = static_cast<u32>(std::clamp<u64>(total / job_.options.least_work_per_lane, 1, most_lanes()));
  if (used_ == 1) return;
  u64 done = 0;
  std::size_t next = 0;
  for (u32 lane = 0; lane < used_; ++lane) {
    const std::size_t begin = next;
    while (done * used_ < total * (lane + 1)) done += work_of(blocks[next++]);
    members_[lane].blocks = blocks.subspan(begin, next - begin);
  }
}

void Crew::run_lane(u32 index, Round round) {
  Member& member = members_[index];
  Lane& lane = member.lane;
  lane.round = round;
  post_.open(lane, index);
  member.summary.tally = {};
  member.summary.any_ran = false;
  const auto blame = [&](bool starts_over, bool is_for_users) {
    const NodeId node = lane.first_id + static_cast<u32>(lane.current);
    const std::string place =
        cat("round ", round, ", ", job_.instance.node_name(job_.network.kind, node), ": ");
    member.summary.fault = {
        Status::error, node, place + exception_text(), starts_over, {place.size(), is_for_users}};
  };
  try {
    std::array<u64, 4> expected{};
    const std::span<const u32> blocks = member.blocks;
    for (std::size_t at = 0; at < blocks.size(); ++at) {
      // A sparse round jumps through memory, so what it needs is asked for in stages, some blocks ahead.
      if (at + 6 < blocks.size()) {
        prefetch_lines(&agenda_.block(blocks[at + 6]), 0, 2);
        expected[(at + 3) % 4] = post_.expect(blocks[at + 3], round);
        if (const u64 nodes = expected[(at + 1) % 4]; nodes != 0) {
          post_.expect_ends(blocks[at + 1], nodes);
          job_.program.expect(job_.network, blocks[at + 1] * block_size, nodes);
        }
      }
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

void Crew::run_block(u32 lane_index, u32 block_index) {
  Member& member = members_[lane_index];
  Lane& lane = member.lane;
  lane.first_place = block_index * block_size;
  lane.first_id = job_.network.id_of(lane.first_place);
  lane.block_first = lane.first + lane.first_place;
  const u32 side = job_.network.side_of(lane.first_place);
  lane.block_weights = side == 0 ? own_weights_ + lane.first_place : no_weights.data();
  agenda_.enter(lane);
  post_.fetch(lane, side);
  if (referee_) [[unlikely]]
    referee_->before_steps(lane_index, lane);
  if (lane.awake == 0) return;

  member.summary.any_ran = true;
  job_.program.step(lane, side);

  agenda_.leave(side, lane);
  member.summary.tally.add(lane.tally);
  member.sent[side] += lane.tally.messages;
  if (referee_) [[unlikely]] {
    referee_->after_steps(lane_index, lane, member.summary.side);
    member.sent[side] -= lane.direct.of_block().size();
  }
  if (lane.tally.longest > job_.budget && job_.options.bandwidth.policy == Policy::enforce &&
      member.summary.fault.status == Status::ok)
    member.summary.fault = over_budget(lane);

  if (Observer* observer = job_.options.observer)
    observer->see_block(lane_index, {lane, side, lane.dispatch.list_unicasts(lane.block_first),
                                     lane.dispatch.drops(), lane.direct.of_block()});
  if (!lane.dispatch.drops().empty()) post_.note_drops(lane);
  if (lane.senders != 0) post_.accept(lane);
}

Fault Crew::over_budget(const Lane& lane) const {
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
  const auto name = [&](NodeId node) { return job_.instance.node_name(job_.network.kind, node); };
  return {Status::budget_exceeded, first->from,
          cat("round ", lane.round, ": ", name(first->from), " sent ",
              counted(lane.arena->open(first->slot).size(), "bit"), " to ", name(first->to),
              ", over the budget of ", counted(job_.budget, "bit"),
              "; raise --bandwidth, or use --policy split, stretch or local")};
}

}  // namespace congest
