#pragma once

#include "sim/engine/hooks/loss_model.hpp"
#include "sim/engine/kernel/round_loop.hpp"
#include "sim/engine/kernel/transport.hpp"

namespace congest::detail {

/// Carries the clique's direct messages to the next round. One comes in at a port past the receiver's own, by
/// as much as there are smaller ids than its sender's.
class Clique {
 public:
  Clique(const Job& job, Scheduler& scheduler, Transport& transport);

  /// Takes a lane's messages of this round.
  void collect(DirectSheet& sheet);
  /// Ends the round. All ranks call this together.
  void deliver(const LossModel& losses);
  /// Adds to the mail of the lane's block, and wakes who has some. `room` must outlive the block's steps.
  void fetch(Lane& lane, MailEditor& room) const;

 private:
  struct Arrived {
    u32 place;
    u32 sender;  ///< The rank of its id.
    Slot slot;
    auto operator<=>(const Arrived&) const = default;
  };

  u32 owner_of(NodeId node) const;
  void exchange();

  const Job& job_;
  Scheduler& scheduler_;
  Transport& transport_;
  std::array<std::vector<NodeId>, 2> first_ids_;  ///< By side and rank.
  std::vector<DirectMessage> sent_;
  std::vector<Arrived> arrived_;
};

}  // namespace congest::detail
