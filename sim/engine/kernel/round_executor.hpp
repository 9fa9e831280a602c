#pragma once

#include "sim/engine/kernel/hook.hpp"
#include "sim/support/process/workers.hpp"

namespace congest::detail {

/// Runs this rank's share of one round: it cuts the blocks that are due into ranges, one per lane.
class RoundExecutor {
 public:
  RoundExecutor(const Job& job, Scheduler& scheduler, MakeHooks make_hooks);

  u32 most_lanes() const { return static_cast<u32>(shares_.size()); }
  const Hooks& hooks() const { return hooks_; }

  RoundSummary run(Round round);
  void deliver(const Tally& sent) { transport_.deliver(used_, sent_, sent.longest); }

 private:
  /// One lane's part of a round.
  struct Share {
    Lane lane;
    std::span<const u32> blocks;
    RoundSummary summary;
    std::array<u64, 2> sent{};
  };

  /// The nodes that are worth prefetching for in the coming blocks, as a ring.
  using Expected = std::array<u64, 8>;

  void share_out(std::span<const u32> blocks);
  void run_lane(u32 index, Round round);
  void look_ahead(std::span<const u32> blocks, std::size_t at, Expected& expected, Round round);
  void expect_inputs(u32 first_place, u64 nodes) const;
  void run_block(u32 lane_index, u32 block_index);
  NodeFailure over_budget(const Lane& lane) const;

  const Job& job_;
  Scheduler& scheduler_;
  Workers workers_;
  std::vector<Share> shares_;
  Transport transport_;
  Hooks hooks_;
  bool looks_ahead_;
  bool reads_weights_;         ///< A guess, for prefetching.
  const Weight* own_weights_;  ///< By place.
  Round round_ = 0;
  u32 used_ = 1;
  std::array<u64, 2> sent_{};
};

}  // namespace congest::detail
