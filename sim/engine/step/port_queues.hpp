#pragma once

#include "sim/engine/step/lane.hpp"
#include "sim/model/message/bit_queues.hpp"

namespace congest {

/// The bits that wait at the nodes' ports. A queue is a stream: tags tell where its messages end, so it
/// adds no bit to them. While a node's live ports are in step they share one queue, which it broadcasts.
/// Wherever bits wait, the link is full for this round. Each block has its own queues, so lanes may work side
/// by side.
class PortQueues {
 public:
  PortQueues(u32 blocks, u64 budget, KindId bundle) : blocks_(blocks), budget_(budget), bundle_(bundle) {}

  u64 budget() const { return budget_; }
  KindId bundle() const { return bundle_; }
  void expect(u32 block) const { prefetch_object(&blocks_[block], sizeof(u64)); }
  /// The block's nodes that have bits waiting.
  u64 busy(u32 block) const { return blocks_[block].busy; }
  u64 waiting(const Lane& lane, u32 node, u32 end) const {
    const Queues& queues = blocks_[lane.first_place / block_size];
    if ((queues.busy >> node & 1) == 0) return 0;
    const bool shares = lane.block_sent[node] != by_port && !lane.dispatch.is_dropped(end);
    return queues.bits.size(shares ? node : own_queue(end - lane.block_first[0]));
  }
  /// For a node that sends by port. The end is counted from the block's first.
  u64 waiting_at_port(u32 place, u32 end) const {
    return blocks_[place / block_size].bits.size(own_queue(end));
  }

  /// Sends as much of the dispatch's draft as the link has room for, keeps the rest, and counts the former.
  Tally add(Lane& lane, u32 node, u32 end, KindId kind);
  /// The same on all live ports, of a node that has not sent by port in this round.
  Tally add_to_all(Lane& lane, u32 node, KindId kind);
  /// Gives each live port a copy of the queue that they share.
  void spread(const LaneDispatch& dispatch, u32 place, const u32* block_first);
  /// Of the block's nodes that have crashed, or begin again.
  void forget(u32 block, u64 nodes);

  /// At the start of a round: sends the next bits of the awake nodes' queues, and calls count(node, tally)
  /// for each.
  template <class Count>
  void send_next(Lane& lane, const Count& count) {
    Queues& queues = blocks_[lane.first_place / block_size];
    if (queues.busy == 0) return;
    if (!std::ranges::is_sorted(queues.listed)) std::ranges::sort(queues.listed);
    for (const Listed queue : queues.listed)
      if ((lane.awake >> queue.node & 1) != 0 && queues.bits.size(queue.index) != 0)
        count(queue.node, send_front(lane, queues.bits, queue));
    queues.unlist_empty();
  }

 private:
  struct Listed {
    u32 index;
    u32 node;
    auto operator<=>(const Listed&) const = default;
  };
  /// Of one block. A shared queue has its node's index, and those of single ports follow.
  struct Queues {
    u64 busy = 0;
    std::vector<Listed> listed;  ///< All that hold bits.
    detail::BitQueues bits;

    void push(Listed queue, BitReader more);
    void unlist_empty();
  };

  static u32 own_queue(u32 end) { return block_size + end; }
  u64 room_after(u64 used) const { return budget_ - std::min(budget_, used); }
  Tally send_front(Lane& lane, detail::BitQueues& bits, Listed queue) const;

  std::vector<Queues> blocks_;
  u64 budget_;
  KindId bundle_;
};

}  // namespace congest
