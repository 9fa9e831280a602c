#pragma once

#include <array>
#include <span>
#include <vector>

#include "sim/graph/network.hpp"
#include "sim/model/message/slot.hpp"

namespace congest {

namespace detail {
class Transport;
}

/// A message on its way to a place, where it comes in at that end.
struct PushedMail {
  Slot slot;
  u32 end;
  u32 place;
};

/// Where a node's mail lies in that of its block.
struct NodeMail {
  u32 begin = 0;
  u32 size = 0;
  u32 first_end = 0;  ///< The node's, counted from the block's first.
};

/// The mail of one block, side by side in the order of nodes and ports. The Transport fills it.
class BlockMailbox {
 public:
  u32 size(std::size_t node) const { return end_[node] - begin_[node]; }
  const Slot* slots(std::size_t node) const { return slots_ + begin_[node]; }
  /// Where each message came in, counted from the block's first link end.
  const u32* ends(std::size_t node) const { return ends_ + begin_[node]; }
  NodeMail mail_of(std::size_t node, u32 first_end) const { return {begin_[node], size(node), first_end}; }
  const Arena* arena() const { return arena_; }
  /// Has Kind::signal_bit of each kind that may be among the mail.
  u64 signals() const { return signals_; }
  /// If not 0: all nodes of the block have this degree, no dropped port, and one message on each.
  u32 regular_degree() const { return regular_degree_; }

  /// How far into the block's mail that of these nodes reaches.
  u32 extent(u64 nodes) const;
  std::span<const Slot> all_slots(u32 extent) const { return {slots_, extent}; }
  std::span<const u32> all_ends(u32 extent) const { return {ends_, extent}; }

 private:
  friend class detail::Transport;
  friend class MailEditor;
  friend class Inbox;

  /// Room to lay the mail out in.
  struct Tray {
    std::vector<Slot> pulled;
    std::vector<Slot> slots;
    std::vector<u32> ends;
    std::vector<u32> counting;  ///< 0, 1, 2, ...
    std::vector<u32> before;

    void make_room(u32 count);
  };

  /// Drops the empty slots from what was pulled, finds each node's part, and returns the nodes that have
  /// mail.
  u64 sort_out(const u32* first, u32 count, bool has_no_gaps);
  /// For pulling only some nodes: puts their ends in the tray, and sorts out what was pulled on those.
  void list_ends(const u32* first, u64 nodes);
  u64 sort_out_listed(u64 nodes, u32 count);
  /// For mail in any order. `others` are the nodes that step even without any.
  void lay_out(std::span<const PushedMail> mail, u32 first_end, u64 with_mail, u64 others);

  const Slot* slots_ = nullptr;
  const u32* ends_ = nullptr;
  const Arena* arena_ = nullptr;
  u64 signals_ = 0;
  u32 regular_degree_ = 0;
  std::array<u32, block_size + 1> begin_{};
  std::array<u32, block_size> end_{};
  Tray tray_;
};

}  // namespace congest
