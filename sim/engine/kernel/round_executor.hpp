#pragma once

#include "sim/engine/hooks/referee.hpp"
#include "sim/support/process/workers.hpp"

namespace congest {

/// Runs this rank's share of one round: it cuts the blocks that are due into ranges, one per lane.
class Crew {
 public:
  Crew(const Job& job, Agenda& agenda);

  u32 most_lanes() const { return static_cast<u32>(members_.size()); }
  u32 lanes_used() const { return used_; }
  Post& post() { return post_; }
  /// Null in a plain run.
  detail::Referee* referee() { return referee_.get(); }

  RoundSummary run(Round round);
  void deliver() { post_.deliver(used_, sent_); }

 private:
  struct Member {
    Lane lane;
    std::span<const u32> blocks;
    RoundSummary summary;
    std::array<u64, 2> sent{};
  };

  void share_out(std::span<const u32> blocks);
  void run_lane(u32 index, Round round);
  void run_block(u32 lane_index, u32 block_index);
  Fault over_budget(const Lane& lane) const;

  const Job& job_;
  Agenda& agenda_;
  Workers workers_;
  std::vector<Member> members_;
  Post post_;
  std::unique_ptr<detail::Referee> referee_;
  const Weight* own_weights_;  ///< By place.
  Round round_ = 0;
  u32 used_ = 1;
  std::array<u64, 2> sent_{};
};

}  // namespace congest
