#pragma once

#include <array>
#include <vector>

#include "sim/graph/network.hpp"

namespace congest {

namespace detail {
class Guest;
class Scheduler;
}  // namespace detail

/// Timers fewer than this many rounds ahead are bits in their block; later ones go to a calendar.
inline constexpr Round near_rounds = 4;

/// The timers of 64 nodes, one bit each.
struct BlockTimers {
  std::array<u64, near_rounds> due_soon;  ///< Indexed by round % near_rounds.
  u64 due_later;
  u64 recalled;
};

struct Alarm {
  Round round;
  u32 place;
  auto operator<=>(const Alarm&) const = default;
};

/// Takes the timers that a lane's nodes set. The Scheduler lends it out, and collects it after the round.
class TimerSheet {
 public:
  /// For a timer of near_rounds or more ahead.
  void set_alarm(u32 place, Round now, Round rounds_ahead) {
    if (rounds_ahead >= (Round{1} << 63) - now) fail_too_late();
    const Round when = now + rounds_ahead;
    if ((block_->due_later >> place % block_size & 1) != 0 && due_[place] == when) return;
    add_alarm(place, when);
  }

  /// The block's nodes in `changed` have new timers. `by_distance[0]` has those that set an alarm.
  void commit(Round now, u64 changed, const std::array<u64, near_rounds>& by_distance) {
    block_->due_later = (block_->due_later & ~changed) | by_distance[0];
    for (Round ahead = 1; ahead < near_rounds; ++ahead) {
      u64& due = block_->due_soon[(now + ahead) % near_rounds];
      due = (due & ~changed) | by_distance[ahead];
    }
  }

  /// Has the block's nodes visited in the next round, and leaves their own timers alone.
  void recall(u64 nodes) { block_->recalled |= nodes; }

  [[noreturn]] static void refuse(Round when);

 private:
  friend class detail::Guest;
  friend class detail::Scheduler;

  void add_alarm(u32 place, Round when);
  [[noreturn]] static void fail_too_late();

  BlockTimers* block_ = nullptr;
  Round* due_ = nullptr;  ///< Per place, for the nodes in due_later.
  std::vector<Alarm> alarms_;
  std::array<std::vector<u32>, near_rounds> timed_blocks_;  ///< By rounds ahead.
  std::array<u64, 2> retired_ends_{};                       ///< By side: the link ends of nodes that halted.
};

}  // namespace congest
