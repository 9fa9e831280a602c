#pragma once

#include <array>
#include <vector>

#include "sim/engine/slot.hpp"
#include "sim/graph/network.hpp"

namespace congest {

/// The mail of one block, side by side in the order of nodes and ports. The Post fills it.
class BlockMailbox {
 public:
  u32 size(std::size_t node) const { return end_[node] - begin_[node]; }
  const Slot* slots(std::size_t node) const { return slots_ + begin_[node]; }
  /// Where each message came in, counted from the block's first link end.
  const u32* ends(std::size_t node) const { return ends_ + begin_[node]; }
  const Arena* arena() const { return arena_; }

 private:
  friend class Post;

  /// Room to lay the mail out in.
  struct Tray {
    std::vector<Slot> pulled;
    std::vector<Slot> slots;
    std::vector<u32> ends;
    std::vector<u32> counting;  ///< 0, 1, 2, ...
    std::vector<u32> before;
    std::vector<u64> keys;

    void make_room(u32 count);
  };

  /// Drops the empty slots from what was pulled, finds each node's part, and returns the nodes that have
  /// mail.
  u64 sort_out(const u32* first, u32 count);

  const Slot* slots_ = nullptr;
  const u32* ends_ = nullptr;
  const Arena* arena_ = nullptr;
  std::array<u32, block_size + 1> begin_{};
  std::array<u32, block_size> end_{};
  Tray tray_;
};

}  // namespace congest
