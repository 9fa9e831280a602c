// Awerbuch's α-synchroniser, on links that keep their order: a node runs its guest's next round, a pulse,
// once it has the frame of the last one from every neighbour.
#pragma once

#include <functional>

#include "sim/engine/compose/frames.hpp"
#include "sim/engine/compose/guest.hpp"
#include "sim/engine/kernel/conditions.hpp"

namespace congest::detail {

/// What the guests of some nodes have done.
struct PulseReport {
  /// The first message over the budget.
  struct Breach {
    Round pulse;
    NodeId from;
    u32 end;
    u64 bits;
  };

  SideCounts counts{};
  i64 pending = 0;  ///< The change in the timers that are set, and the messages that are yet to be read.
  u64 halted = 0;
  Round longest_sleep = 0;
  std::optional<Breach> breach{};
};

/// A `node` is counted from the start of the block that the guest has entered.
class Pulses {
 public:
  /// Takes what is to go out on a link.
  using Send = std::function<void(u32 node, u32 end, KindId kind, const BitWriter& frame)>;

  Pulses(Guest& guest, const Frames& frames, u64 budget) : guest_(guest), frames_(frames), budget_(budget) {}

  void create_nodes(const Network& network);
  void restart(const BlockTurn& turn, u64 nodes);
  /// Takes the next bits of a neighbour's frames. `end` is counted from the block's first.
  void receive(u32 block, u32 end, BitReader bits) { blocks_[block].inbound.push(end, bits); }
  /// Takes those of the nodes one pulse further that can go on. Returns the nodes that can do so again.
  u64 advance(Lane& host, u32 side, u64 nodes, const Send& send, PulseReport& report);

  Round pulse_of(u32 place) const { return nodes_[place].pulse; }
  /// The block's nodes whose guest has halted, and to which no further frame will come.
  u64 finished(u32 block) const { return blocks_[block].finished; }

 private:
  struct Progress {
    Round pulse;       ///< The latest that it has run.
    u32 ready_ports;   ///< So many of the first are closed, or have their next frame.
    u32 closed_ports;  ///< The neighbour's guest has halted.
  };
  struct Block {
    BitQueues inbound;
    u64 finished = 0;
    BitWriter scratch;
  };

  /// 0 if the node has to wait.
  Round next_pulse(const Lane& host, u32 node);
  void read_frames(Lane& host, u32 node, PulseReport& report);
  void run_pulse(Lane& host, u32 side, u64 nodes, Round pulse, const Send& send, PulseReport& report);
  void send_frames(Lane& guests, u64 nodes, const Send& send, PulseReport& report);

  Guest& guest_;
  const Frames& frames_;
  u64 budget_;
  std::vector<Block> blocks_;
  Buffer<Progress> nodes_;
  Buffer<bool> is_closed_;  ///< Per end.
};

}  // namespace congest::detail
