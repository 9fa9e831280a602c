#pragma once

#include <span>
#include <utility>

#include "sim/engine/kernel/calendar.hpp"
#include "sim/engine/step/lane.hpp"

namespace congest::detail {

/// The scheduling state of 64 nodes, one bit each.
struct Block : BlockTimers {
  u64 running;
  u64 resting;
  u64 pushed_to;  ///< For the Transport: the nodes that have pushed mail.
  u32 running_ends;
  u32 pushed_count;  ///< For the Transport: the block's messages among those that were pushed,
  u32 pushed_end;    ///< and where they end.
};

/// Knows which nodes still run, and which blocks have mail or a timer in the coming round.
class Scheduler {
 public:
  /// Every node is due in round 1.
  explicit Scheduler(const Network& network);

  Block& block(u32 index) { return blocks_[index]; }
  /// Within a round, a node of another lane may seem to run although it has just halted.
  bool is_running(u32 place) const {
    const u64 running = running_.load_relaxed(place / block_size);
    return (running >> place % block_size & 1) != 0;
  }
  /// The link ends at the side's running nodes.
  u64 running_ends(u32 side) const { return running_ends_.at(side); }

  void visit(u32 index) {
    if (!listed_[index]) coming_.push_back(index);
    listed_[index] = true;
  }
  void visit_side(u32 side);
  /// The blocks to visit in this round, in order. Their due timers are in due_soon.
  std::span<const u32> open(Round round);

  /// Prefetches the far timers of these nodes of a block.
  void expect(u32 index, u64 nodes) const {
    for_each_bit(nodes & blocks_[index].due_later,
                 [&](u32 node) { prefetch_object(&due_[index * block_size + node], 1); });
  }
  /// Wakes the nodes of the lane's block that are due. Lanes may call this and `leave` side by side.
  void enter(Lane& lane) {
    Block& entered = blocks_[lane.first_place / block_size];
    lane.timers.block_ = &entered;
    lane.timers.due_ = due_.data();
    lane.due = std::exchange(entered.due_soon[lane.round % near_rounds], 0) & entered.running;
    lane.recalled = std::exchange(entered.recalled, 0) & entered.running;
    lane.rested = entered.resting;
    lane.awake = lane.due | lane.recalled;
  }
  /// Notes who has halted, rests or has a timer.
  void leave(u32 side, Lane& lane);
  void collect(Round round, TimerSheet& sheet);

  /// Between two rounds: a node that runs does so no more.
  void remove(u32 place);

  /// The next round in which the timer of a running node is due.
  Round next_timer(Round round);

  struct Unfinished {
    static constexpr std::size_t named = 3;
    u64 count = 0;
    std::vector<NodeId> first_few;
  };
  Unfinished unfinished(bool with_resting) const;

 private:
  void set_alarms(std::span<const Alarm> alarms);
  bool is_set(const Alarm& alarm) const;
  void drop_first_day();

  const Network& network_;
  Buffer<Block> blocks_;
  Buffer<u64> running_;  ///< Block::running once more, dense enough to stay in the cache.
  Buffer<Round> due_;
  Buffer<bool> listed_;
  std::array<u64, 2> running_ends_{};
  std::vector<u32> coming_;
  std::vector<u32> current_;
  std::array<std::vector<u32>, near_rounds> soon_;
  /// The places of far timers by their round, since many share one. Replaced timers stay until they are met.
  Calendar<u32> calendar_;
  std::size_t alarms_ = 0;
};

}  // namespace congest::detail
