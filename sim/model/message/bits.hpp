// Strings of bits, packed into words with the first bit lowest.
#pragma once

#include <span>
#include <vector>

#include "sim/support/errors.hpp"
#include "sim/support/types.hpp"

namespace congest {

constexpr u64 low_bits(u64 count) { return count >= 64 ? ~u64{0} : (u64{1} << count) - 1; }

class BitReader;

class BitWriter {
 public:
  /// Appends up to 64 bits. The value must fit.
  void put(u64 value, u32 count) {
    if (count == 0) return;
    const u64 used = size_ % 64;
    if (used == 0) words_.push_back(0);
    words_.back() |= value << used;
    if (used + count > 64) words_.push_back(value >> (64 - used));
    size_ += count;
  }
  /// Moves that many bits over from the front of another string.
  void append(BitReader& from, u64 count);
  void clear() {
    words_.clear();
    size_ = 0;
  }
  u64 size() const { return size_; }
  const u64* words() const { return words_.data(); }
  /// Valid until more is written.
  BitReader reader() const;

 private:
  std::vector<u64> words_;
  u64 size_ = 0;
};

/// Does not own long strings; a string of one word is copied in.
class BitReader {
 public:
  BitReader(const u64* words, u64 size) : words_(words), size_(size) {}
  BitReader(u64 word, u64 size) : only_word_(word), size_(size) {}

  /// Removes up to 64 bits from the front.
  [[gnu::always_inline]] u64 take(u32 count) {
    if (count > left()) fail_past_end();
    if (count == 0) return 0;
    const u64 used = position_ % 64;
    u64 value = word(position_ / 64) >> used;
    if (used + count > 64) value |= word(position_ / 64 + 1) << (64 - used);
    position_ += count;
    return value & low_bits(count);
  }
  /// At most left().
  void skip(u64 count) { position_ += count; }
  u64 size() const { return size_; }
  u64 left() const { return size_ - position_; }
  u64 word_count() const { return ceil_div(size_, 64); }
  u64 word(u64 index) const {
    if (words_ == nullptr) return only_word_;
    if (clock_ != nullptr && *clock_ != valid_at_) fail_expired();
    return words_[index];
  }
  /// The same string, whose words are gone once this clock moves on.
  BitReader valid_while(const u64& clock) const {
    BitReader guarded = *this;
    guarded.clock_ = &clock;
    guarded.valid_at_ = clock;
    return guarded;
  }

 private:
  [[noreturn, gnu::cold]] static void fail_past_end();
  [[noreturn, gnu::cold]] static void fail_expired();

  const u64* words_ = nullptr;
  u64 only_word_ = 0;
  u64 size_;
  u64 position_ = 0;
  const u64* clock_ = nullptr;
  u64 valid_at_ = 0;
};

inline void BitWriter::append(BitReader& from, u64 count) {
  while (count != 0) {
    const u32 piece = count < 64 ? static_cast<u32>(count) : 64;
    put(from.take(piece), piece);
    count -= piece;
  }
}

inline BitReader BitWriter::reader() const { return {words_.data(), size_}; }

}  // namespace congest
