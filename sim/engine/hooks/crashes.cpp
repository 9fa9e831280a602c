// Nodes that run no more from some round on.
#include "sim/engine/hooks/hooks.hpp"

namespace congest::detail {
namespace {

class Crashes final : public Hook {
 public:
  explicit Crashes(const HookContext& context)
      : job_(context.job),
        scheduler_(context.scheduler),
        schedule_(job_.options.faults.schedule(job_.instance.nodes(job_.network.kind), job_.options.seed)),
        crashed_by_block_(job_.network.blocks()) {}

  void begin_round(Round round, RoundSummary& summary) override {
    const Network& network = job_.network;
    for (; next_event() <= round; ++next_) {
      const NodeId node = schedule_[next_].node;
      if (!network.sides[0].has(node) && !network.sides[1].has(node)) continue;
      const u32 place = network.place_of(node);
      if (!scheduler_.is_running(place)) continue;
      if (const PhaseMark phase = job_.program.counted_phase_of(network.side_of(place), place);
          phase.name != nullptr)
        summary.phases.push_back({phase.ordinal, phase.name, {.entered = -1}});
      scheduler_.remove(place);
      crashed_by_block_[place / block_size] |= u64{1} << place % block_size;
      crashed_.push_back(node);
      ++summary.side.crashed;
      if (job_.options.observer != nullptr) job_.options.observer->see_crash(node);
    }
  }

  void before_block(u32 /*lane_index*/, Lane& lane) override {
    lane.crashed = crashed_by_block_[lane.first_place / block_size];
  }

  void end_run(Outcome& outcome) override {
    for (const std::vector<NodeId>& nodes : share(job_, crashed_))
      outcome.crashed.insert(outcome.crashed.end(), nodes.begin(), nodes.end());
    std::ranges::sort(outcome.crashed);
  }

  Round next_event() const override { return next_ < schedule_.size() ? schedule_[next_].round : never; }

 private:
  const Job& job_;
  Scheduler& scheduler_;
  std::vector<NodeCrash> schedule_;  ///< Of all ranks' nodes.
  std::size_t next_ = 0;
  std::vector<NodeId> crashed_;  ///< This rank's.
  std::vector<u64> crashed_by_block_;
};

}  // namespace

std::unique_ptr<Hook> crash_hook(const HookContext& context) { return std::make_unique<Crashes>(context); }

}  // namespace congest::detail
