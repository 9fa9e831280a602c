// How messages are stored between two rounds.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "sim/model/message/bits.hpp"

namespace congest {

/// A mailbox. A message of up to 62 bits sits in the slot itself, under a 1 that marks its length. The values
/// from 2^31 to 2^32 - 1 are addresses of longer ones in the round's Arena, so above 30 bits the mark is one
/// place higher. Addresses and short messages thus fit half a slot, which is how most broadcasts are stored.
using Slot = u64;
using HalfSlot = u32;

inline constexpr Slot no_message = 0;
/// In a sender's slot: its messages differ by port, and are in the slots of its link ends.
inline constexpr Slot by_port = 1;
inline constexpr u32 half_slot_bits = 30;
inline constexpr u32 slot_bits = 62;
inline constexpr Slot in_arena = Slot{1} << 31;

constexpr bool is_address(Slot slot) { return slot >> 31 == 1; }
constexpr Slot length_mark(u64 bits) { return Slot{1} << (bits + (bits > half_slot_bits ? 1 : 0)); }
/// By the highest mark.
constexpr u32 marked_length(Slot slot) { return bits_for(slot >> 1) - (slot >= in_arena ? 1 : 0); }

/// A message of up to 5 bits as a bit in a set of such. It is 0 for all others.
constexpr u64 signal_bit_of(Slot slot) { return u64{slot >> 6 == 0 ? 1U : 0U} << (slot & 63); }

/// A stored message follows a word with its length. In an audited run that also has the sender's kind.
inline constexpr u32 length_bits = 48;

/// The long messages of one round. Threads fill pages of their own, and pages serve round after round.
class Arena {
 public:
  /// A thread's position in its page.
  struct Cursor {
    u32 address = 0;
    u32 room = 0;
  };

  /// A message whose heading is more than `most_in_slot` is kept in the arena, however short.
  Slot store(Cursor& cursor, const u64* words, u64 heading, u32 most_in_slot = slot_bits) {
    const u64 bits = heading & low_bits(length_bits);
    if (bits == 0) fail_empty();
    if (heading <= most_in_slot) return length_mark(bits) | words[0];
    const u64 needed = 1 + ceil_div(bits, 64);
    const u32 address = take(cursor, needed);
    u64* const stored = at(address);
    stored[0] = heading;
    stored[1] = words[0];
    for (u64 word = 2; word < needed; ++word) stored[word] = words[word - 1];
    return in_arena + address;
  }
  /// A copy of the string, after which `extend` can add until it has `room` bits.
  Slot store_with_room(Cursor& cursor, BitReader bits, u64 room);
  void extend(Slot slot, BitReader more);
  /// These two only for an address. The message follows its heading.
  const u64* stored(Slot slot) const { return at(static_cast<u32>(slot - in_arena)); }
  u64 heading(Slot slot) const { return *stored(slot); }
  BitReader open(Slot slot) const {
    if (!is_address(slot)) return {slot & low_bits(marked_length(slot)), marked_length(slot)};
    return {stored(slot) + 1, heading(slot) & low_bits(length_bits)};
  }
  /// For another rank: appends the message's heading, and then its bits.
  void pack(Slot slot, std::vector<u64>& out) const;
  static u64 packed_words(u64 heading) { return 1 + ceil_div(heading & low_bits(length_bits), 64); }
  bool is_used() const { return used_ != 0; }
  /// Forgets all messages. Every cursor must be reset too.
  void clear() { used_ = 0; }

 private:
  static constexpr u32 page_words = u32{1} << 14;
  static constexpr u32 short_pages = 6;
  static constexpr u32 most_pages = in_arena / page_words;

  struct Page {
    u64 size = 0;
    std::unique_ptr<u64[]> words;
  };

  u64* at(u32 address) const { return directory_[address / page_words] + address % page_words; }
  u32 take(Cursor& cursor, u64 words) {
    if (words > cursor.room) cursor = take_page(words);
    const auto taken = static_cast<u32>(std::min<u64>(words, cursor.room));
    return std::exchange(cursor, {cursor.address + taken, cursor.room - taken}).address;
  }
  [[gnu::cold]] Cursor take_page(u64 words);
  [[noreturn]] static void fail_empty();

  std::mutex mutex_;
  u32 used_ = 0;
  std::vector<Page> pages_;
  /// Never moves, so that it can be read while another thread takes a page.
  std::unique_ptr<u64*[]> directory_;  // Not a vector, which would touch it all.
};

}  // namespace congest
