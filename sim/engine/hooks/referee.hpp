#pragma once

#include <map>

#include "sim/engine/hooks/clique.hpp"
#include "sim/engine/hooks/loss_model.hpp"

namespace congest::detail {

/// Applies the model, the faults and the measures around each block's steps. A plain run has none.
class Referee {
 public:
  static bool is_needed(const RunOptions& options) {
    return options.model != NetworkModel::congest || options.faults.any() || options.measures.any();
  }
  Referee(const Job& job, Scheduler& scheduler, Transport& transport, u32 lanes);

  /// Crashes the nodes whose round it is.
  void begin_round(Round round, RoundSummary& summary);
  /// Lanes may call these two side by side. The first takes out the mail that is lost, however it came, and
  /// leaves awake only who still has a reason.
  void before_steps(u32 lane_index, Lane& lane);
  void after_steps(u32 lane_index, Lane& lane, SideCounts& counts);
  /// With the summary of all ranks, which call this together.
  void end_round(Round round, RoundSummary& summary);

  /// Of any rank's nodes.
  Round next_crash() const { return next_crash_ < schedule_.size() ? schedule_[next_crash_].round : never; }
  /// This rank's, by position.
  const std::vector<NodeId>& crashed() const { return crashed_; }

 private:
  /// A sender, and a neighbour that did not get its broadcast.
  using Slight = std::pair<NodeId, NodeId>;
  struct alignas(64) Desk {
    MailEditor with_direct;
    std::vector<Slight> slights;
    std::vector<u32> is_lost;  ///< By end of the block.
    DirectSheet* sheet = nullptr;
  };

  LossModel losses_of(Round round) const { return {faults_.loss, faults_.churn, job_.options.seed, round}; }
  void take_out_lost(Lane& lane, Desk& desk) const;
  u64 count_lost(Lane& lane, Desk& desk) const;
  u64 lost_vital_kinds(Lane& lane) const;
  void measure(Lane& lane, SideCounts& counts);
  void note_slights(const Lane& lane, std::vector<Slight>& slights) const;
  NodeFailure first_slight(Round round);

  const Job& job_;
  const NetworkFaults& faults_;
  Scheduler& scheduler_;
  std::optional<Clique> direct_;
  std::vector<Desk> desks_;
  bool loses_mail_;
  std::vector<NodeId> owners_, peers_;  ///< By end.
  std::vector<NodeCrash> schedule_;
  std::size_t next_crash_ = 0;
  std::vector<NodeId> crashed_;
  std::vector<u64> crashed_by_block_;
  std::vector<u64> awake_rounds_;                   ///< By place.
  std::vector<u64> link_bits_;                      ///< By end.
  std::vector<std::map<NodeId, u64>> direct_bits_;  ///< By place and receiver.
};

}  // namespace congest::detail
