#pragma once

#include <span>
#include <vector>

#include "sim/graph/network.hpp"
#include "sim/model/message.hpp"

namespace congest {

class PortQueues;

struct Unicast {
  u32 place;
  u32 end;
  Slot slot;
  KindId kind;
};

/// What one lane sent in one round.
struct Outbox {
  struct Senders {
    u32 block;
    u64 nodes;
  };
  std::vector<Senders> blocks;
  std::vector<Unicast> unicasts;
  Arena::Cursor cursor;
};

/// Takes what a lane's nodes send, and the ports that they drop. The Post lends it out. A `node` is counted
/// from the start of the block at hand.
class LaneDispatch {
 public:
  bool is_dropped(u32 end) const { return dropped_[end]; }
  u32 live_degree(std::size_t node) const { return block_live_[node]; }
  void drop(std::size_t node, u32 end) {
    dropped_[end] = true;
    --block_live_[node];
    drops_.push_back(end);
  }
  /// Makes the node's dropped ports live again. They are listed in drops() once more.
  void revive(u32 place);

  /// Where a message is put together that does not fit a slot.
  BitWriter& draft() { return draft_; }
  Slot store_draft(u64 label) {
    return arena_->store(outbox_->cursor, draft_.words(), label | draft_.size());
  }
  /// Takes that many bits from the front of a string.
  Slot store(BitReader& from, u64 count);
  BitReader open(Slot slot) const { return arena_->open(slot); }

  /// While there are queues, links are shared: a second message on one is joined to the first.
  void lend_queues(PortQueues* queues) { queues_ = queues; }
  PortQueues* queues() const { return queues_; }
  /// Brings the unicasts from this index on up to date with what was joined to them. Returns the longest.
  u64 seal(std::size_t first_unicast, KindId bundle);

  /// The node must have no broadcast in this round; see `spread`. These two return how many were joined.
  u32 send(u32 place, u32 end, Slot slot, KindId kind);
  [[gnu::cold]] u32 send_on_live_ports(u32 place, Slot slot, KindId kind);
  /// Turns the node's broadcast into one message per port, so that its ports can differ from here on.
  [[gnu::cold]] void spread(u32 place, KindId kind);

  /// Of this round so far.
  std::span<const Unicast> unicasts() const { return outbox_->unicasts; }
  std::span<const u32> drops() const { return drops_; }
  /// What the node has sent across this end in this round, without a broadcast and with one.
  Slot sent_by_port(u32 end) const { return by_end_[end]; }
  Slot sent(u32 place, u32 end) const {
    if (by_node_[place] == by_port) return by_end_[end];
    return dropped_[end] ? no_message : by_node_[place];
  }

 private:
  friend class Post;

  void join(u32 place, u32 end, Slot slot, KindId kind);

  PortQueues* queues_ = nullptr;
  const u32* first_ = nullptr;
  const KindInfo* kinds_ = nullptr;
  bool* dropped_ = nullptr;  ///< Per end.
  u32* block_live_ = nullptr;
  Slot* by_node_ = nullptr;
  Slot* by_end_ = nullptr;
  Arena* arena_ = nullptr;
  Outbox* outbox_ = nullptr;
  std::vector<u32> drops_;  ///< Ends.
  BitWriter draft_;
  BitWriter scratch_;
};

}  // namespace congest
