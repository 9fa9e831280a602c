#pragma once

#include <algorithm>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

/// A set of numbers in a bit and a half for each number up to its largest.
class NumberSet {
 public:
  void insert(u64 number) {
    if (number / 64 >= words_.size()) words_.resize(number / 64 + 1);
    words_[number / 64] |= u64{1} << number % 64;
  }
  bool has(u64 number) const {
    return number / 64 < words_.size() && (words_[number / 64] >> number % 64 & 1) != 0;
  }

  /// Comes after the last insertion, and before the three functions below.
  void seal() {
    before_.assign(1, 0);
    for (const u64 word : words_) before_.push_back(before_.back() + static_cast<u32>(std::popcount(word)));
  }
  u32 size() const { return before_.back(); }
  /// A member's position in rising order, and the reverse.
  u32 position(u64 number) const {
    return before_[number / 64] +
           static_cast<u32>(std::popcount(words_[number / 64] & ((u64{1} << number % 64) - 1)));
  }
  u64 at(u32 position) const {
    const auto index =
        static_cast<std::size_t>(std::ranges::upper_bound(before_, position) - before_.begin() - 1);
    u64 word = words_[index];
    for (u32 passed = before_[index]; passed < position; ++passed) word &= word - 1;
    return index * 64 + lowest_bit(word);
  }

 private:
  std::vector<u64> words_;
  std::vector<u32> before_{0};
};

}  // namespace congest
