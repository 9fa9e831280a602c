#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "sim/model/message/bits.hpp"

namespace congest::detail {

/// Strings of bits that grow at the back and are taken from the front, one for each index. A short one takes
/// two words and no allocation.
class BitQueues {
 public:
  bool all_empty() const { return in_use_ == 0; }
  u64 size(u32 index) const {
    if (index >= entries_.size()) return 0;
    return entries_[index].is_long() ? front(index).left() : entries_[index].size();
  }
  /// Reads the whole of a queue that has been pushed to. Valid until that changes.
  BitReader front(u32 index) const {
    const Entry& entry = entries_[index];
    return entry.is_long() ? long_ones_[entry.words[0]].left() : BitReader(entry.words.data(), entry.size());
  }

  /// Appends what is left in the reader.
  void push(u32 index, BitReader bits) {
    if (index >= entries_.size()) [[unlikely]]
      entries_.resize(std::size_t{index} + 64);
    Entry& entry = entries_[index];
    const u64 before = entry.size();
    const u64 more = bits.left();
    in_use_ += before == 0 && more != 0 ? 1 : 0;
    if (before + more > most_in_entry) return push_long(entry, bits);
    const u64 low = bits.take(static_cast<u32>(std::min<u64>(more, 64)));
    const u128 added = u128{bits.take(static_cast<u32>(bits.left()))} << 64 | low;
    entry.set(entry.bits() | added << before, before + more);
  }
  /// The whole of a short queue, with the first bit lowest. Empty for a long one.
  std::pair<u128, u64> short_front(u32 index) const {
    const Entry& entry = entries_[index];
    return {entry.bits(), entry.is_long() ? 0 : entry.size()};
  }
  /// Removes at most size(index) bits.
  void pop(u32 index, u64 count) {
    Entry& entry = entries_[index];
    if (entry.is_long()) return pop_long(entry, count);
    in_use_ -= count != 0 && count == entry.size() ? 1U : 0U;
    entry.set(entry.bits() >> count, entry.size() - count);
  }
  void clear(u32 index) {
    if (size(index) != 0) pop(index, size(index));
  }

 private:
  static constexpr u32 most_in_entry = 120;
  static constexpr u64 size_of_long = 255;

  /// The bits, below a byte with their number. For a long queue, its place among those.
  struct Entry {
    std::array<u64, 2> words{};

    u64 size() const { return words[1] >> (most_in_entry - 64); }
    bool is_long() const { return size() == size_of_long; }
    u128 bits() const { return u128{words[1] & low_bits(most_in_entry - 64)} << 64 | words[0]; }
    void set(u128 bits, u64 size) {
      words = {static_cast<u64>(bits), static_cast<u64>(bits >> 64) | size << (most_in_entry - 64)};
    }
  };
  struct Long {
    BitWriter bits;
    u64 taken = 0;

    BitReader left() const {
      BitReader reader = bits.reader();
      reader.skip(taken);
      return reader;
    }
  };

  void push_long(Entry& entry, BitReader bits);
  void pop_long(Entry& entry, u64 count);

  std::vector<Entry> entries_;
  std::vector<Long> long_ones_;
  std::vector<u32> unused_;  ///< Of the long ones.
  u32 in_use_ = 0;
};

}  // namespace congest::detail
