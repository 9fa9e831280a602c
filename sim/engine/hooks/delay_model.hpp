#pragma once

#include "sim/engine/hooks/loss_model.hpp"

namespace congest::detail {

/// The one place that decides when a message arrives. It goes by the seed, the round of sending, the
/// positions of the two nodes, and the message before it on the link.
class DelayModel {
 public:
  /// For the messages that are sent in this round.
  DelayModel(Round longest, u64 seed, Round round)
      : longest_(longest), round_(round), key_(Hash().add(seed).add(round).add(3).value()) {}

  /// The round in which it is read. `earlier` is that of the message which it must not overtake, or 0.
  Round arrival(NodeId from, NodeId to, Round earlier) const {
    return std::max(earlier, round_ + 1 + (draw_for_link(key_, from, to) * longest_ >> 31));
  }

 private:
  Round longest_;
  Round round_;
  u64 key_;
};

}  // namespace congest::detail
