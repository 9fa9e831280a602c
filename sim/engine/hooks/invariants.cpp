// Keeps what all nodes show, and lets the protocol's invariant look at it after each round.
#include "sim/engine/hooks/hooks.hpp"
#include "sim/model/snapshot.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

class InvariantWatch final : public Hook {
 public:
  explicit InvariantWatch(const HookContext& context)
      : job_(context.job),
        now_(job_.instance, job_.network.kind, job_.plan.numbering,
             {job_.program.columns(0), job_.program.columns(1)},
             std::ranges::any_of(job_.plan.kinds, &KindInfo::is_bundle) ? 0 : job_.plan.kinds.size()),
        crashes_(job_.options.faults.schedule(now_.nodes(), job_.options.seed)),
        by_lane_(context.most_lanes) {}

  void after_block(u32 lane_index, Lane& lane, SideCounts& /*counts*/) override {
    auto& [changes, shown, sets] = by_lane_[lane_index];
    const u32 side = job_.network.side_of(lane.first_place);
    job_.program.show(lane, side, shown.data());
    if (std::ranges::count(now_.columns_.at(side), Column::Type::ports, &Column::type) != 0)
      job_.program.list_port_sets(lane, side, sets);
    for_each_bit(lane.awake, [&](u32 node) {
      changes.ran.emplace_back(lane.first_id + node, (lane.halted >> node & 1) != 0);
      for (std::size_t column = 0; column < now_.width_; ++column)
        changes.values.push_back(shown[column * block_size + node]);
    });
    if (now_.counted_kinds_ != 0) list_sent(lane, changes.sent);
  }

  // Each rank learns all changes, and so comes to the same verdict.
  void end_round(Round round, RoundSummary& summary) override {
    if (!summary.any_ran || summary.failure.status != Status::ok) return;
    begin(round);
    for (Changes& changes : share(job_, gather())) take(changes);
    std::ranges::sort(now_.ran_);
    if (round == 1) now_.earlier_ = now_.values_;
    try {
      job_.plan.invariant(now_);
    } catch (const BrokenInvariant& broken) {
      summary.failure = {Status::invalid, 0, cat("round ", round, ": ", broken.what())};
    } catch (...) {
      summary.failure = {Status::error, 0,
                         cat("round ", round, ": an invariant failed to finish: ", exception_text())};
    }
  }

 private:
  using Sent = std::vector<std::pair<NodeId, KindId>>;
  struct Changes {
    std::vector<std::pair<NodeId, bool>> ran;  ///< And whether it has halted.
    std::vector<double> values;
    Sent sent;
    std::vector<std::pair<u64, std::vector<Port>>> port_sets;
  };
  struct alignas(64) OfLane {
    Changes changes;
    std::array<double, std::size_t{View::most_columns} * block_size> shown{};
    PortSets sets;
  };

  static void list_sent(Lane& lane, Sent& sent) {
    for_each_bit(lane.senders, [&](u32 node) {
      if (lane.block_sent[node] != by_port) sent.emplace_back(lane.first_id + node, lane.kinds[node]);
    });
    for (const Unicast& one : lane.dispatch.list_unicasts(lane.block_first))
      sent.emplace_back(lane.first_id + one.place - lane.first_place, one.kind);
    for (const DirectMessage& one : lane.direct.of_block()) sent.emplace_back(one.from, one.kind);
  }

  Changes gather() {
    Changes all;
    const auto move_over = [](auto& from, auto& to) {
      to.insert(to.end(), from.begin(), from.end());
      from.clear();
    };
    for (OfLane& own : by_lane_) {
      move_over(own.changes.ran, all.ran);
      move_over(own.changes.values, all.values);
      move_over(own.changes.sent, all.sent);
      move_over(own.sets, all.port_sets);
    }
    return all;
  }

  void begin(Round round) {
    now_.round_ = round;
    for (const NodeId node : std::exchange(now_.ran_, {}))
      for (std::size_t cell = node * now_.width_; cell < (node + 1) * now_.width_; ++cell)
        now_.earlier_[cell] = now_.values_[cell];
    for (; next_crash_ < crashes_.size() && crashes_[next_crash_].round <= round; ++next_crash_)
      if (const NodeId node = crashes_[next_crash_].node; !now_.halted_[node]) now_.crashed_[node] = true;
  }

  void take(Changes& changes) {
    auto value = changes.values.begin();
    for (const auto& [node, has_halted] : changes.ran) {
      now_.ran_.push_back(node);
      now_.halted_[node] = has_halted;
      for (std::size_t column = 0; column < now_.width_; ++column)
        now_.values_[node * now_.width_ + column] = *value++;
    }
    std::ranges::sort(changes.sent);
    changes.sent.erase(std::ranges::unique(changes.sent).begin(), changes.sent.end());
    for (const auto& [node, kind] : changes.sent) ++now_.times_sent_[node * now_.counted_kinds_ + kind];
    now_.port_sets_.insert(changes.port_sets.begin(), changes.port_sets.end());
  }

  const Job& job_;
  NetworkSnapshot now_;
  std::vector<NodeCrash> crashes_;
  std::size_t next_crash_ = 0;
  std::vector<OfLane> by_lane_;
};

std::unique_ptr<Hook> invariant_hook(const HookContext& context) {
  return std::make_unique<InvariantWatch>(context);
}

}  // namespace congest::detail
