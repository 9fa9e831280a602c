#include "sim/engine/compose/synchroniser.hpp"

#include "sim/engine/adapter/forwarding_program.hpp"
#include "sim/engine/adapter/split_turn.hpp"
#include "sim/engine/compose/link_streams.hpp"
#include "sim/engine/compose/pulses.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

/// What a block's turn tells the hook.
struct SynchroniserReport : PulseReport {
  bool has_progress = false;
};

namespace {

/// A base, so that the program is there before what forwards to it.
struct Hosted {
  std::unique_ptr<Program> inner;
};

/// MARK is by far the most frequent, and gets one bit.
std::vector<KindInfo> tagged_frames(const std::vector<KindInfo>& of_guest) {
  std::vector<KindInfo> kinds = Frames::kinds_for(of_guest);
  std::vector<bool> has_own_tag(kinds.size());
  kinds[of_guest.size()].tag = "0";
  has_own_tag[of_guest.size()] = true;
  choose_tags(kinds, has_own_tag);
  return kinds;
}

class Synchroniser final : Hosted, public ForwardingProgram {
 public:
  /// A piece is repeated only when the longest round trip has passed, and so only if something was lost.
  Synchroniser(std::unique_ptr<Program> program, Plan& plan, const NetworkFaults& faults)
      : Hosted{std::move(program)},
        ForwardingProgram(inner),
        is_lossy_(faults.loses_mail()),
        guest_(*inner, plan.hosted_kinds, "pulse"),
        frames_(plan.kinds),
        pulses_(guest_, frames_, plan.budget),
        streams_(plan.kinds, plan.budget, is_lossy_ ? 2 * faults.delay : 0),
        own_columns_{inner->columns(0).size(), inner->columns(1).size()} {}

  void create_nodes(const Network& network) override {
    guest_.create_nodes(network);
    pulses_.create_nodes(network);
    streams_.create_nodes(network);
  }

  void step(Lane& lane, u32 side) override {
    if (!lane.synchroniser) lane.synchroniser = std::make_shared<SynchroniserReport>();
    SynchroniserReport& report = *lane.synchroniser = {};
    report.has_progress = receive(lane);
    const auto push = [&](u32 /*node*/, u32 end, KindId /*kind*/, const BitWriter& frame) {
      streams_.push(lane, end - lane.block_first[0], frame.reader());
    };
    guest_.enter(lane, lane);
    const u64 ready = pulses_.advance(lane, side, lane.awake, push, report);
    lane.phases.take_entries_of(lane.guest->lane.phases);
    report.has_progress |= report.counts.last_pulse != 0;

    SplitTurn turn(lane, side);
    WakeUps wake_ups(lane);
    u64 silent = 0;
    for_each_bit(lane.awake, [&](u32 node) {
      const u64 bit = u64{1} << node;
      const auto [tally, next] = streams_.send(lane, node);
      turn.count(node, inner->phase_of(side, lane.first_place + node), tally);
      if (next == never) silent |= bit;
      wake_ups.set(node, (ready & bit) != 0 ? lane.round + 1 : next);
    });
    wake_ups.commit();
    // Under loss a node cannot know that its last acknowledgement has arrived, so it stays to repeat it.
    const u32 block = lane.first_place / block_size;
    turn.finish(is_lossy_ ? 0 : pulses_.finished(block) & silent, 0);
    lane.resting = lane.awake & (guest_.halted(block) | (guest_.resting(block) & ~guest_.with_timer(block)));
  }

  std::vector<Column> columns(u32 side) const override {
    std::vector<Column> columns = inner->columns(side);
    if (shows_pulse(side)) columns.push_back({"pulse", Column::Type::number, {}});
    return columns;
  }
  void show(const Lane& lane, u32 side, double* values) const override {
    inner->show(lane, side, values);
    for_each_bit(shows_pulse(side) ? lane.awake : 0, [&](u32 node) {
      values[own_columns_.at(side) * block_size + node] =
          static_cast<double>(pulses_.pulse_of(lane.first_place + node));
    });
  }

 private:
  bool shows_pulse(u32 side) const { return own_columns_.at(side) < View::most_columns; }

