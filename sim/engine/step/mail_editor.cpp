#include "sim/engine/step/mail_editor.hpp"

#include <utility>

#include "sim/support/multiversion.hpp"

namespace congest {

CONGEST_MULTIVERSION u64 MailEditor::take_out(BlockMailbox& mailbox, u64 nodes, u32 extent,
                                              const u32* __restrict is_marked) {
  if (extent > slots_.size()) make_room(extent);
  mailbox.regular_degree_ = 0;
  const Slot* __restrict const from_slots = std::exchange(mailbox.slots_, slots_.data());
  const u32* __restrict const from_ends = std::exchange(mailbox.ends_, ends_.data());
  Slot* __restrict const slots = slots_.data();
  u32* __restrict const ends = ends_.data();
  u32* __restrict const before = mailbox.tray_.before.data();
  std::size_t kept = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < extent; ++i) {
    before[i] = static_cast<u32>(kept);
    slots[kept] = from_slots[i];
    ends[kept] = from_ends[i];
    kept += 1 - is_marked[from_ends[i]];
  }
  before[extent] = static_cast<u32>(kept);
  u64 with_mail = 0;
  for (; nodes != 0; nodes &= nodes - 1) {
    const u32 node = lowest_bit(nodes);
    mailbox.begin_[node] = before[mailbox.begin_[node]];
    mailbox.end_[node] = before[mailbox.end_[node]];
    with_mail |= u64{mailbox.begin_[node] == mailbox.end_[node] ? 0U : 1U} << node;
  }
  return with_mail;
}

void MailEditor::keep(const BlockMailbox& mailbox, u32 node) {
  for (u32 index = 0; index < mailbox.size(node); ++index)
    add(node, mailbox.ends(node)[index], mailbox.slots(node)[index]);
}

void MailEditor::clear() {
  added_ = 0;
  last_ = {};
}

void MailEditor::make_room(std::size_t count) {
  slots_.resize(count);
  ends_.resize(count);
}

u64 MailEditor::put_in(BlockMailbox& mailbox, const Arena* arena) const {
  mailbox.slots_ = slots_.data();
  mailbox.ends_ = ends_.data();
  mailbox.arena_ = arena;
  mailbox.signals_ = ~u64{0};
  mailbox.regular_degree_ = 0;
  if (added_ == 0) {
    mailbox.begin_ = {};
    mailbox.end_ = {};
    return 0;
  }
  u64 with_mail = 0;
  for (u32 node = 0, begin = 0; node < block_size; ++node) {
    mailbox.begin_[node] = begin;
    mailbox.end_[node] = begin = std::max(begin, last_[node]);
    with_mail |= u64{last_[node] == 0 ? 0U : 1U} << node;
  }
  return with_mail;
}

}  // namespace congest
