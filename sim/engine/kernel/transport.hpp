#pragma once

#include "sim/engine/kernel/scheduler.hpp"

namespace congest::detail {

/// Carries messages from one round to the next.
///
/// A message stays in its sender's slot. When a side gets much mail, its nodes pull: each reads the slots
/// of its neighbours. When it gets little, the mail is pushed to lists by block, so that the round costs
/// time in proportion to its messages. Either way a node finds its mail side by side, in port order.
class Transport {
 public:
  Transport(const Network& network, const std::vector<KindInfo>& kinds, Scheduler& scheduler, u32 lanes);

  /// Readies a lane for a round.
  void open(Lane& lane, u32 lane_index);
  /// For a block that a lane will come to: returns the nodes that may be awake, and prefetches for them. A
  /// little later their link ends can be prefetched.
  u64 expect(u32 index, Round round);
  void expect_ends(u32 index, u64 nodes) const;
  /// Readies a lane for its block: lays out the mail, and wakes the nodes that have some.
  void fetch(Lane& lane, u32 side);
  /// For the awake nodes. `fetch` does it, so this is for those that are woken after that.
  void count_live_ports(Lane& lane);
  /// Takes what the lane's block has sent.
  void accept(Lane& lane);
  /// Takes the ports that it has dropped.
  void note_drops(Lane& lane);
  /// Hides later broadcasts from the nodes across these ends, or shows them again. Lanes may call it side by
  /// side.
  void mute(std::span<const u32> drops);

  /// Calls visit(end, slot) for each message of this round from the blocks that `wanted` accepts.
  template <class Wanted, class Visit>
  void for_each_sent(u32 lanes, const Wanted& wanted, const Visit& visit) const;
  const Arena& sent() const { return writing_->arena; }
  /// Stores a message from another rank with those of this round.
  Slot keep(const u64* words, u64 heading) {
    return writing_->arena.store(writing_->arrivals_cursor, words, heading, broadcast_bits_);
  }
  /// The same for one across a link.
  void arrive(u32 crossing, const u64* words, u64 heading);

  /// Ends the round. `sent` counts its messages by the side that sent them, and none has more than `longest`
  /// bits.
  void deliver(u32 lanes, const std::array<u64, 2>& sent, u64 longest);

 private:
  /// All that was sent in one round.
  struct RoundMail {
    // Broadcasts, per place and then per crossing. One of the two is in use.
    Buffer<HalfSlot> by_node_short;
    Buffer<Slot> by_node_wide;
    /// If the protocol has signals: a copy that stays in the cache longer. It serves if `fits_bytes`.
    Buffer<u8> by_node_byte;
    Buffer<Slot> by_end;  ///< The twin of a crossing is one more, which stays empty.
    /// A busy block leaves its mail in `by_end` until that is in the way. Mostly it is written over first.
    Buffer<bool> is_stale;
    Buffer<bool> is_listed_as_stale;
    std::vector<u32> stale_blocks;
    Arena arena;
    std::vector<Outbox> outboxes;
    std::vector<u32> arrivals;
    Arena::Cursor arrivals_cursor;
    u64 signals = 0;
    u32 lanes = 0;
    bool fits_bytes = false;
    bool has_broadcasts = false;
    bool has_unicasts = false;
    bool has_listed_by_end = false;  ///< The outboxes' lists have been copied there.

    /// Calls use(slots) with the broadcasts' array.
    template <class Use>
    auto with_by_node(const Use& use) {
      return by_node_wide.size() != 0 ? use(by_node_wide.data()) : use(by_node_short.data());
    }
    Slot broadcast(std::size_t index) const {
      return by_node_wide.size() != 0 ? by_node_wide[index] : by_node_short[index];
    }
  };

  u64 pull_block(Lane& lane, u32 side) const;
  u64 pull_nodes(Lane& lane, const Block& block) const;
  u64 take_pushed(Lane& lane, Block& block) const;
  /// What has come in across these ends of the lane's block, and no_message for nothing.
  template <class Ends>
  void gather(const Lane& lane, Ends ends, u32 count, Slot* slots) const;
  /// Makes `by_end` hold this round's messages by port, and no others.
  void ready_for_pulling(RoundMail& mail) const;
  /// `across` is 1 if mail goes to the other side.
  void push(u32 lanes, u32 across);
  void sort_by_block();
  void empty(RoundMail& mail);

  const Network& network_;
  const std::vector<KindInfo>& kinds_;
  Scheduler& scheduler_;
  std::array<RoundMail, 2> rounds_;
  RoundMail* writing_ = rounds_.data();
  RoundMail* reading_ = &rounds_[1];
  Buffer<bool> dropped_;
  Buffer<u32> dropped_ports_;  ///< Per place.
  Buffer<bool> block_has_dropped_;
  Buffer<bool> muted_;
  Buffer<bool> block_has_muted_;
  std::vector<PushedMail> unsorted_, pushed_;  ///< The latter by block.
  std::vector<u32> pushed_blocks_;
  std::array<bool, 2> pulls_{};
  std::array<bool, 2> has_mail_on_all_ends_{};
  Buffer<u32> regular_degrees_;  ///< Per block, or 0.
  bool has_signals_;
  u32 broadcast_bits_;
};

template <class Wanted, class Visit>
void Transport::for_each_sent(u32 lanes, const Wanted& wanted, const Visit& visit) const {
  for (u32 lane = 0; lane < lanes; ++lane) {
    const Outbox& outbox = writing_->outboxes[lane];
    const Outbox::Listed* next_listed = outbox.listed.data();
    for (const Outbox::Senders& senders : outbox.blocks) {
      const std::span listed(next_listed, senders.listed_ends);
      next_listed += senders.listed_ends;
      if (!wanted(senders.block)) continue;
      if (const std::span later(&senders + 1, outbox.blocks.data() + outbox.blocks.size());
          later.size() > 8) {
        const auto first_sender = [](const Outbox::Senders& of) {
          return of.block * block_size + lowest_bit(of.broadcasting) % block_size;
        };
        __builtin_prefetch(&network_.first[first_sender(later[8])]);
        writing_->with_by_node([&](const auto* sent) { __builtin_prefetch(sent + first_sender(later[8])); });
        __builtin_prefetch(dropped_.data() + network_.first[first_sender(later[4])]);
      }
      const u32* const first = &network_.first[std::size_t{senders.block} * block_size];
      for_each_bit(senders.broadcasting, [&](u32 node) {
        const Slot slot = writing_->broadcast(std::size_t{senders.block} * block_size + node);
        for (u32 end = first[node]; end < first[node + 1]; ++end)
          if (!dropped_[end]) visit(end, slot);
      });
      for (const auto& [slot, end] : listed) visit(end, slot);
      for (u32 end = first[0]; senders.is_busy_by_end && end < first[block_size]; ++end)
        if (writing_->by_end[end] != no_message) visit(end, writing_->by_end[end]);
    }
  }
}

}  // namespace congest::detail