  /// Returns whether anything was new.
  bool receive(const Lane& lane) {
    const BlockMailbox& mailbox = lane.mailbox;
    bool is_any_new = false;
    for_each_bit(lane.awake, [&](u32 node) {
      for (u32 index = 0; index < mailbox.size(node); ++index) {
        const u32 end = mailbox.ends(node)[index];
        const BitReader bits = streams_.receive(lane, end, mailbox.arena()->open(mailbox.slots(node)[index]));
        is_any_new = is_any_new || bits.left() != 0;
        pulses_.receive(lane.first_place / block_size, end, bits);
      }
    });
    return is_any_new;
  }

  bool is_lossy_;
  Guest guest_;
  Frames frames_;
  Pulses pulses_;
  LinkStreams streams_;
  std::array<std::size_t, 2> own_columns_;
};

/// Nodes that rest would exchange marks for ever. As in a plain run, it is the simulator that sees the end.
class PulseWatch final : public Hook {
 public:
  explicit PulseWatch(const HookContext& context)
      : job_(context.job),
        by_lane_(context.most_lanes),
        has_warned_(job_.plan.expected_rounds >= many_pulses) {}

  void after_block(u32 lane_index, Lane& lane, SideCounts& counts) override {
    const SynchroniserReport& report = *lane.synchroniser;
    counts.add(report.counts);
    Seen& seen = by_lane_[lane_index].seen;
    seen.add({report.pending, report.halted, report.longest_sleep, report.has_progress, {}});
    if (const auto& breach = report.breach; breach && job_.options.bandwidth.policy == Policy::enforce)
      seen.failure.merge(over_budget(job_, cat("round ", lane.round, ", in pulse ", breach->pulse),
                                     breach->from, job_.network.peer_id(breach->end), breach->bits));
  }

  void end_round(Round /*round*/, RoundSummary& summary) override {
    Seen own;
    for (OfLane& of_lane : by_lane_) own.add(std::exchange(of_lane.seen, {}));
    so_far_.has_progress = false;
    for (const Seen& seen : share(job_, own)) so_far_.add(seen);
    summary.failure.merge(so_far_.failure);
    if (so_far_.pending == 0 && so_far_.halted < job_.instance.nodes(job_.network.kind))
      summary.next_timer = never;
    if (static_cast<double>(so_far_.longest_sleep) >= many_pulses && !std::exchange(has_warned_, true))
      log::warning(cat("a node sleeps for ", counted(so_far_.longest_sleep, "round"),
                       ", and the synchroniser sends a mark on every link in each; this may be a long run"));
  }

  /// The timers of a crashed node stay pending, while another component may go on exchanging marks.
  bool has_seen_progress() const override {
    return so_far_.has_progress && !job_.options.faults.has_crashes();
  }

 private:
  struct Seen {
    i64 pending = 0;
    u64 halted = 0;
    Round longest_sleep = 0;
    bool has_progress = false;
    NodeFailure failure{};

    void add(const Seen& other) {
      pending += other.pending;
      halted += other.halted;
      longest_sleep = std::max(longest_sleep, other.longest_sleep);
      has_progress = has_progress || other.has_progress;
      failure.merge(other.failure);
    }
  };
  struct alignas(64) OfLane {
    Seen seen;
  };

  const Job& job_;
  std::vector<OfLane> by_lane_;
  Seen so_far_;  ///< On all ranks. Its progress is that of the latest round.
  bool has_warned_;
};

}  // namespace

std::unique_ptr<Program> with_synchroniser(std::unique_ptr<Program> program, Plan& plan,
                                           const NetworkFaults& faults) {
  constexpr std::size_t most_hosted_kinds = 251;
  if (plan.kinds.size() > most_hosted_kinds)
    throw Unfit(cat("has more than ", most_hosted_kinds,
                    " kinds of message, which leaves none for the synchroniser"));
  if (faults.loses_mail() && plan.budget <= LinkStreams::heading_bits)
    throw Unfit(cat("needs a budget of more than ", LinkStreams::heading_bits,
                    " bits, which the synchroniser takes for acknowledgements"));
  plan.hosted_kinds = std::exchange(plan.kinds, tagged_frames(plan.kinds));
  plan.vital_kinds.clear();
  return std::make_unique<Synchroniser>(std::move(program), plan, faults);
}

std::unique_ptr<Hook> synchroniser_hook(const HookContext& context) {
  return std::make_unique<PulseWatch>(context);
}

}  // namespace congest::detail
