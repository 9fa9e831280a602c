// How messages are stored between two rounds.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "sim/model/bits.hpp"

namespace congest {

/// A mailbox. A message of up to 30 bits sits in the slot itself, under a leading 1 that marks its length.
/// With the top bit set, the rest is the address of a longer message in the round's Arena.
using Slot = u32;

inline constexpr Slot no_message = 0;
/// In a sender's slot: its messages differ by port, and are in the slots of its link ends.
inline constexpr Slot by_port = 1;
inline constexpr u32 slot_bits = 30;
inline constexpr Slot in_arena = Slot{1} << 31;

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

  /// A message whose heading is more than its length is kept in the arena, however short.
  Slot store(Cursor& cursor, const u64* words, u64 heading);
  /// Only for a slot that is in_arena.
  u64 heading(Slot slot) const { return *at(slot - in_arena); }
  BitReader open(Slot slot) const {
    if (slot < in_arena) {
      const u32 bits = bits_for(slot >> 1);
      return {slot & low_bits(bits), bits};
    }
    const u64* stored = at(slot - in_arena);
    return {stored + 1, stored[0] & low_bits(length_bits)};
  }
  /// Forgets all messages. Every cursor must be reset too.
  void clear() { used_ = 0; }

 private:
  static constexpr u32 page_words = u32{1} << 14;
  static constexpr u32 most_pages = in_arena / page_words;

  u64* at(u32 address) const { return directory_[address / page_words] + address % page_words; }
  Cursor take_page(u64 words);

  std::mutex mutex_;
  u32 used_ = 0;
  std::vector<std::vector<u64>> pages_;
  /// Never moves, so that it can be read while another thread takes a page.
  std::unique_ptr<u64*[]> directory_;  // Not a vector, which would touch it all.
};

}  // namespace congest
