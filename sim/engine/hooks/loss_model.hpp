#pragma once

#include <algorithm>
#include <cmath>

#include "sim/engine/kernel/conditions.hpp"
#include "sim/support/random.hpp"

namespace congest::detail {

/// 31 random bits for a link, by the finaliser of MurmurHash3.
inline u32 draw_for_link(u64 key, NodeId one, NodeId other) {
  const auto mix = [](u32 value) {
    value = (value ^ (value >> 16)) * 0x85ebca6b;
    value = (value ^ (value >> 13)) * 0xc2b2ae35;
    return value ^ (value >> 16);
  };
  return mix((mix(one ^ static_cast<u32>(key)) + other) ^ static_cast<u32>(key >> 32)) >> 1;
}

/// The one place that decides whether a message is lost. It goes by the seed, the round of sending and the
/// positions of the two nodes alone, so whoever asks gets the same answer.
class LossModel {
 public:
  /// For the messages that are sent in this round.
  LossModel(double loss, double churn, u64 seed, Round round)
      : loss_(threshold(loss)),
        churn_(threshold(churn)),
        loss_key_(Hash().add(seed).add(round).add(1).value()),
        churn_key_(Hash().add(seed).add(round).add(2).value()) {}
  LossModel(const NetworkFaults& faults, u64 seed, Round round)
      : LossModel(faults.loss, faults.churn, seed, round) {}

  bool is_lost(NodeId from, NodeId to) const {
    return is_dropped(from, to) || (churn_ != 0 && is_down(from, to));
  }

  /// The same for many messages, in loops that vectorise.
  [[gnu::always_inline]] void mark_lost(const NodeId* __restrict from, const NodeId* __restrict to,
                                        std::size_t count, u32* __restrict lost) const {
    const LossModel losses = *this;
    for (std::size_t i = 0; i < count; ++i) lost[i] = losses.is_dropped(from[i], to[i]) ? 1 : 0;
    if (churn_ == 0) return;
    for (std::size_t i = 0; i < count; ++i) lost[i] |= losses.is_down(from[i], to[i]) ? 1 : 0;
  }

 private:
  static u32 threshold(double probability) { return static_cast<u32>(std::llround(probability * 0x1p31)); }
  bool is_dropped(NodeId from, NodeId to) const { return draw_for_link(loss_key_, from, to) < loss_; }
  bool is_down(NodeId one, NodeId other) const {
    return draw_for_link(churn_key_, std::min(one, other), std::max(one, other)) < churn_;
  }

  u32 loss_;
  u32 churn_;
  u64 loss_key_;
  u64 churn_key_;
};

}  // namespace congest::detail
