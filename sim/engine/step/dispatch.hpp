#pragma once

#include <map>
#include <span>
#include <vector>

#include "sim/graph/network.hpp"
#include "sim/model/message/message.hpp"

namespace congest {

namespace detail {
class Guest;
class Transport;
}  // namespace detail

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
    u32 listed_ends;      ///< How many of `listed` are the block's.
    u64 broadcasting;     ///< Its nodes.
    bool is_busy_by_end;  ///< It used so many ends that they are not listed.
  };
  struct Listed {
    Slot slot;
    u32 end;
  };
  std::vector<Senders> blocks;
  std::vector<Listed> listed;  ///< The messages by port.
  u64 signals = 0;             ///< Among the broadcasts, by signal_bit_of.
  Arena::Cursor cursor;
};

/// Takes what the nodes of a lane's block send, and the ports that they drop. The Transport lends it out. A
/// `node` is counted from the start of the block.
class LaneDispatch {
 public:
  bool is_dropped(u32 end) const { return dropped_[end]; }
  u32 live_degree(std::size_t node) const { return live_[node]; }
  void drop(std::size_t node, u32 end) {
    dropped_[end] = true;
    --live_[node];
    ++block_dropped_[node];
    drops_.push_back(end);
  }
  /// Makes the node's dropped ports live again. They are listed in drops() once more.
  void revive(u32 place);

  /// Where a message of a varying length is put together.
  BitWriter& draft() { return draft_; }
  /// Gives a slot that can be sent in any way.
  Slot store(const u64* words, u64 heading) {
    return arena_->store(outbox_->cursor, words, heading, broadcast_bits_);
  }
  /// Takes that many bits from the front of a string. The slot is not for a broadcast.
  Slot store(BitReader& from, u64 count) {
    return count <= slot_bits ? length_mark(count) | from.take(static_cast<u32>(count))
                              : store_long(from, count);
  }
  BitReader open(Slot slot) const { return arena_->open(slot); }

  /// While there are queues, links are shared: a second message on one is joined to the first.
  void lend_queues(PortQueues* queues) { queues_ = queues; }
  PortQueues* queues() const { return queues_; }
  /// Of the block's strings that were joined.
  u64 longest_joined() const { return longest_joined_; }

  Slot& by_node(std::size_t node) { return by_node_[node]; }
  /// The node's slot must say by_port. These two return how many messages were joined to earlier ones.
  u32 send(u32 place, u32 end, Slot slot, KindId kind) {
    if (by_end(end) != no_message) [[unlikely]] {
      join(place, end, slot, kind);
      return 1;
    }
    by_end(end) = slot;
    *next_note_++ = u64{kind} << 32 | end;
    return 0;
  }
  [[gnu::noinline]] u32 send_on_live_ports(u32 place, Slot slot, KindId kind);
  /// Turns the node's broadcast into one message per port, so that its ports can differ from here on.
  [[gnu::noinline]] void spread(u32 place, KindId kind);
  /// Takes that many bits from the front of a string, and adds them to the node's broadcast or begins it.
  void extend_broadcast(u32 node, BitReader& from, u64 count);
  /// For a node that has no broadcast.
  void begin_by_port(u32 place) { by_node_[place % block_size] = by_port; }

  /// The block's, in the order of sending.
  std::span<const Unicast> list_unicasts(const u32* block_first);
  /// The block's.
  std::span<const u32> drops() const { return drops_; }
  /// Those of this round that may matter to the node across.
  std::span<const u32> drops_to_mute() const { return to_mute_; }
  /// What the node has sent across this end in this round, without a broadcast and with one.
  Slot sent_by_port(u32 end) const { return by_end(end); }
  Slot sent(u32 place, u32 end) const {
    if (by_node_[place % block_size] == by_port) return by_end(end);
    return dropped_[end] ? no_message : by_node_[place % block_size];
  }

 private:
  friend class detail::Guest;
  friend class detail::Transport;

  /// For a block of that many ends, among so many in all.
  void make_room(u32 ends, u32 all_ends);
  /// Once the block's messages have been taken out of `by_end`.
  void forget_notes() {
    next_note_ = notes_.get();
    if (std::exchange(longest_joined_, 0) == 0) return;
    joined_.clear();
    room_of_long_.clear();
  }

  /// Each has a message's kind above its end.
  std::span<const u64> notes() const { return {notes_.get(), next_note_}; }
  Slot& by_end(u32 end) const { return by_end_.get()[end - first_end_]; }
  Slot store_long(BitReader& from, u64 count);
  [[gnu::noinline]] void join(u32 place, u32 end, Slot slot, KindId kind);
  void append(Slot& string, BitReader& from, u64 count, u32 most_in_slot);

  std::array<Slot, block_size> by_node_{};
  std::array<u32, block_size> live_{};  ///< Of the awake nodes.
  // These two have room for the block's ends. They are shared only so that an observer can copy a lane.
  std::shared_ptr<Slot[]> by_end_;
  std::shared_ptr<u64[]> notes_;
  u64* next_note_ = nullptr;
  u32 room_ = 0;
  u32 first_end_ = 0;               ///< The block's.
  u32 broadcast_bits_ = slot_bits;  ///< The most that the Transport keeps in a broadcast's slot.
  PortQueues* queues_ = nullptr;
  const u32* first_ = nullptr;
  const KindInfo* kinds_ = nullptr;
  bool* dropped_ = nullptr;       ///< Per end.
  u32* block_dropped_ = nullptr;  ///< Per node, its number of dropped ports.
  Arena* arena_ = nullptr;
  Outbox* outbox_ = nullptr;
  std::vector<u32> drops_, to_mute_;            ///< Ends.
  std::vector<std::pair<u32, KindId>> joined_;  ///< Ends, and the bundle that they carry.
  std::map<const Slot*, u64> room_of_long_;     ///< In bits, of the long bundles.
  u64 longest_joined_ = 0;
  std::vector<Unicast> listed_;
  BitWriter draft_;
  BitWriter scratch_;
};

}  // namespace congest
