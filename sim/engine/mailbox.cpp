#include "sim/engine/mailbox.hpp"

#include <algorithm>
#include <numeric>

#include "sim/support/multiversion.hpp"

namespace congest {

void BlockMailbox::Tray::make_room(u32 count) {
  if (count < slots.size()) return;
  const std::size_t size = std::size_t{count} + count / 2 + 1;
  for (auto* list : {&pulled, &slots}) list->resize(size);
  for (auto* list : {&ends, &counting, &before}) list->resize(size);
  std::iota(counting.begin(), counting.end(), 0);
}

// No branch here depends on a single slot.
CONGEST_MULTIVERSION u64 BlockMailbox::sort_out(const u32* __restrict first, u32 count) {
  const Slot* __restrict pulled = tray_.pulled.data();
  u32* __restrict begin = begin_.data();
  u32* __restrict end = end_.data();
  const u32 base = first[0];
  u64 gaps = 0;
  for (std::size_t i = 0; i < count; ++i) gaps += pulled[i] == no_message ? 1 : 0;
  if (gaps == 0) {
    slots_ = pulled;
    ends_ = tray_.counting.data();
    for (std::size_t node = 0; node < block_size; ++node) begin[node] = first[node] - base;
    begin[block_size] = count;
  } else {
    Slot* __restrict slots = tray_.slots.data();
    u32* __restrict ends = tray_.ends.data();
    u32* __restrict before = tray_.before.data();
    std::size_t kept = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i) {
      const Slot slot = pulled[i];
      before[i] = static_cast<u32>(kept);
      slots[kept] = slot;
      ends[kept] = static_cast<u32>(i);
      kept += slot == no_message ? 0 : 1;
    }
    before[count] = static_cast<u32>(kept);
    slots_ = slots;
    ends_ = ends;
#pragma GCC unroll 8
    for (std::size_t node = 0; node <= block_size; ++node) begin[node] = before[first[node] - base];
  }
  u64 with_mail = 0;
  for (std::size_t node = 0; node < block_size; ++node) {
    end[node] = begin[node + 1];
    with_mail |= u64{begin[node] == begin[node + 1] ? 0U : 1U} << node;
  }
  return with_mail;
}

u64 SortedMail::put_in(BlockMailbox& mailbox, const Arena* arena) const {
  mailbox.slots_ = slots_.data();
  mailbox.ends_ = ends_.data();
  mailbox.arena_ = arena;
  u64 with_mail = 0;
  for (u32 node = 0, begin = 0; node < block_size; ++node) {
    mailbox.begin_[node] = begin;
    mailbox.end_[node] = begin += count_[node];
    with_mail |= u64{count_[node] == 0 ? 0U : 1U} << node;
  }
  return with_mail;
}

}  // namespace congest
