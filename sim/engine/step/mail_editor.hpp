#pragma once

#include "sim/engine/step/mailbox.hpp"

namespace congest {

/// The one way to change a block's mail between the transport and the steps. The changed mail lies in the
/// editor, which must outlive those steps. Several editors can work on a mailbox, one after the other.
class MailEditor {
 public:
  /// Takes out the mail on the ends that are marked, counted from the block's first. Returns which of the
  /// nodes have some left. `extent` is the mailbox's for them.
  u64 take_out(BlockMailbox& mailbox, u64 nodes, u32 extent, const u32* is_marked);

  /// To lay the mail out anew, add it in the order of the nodes, and put it in.
  void add(u32 node, u32 end, Slot slot) {
    if (added_ == slots_.size()) [[unlikely]]
      make_room(2 * added_ + block_size);
    slots_[added_] = slot;
    ends_[added_] = end;
    last_[node] = static_cast<u32>(++added_);
  }
  /// The same for many: write(slots, ends) has room for `most`, and returns how many it has written.
  template <class Write>
  void add_many(u32 node, u32 most, const Write& write) {
    if (added_ + most > slots_.size()) make_room(2 * (added_ + most));
    if (const u32 count = write(slots_.data() + added_, ends_.data() + added_); count != 0)
      last_[node] = static_cast<u32>(added_ += count);
  }
  /// Adds what the node has in the mailbox now.
  void keep(const BlockMailbox& mailbox, u32 node);
  /// Puts what was added in place of what the mailbox has, and returns the nodes that have some.
  u64 put_in(BlockMailbox& mailbox, const Arena* arena) const;
  void clear();

 private:
  void make_room(std::size_t count);

  std::size_t added_ = 0;
  std::array<u32, block_size> last_{};  ///< By node: where its mail ends, if it has any.
  std::vector<Slot> slots_;
  std::vector<u32> ends_;
};

}  // namespace congest
