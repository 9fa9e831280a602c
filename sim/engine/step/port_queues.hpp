#pragma once

#include <map>

#include "sim/engine/step/dispatch.hpp"
#include "sim/engine/step/tally.hpp"

namespace congest {

/// The bits that wait at the nodes' ports. A queue is a stream: tags tell where its messages end, so it
/// adds no bit to them. Each block has its own, so lanes may work side by side.
class PortQueues {
 public:
  PortQueues(u32 blocks, u64 budget, KindId bundle) : blocks_(blocks), budget_(budget), bundle_(bundle) {}

  u64 budget() const { return budget_; }
  KindId bundle() const { return bundle_; }
  u64 waiting(u32 place, u32 end) const;
  /// The block's nodes that have bits waiting.
  u64 busy(u32 block) const;

  /// Of the block's nodes that have crashed.
  void forget(u32 block, u64 nodes) {
    std::erase_if(blocks_[block],
                  [&](const auto& entry) { return (nodes >> entry.second.place % block_size & 1) != 0; });
  }

  /// Sends as much of the dispatch's draft as the link has room for, keeps the rest, and counts the former.
  Tally add(LaneDispatch& dispatch, u32 place, u32 end, KindId kind);

  /// At the start of a round: sends the next bits of the block's queues, and calls count(place, bits) for
  /// each.
  template <class Count>
  void send_next(LaneDispatch& dispatch, u32 block, const Count& count) {
    Queues& queues = blocks_[block];
    for (auto next = queues.begin(); next != queues.end();) {
      count(next->second.place, send_front(dispatch, next->first, next->second));
      next = next->second.left() == 0 ? queues.erase(next) : std::next(next);
    }
  }

 private:
  struct Queue {
    u32 place;
    u64 sent = 0;
    BitWriter bits{};
    u64 left() const { return bits.size() - sent; }
  };
  using Queues = std::map<u32, Queue>;  ///< By link end. None is empty.

  u64 send_front(LaneDispatch& dispatch, u32 end, Queue& queue) const;

  std::vector<Queues> blocks_;
  u64 budget_;
  KindId bundle_;
};

}  // namespace congest
