#pragma once

#include "sim/engine/agenda.hpp"

namespace congest {

/// Carries messages from one round to the next.
///
/// A message stays in its sender's slot. When a side gets much mail, its nodes pull: each reads the slots
/// of its neighbours. When it gets little, the mail is pushed to lists by block, so that the round costs
/// time in proportion to its messages. Either way a node finds its mail side by side, in port order.
class Post {
 public:
  Post(const Network& network, const std::vector<KindInfo>& kinds, Agenda& agenda, u32 lanes);

  /// Readies a lane for a round.
  void open(Lane& lane, u32 lane_index);
  /// Readies it for its block: lays out the mail, and returns the nodes that have some.
  u64 fetch(Lane& lane, u32 side);
  /// Notes the senders of the lane's block.
  static void accept(Lane& lane) {
    if (lane.senders != 0)
      lane.dispatch.outbox_->blocks.push_back({lane.first_place / block_size, lane.senders});
  }
  /// Hides later broadcasts from the nodes across these ends, or shows them again. Lanes may call it side by
  /// side.
  void mute(std::span<const u32> drops);

  /// Calls visit(end, slot) for each message of this round from the blocks that `wanted` accepts.
  template <class Wanted, class Visit>
  void for_each_sent(u32 lanes, const Wanted& wanted, const Visit& visit) const;
  const Arena& sent() const { return writing_->arena; }
  /// A message from another rank.
  void arrive(u32 crossing, const u64* words, u64 heading);

  /// Ends the round. `sent` counts its messages by the side that sent them.
  void deliver(u32 lanes, const std::array<u64, 2>& sent);

 private:
  /// All that was sent in one round.
  struct Bag {
    Buffer<Slot> by_node;  ///< Per place, and then per crossing.
    Buffer<Slot> by_end;
    Arena arena;
    std::vector<Outbox> outboxes;
    std::vector<u32> arrivals;
    Arena::Cursor arrivals_cursor;
    u32 lanes = 0;
    bool has_unicasts = false;
  };

  struct Pushed {
    u32 end;
    Slot slot;
    u32 place;
    u32 previous;
  };

  u64 pull_block(Lane& lane) const;
  u64 pull_nodes(Lane& lane, const Block& block) const;
  u64 take_pushed(Lane& lane, Block& block) const;
  bool needs_care(const Lane& lane) const;
  Slot resolve(u32 end, Slot slot) const;
  void push(u32 place, u32 end, Slot slot);
  void empty(Bag& bag);

  const Network& network_;
  const std::vector<KindInfo>& kinds_;
  Agenda& agenda_;
  std::array<Bag, 2> bags_;
  Bag* writing_ = bags_.data();
  Bag* reading_ = &bags_[1];
  Buffer<bool> dropped_;
  Buffer<u32> live_;
  Buffer<bool> muted_;
  Buffer<bool> block_has_muted_;
  std::vector<Pushed> pushed_;
  std::array<bool, 2> pulls_{};
};

template <class Wanted, class Visit>
void Post::for_each_sent(u32 lanes, const Wanted& wanted, const Visit& visit) const {
  for (u32 lane = 0; lane < lanes; ++lane) {
    const Outbox& outbox = writing_->outboxes[lane];
    for (const Outbox::Senders& senders : outbox.blocks) {
      if (!wanted(senders.block)) continue;
      for_each_bit(senders.nodes, [&](u32 bit) {
        const u32 place = senders.block * block_size + bit;
        const Slot slot = writing_->by_node[place];
        if (slot == by_port) return;
        for (u32 end = network_.first[place]; end < network_.first[place + 1]; ++end)
          if (!dropped_[end]) visit(end, slot);
      });
    }
    for (const Unicast& unicast : outbox.unicasts)
      if (wanted(unicast.place / block_size)) visit(unicast.end, unicast.slot);
  }
}

}  // namespace congest
