#include "sim/engine/step/mailbox.hpp"

#include <algorithm>
#include <numeric>

#include "sim/support/multiversion.hpp"

namespace congest {
namespace {

/// Lists of ends are written this many at a time, so that most nodes need no loop.
constexpr u32 ends_at_once = 8;

[[gnu::always_inline]] inline bool has_gap(const Slot* slots, std::size_t count) {
  constexpr std::size_t stride = 32;
  for (std::size_t from = 0; from < count; from += stride) {
    u64 gaps = 0;
    for (std::size_t i = from; i < std::min(count, from + stride); ++i)
      gaps += slots[i] == no_message ? 1 : 0;
    if (gaps != 0) return true;
  }
  return false;
}

/// No branch here depends on a single slot. before[i] becomes the number of messages ahead of slot i.
template <class EndAt>
[[gnu::always_inline]] inline void close_gaps(const Slot* __restrict pulled, std::size_t count,
                                              const EndAt& end_at, Slot* __restrict slots, u32* ends,
                                              u32* __restrict before) {
  std::size_t kept = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) {
    const Slot slot = pulled[i];
    before[i] = static_cast<u32>(kept);
    slots[kept] = slot;
    ends[kept] = end_at(i);
    kept += slot == no_message ? 0 : 1;
  }
  before[count] = static_cast<u32>(kept);
}

}  // namespace

void BlockMailbox::Tray::make_room(u32 count) {
  if (std::size_t{count} + ends_at_once < slots.size()) return;
  const std::size_t size = std::size_t{count} + count / 2 + ends_at_once + 1;
  for (auto* list : {&pulled, &slots}) list->resize(size);
  for (auto* list : {&ends, &counting, &before}) list->resize(size);
  std::iota(counting.begin(), counting.end(), 0);
}

CONGEST_MULTIVERSION u64 BlockMailbox::sort_out(const u32* __restrict first, u32 count, bool has_no_gaps) {
  u32* __restrict begin = begin_.data();
  u32* __restrict end = end_.data();
  const u32 base = first[0];
  if (has_no_gaps || !has_gap(tray_.pulled.data(), count)) {
    slots_ = tray_.pulled.data();
    ends_ = tray_.counting.data();
    for (std::size_t node = 0; node < block_size; ++node) begin[node] = first[node] - base;
    begin[block_size] = count;
  } else {
    u32* __restrict before = tray_.before.data();
    close_gaps(
        tray_.pulled.data(), count, [](std::size_t i) { return static_cast<u32>(i); }, tray_.slots.data(),
        tray_.ends.data(), before);
    slots_ = tray_.slots.data();
    ends_ = tray_.ends.data();
#pragma GCC unroll 8
    for (std::size_t node = 0; node <= block_size; ++node) begin[node] = before[first[node] - base];
  }
  // In halves, since twice as many fit a vector.
  std::array<u32, 2> with_mail{};
  for (std::size_t half = 0; half < 2; ++half) {
    for (u32 bit = 0; bit < 32; ++bit) {
      const std::size_t node = 32 * half + bit;
      end[node] = begin[node + 1];
      with_mail[half] |= (begin[node] == begin[node + 1] ? 0U : 1U) << bit;
    }
  }
  return u64{with_mail[1]} << 32 | with_mail[0];
}

CONGEST_MULTIVERSION void BlockMailbox::list_ends(const u32* __restrict first, u64 nodes) {
  u32* __restrict const ends = tray_.ends.data();
  u32 listed = 0;
  for (; nodes != 0; nodes &= nodes - 1) {
    const u32 node = lowest_bit(nodes);
    const u32 degree = first[node + 1] - first[node];
    u32 port = 0;
    do {
      u32* const next = ends + listed + port;
      for (u32 ahead = 0; ahead < ends_at_once; ++ahead) next[ahead] = first[node] - first[0] + port + ahead;
      port += ends_at_once;
    } while (port < degree);
    begin_[node] = listed;
    end_[node] = listed += degree;
  }
}

CONGEST_MULTIVERSION u64 BlockMailbox::sort_out_listed(u64 nodes, u32 count) {
  u32* const ends = tray_.ends.data();
  u32* const before = tray_.before.data();
  close_gaps(
      tray_.pulled.data(), count, [&](std::size_t i) { return ends[i]; }, tray_.slots.data(), ends, before);
  slots_ = tray_.slots.data();
  ends_ = ends;
  u64 with_mail = 0;
  for_each_bit(nodes, [&](u32 node) {
    begin_[node] = before[begin_[node]];
    end_[node] = before[end_[node]];
    with_mail |= u64{begin_[node] == end_[node] ? 0U : 1U} << node;
  });
  return with_mail;
}

void BlockMailbox::lay_out(std::span<const PushedMail> mail, u32 first_end, u64 with_mail, u64 others) {
  tray_.make_room(static_cast<u32>(mail.size()));
  Slot* const slots = tray_.slots.data();
  u32* const ends = tray_.ends.data();
  slots_ = slots;
  ends_ = ends;
  for_each_bit(with_mail | others, [&](u32 node) { begin_[node] = end_[node] = 0; });
  for (const PushedMail& one : mail) ++end_[one.place % block_size];
  u32 placed = 0;
  for_each_bit(with_mail,
               [&](u32 node) { begin_[node] = end_[node] = std::exchange(placed, placed + end_[node]); });
  // Mail is pushed in the order of its senders, which is mostly that of the ports.
  u64 unsorted = 0;
  for (const PushedMail& one : mail) {
    const u32 node = one.place % block_size;
    const u32 at = end_[node]++;
    slots[at] = one.slot;
    ends[at] = one.end - first_end;
    unsorted |= u64{ends[std::max(at, begin_[node] + 1) - 1] > ends[at] ? 1U : 0U} << node;
  }
  for_each_bit(unsorted, [&](u32 node) {
    // Each key has an end above the index of its slot.
    const std::span keys(tray_.pulled.data(), size(node));
    for (u32 index = 0; index < keys.size(); ++index)
      keys[index] = u64{ends[begin_[node] + index]} << 32 | index;
    std::ranges::sort(keys);
    for (u32 index = 0; index < keys.size(); ++index) {
      ends[begin_[node] + index] = static_cast<u32>(keys[index] >> 32);
      keys[index] = slots[begin_[node] + static_cast<u32>(keys[index])];
    }
    std::ranges::copy(keys, slots + begin_[node]);
  });
}

u32 BlockMailbox::extent(u64 nodes) const {
  u32 most = 0;
  for_each_bit(nodes, [&](u32 node) { most = std::max(most, end_[node]); });
  return most;
}

}  // namespace congest
