// Hashes and random streams built from integer arithmetic alone, so that every platform agrees.
#pragma once

#include <string_view>
#include <utility>

#include "sim/support/types.hpp"

namespace congest {

inline constexpr u64 golden_ratio = 0x9e3779b97f4a7c15;

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
constexpr u64 scramble(u64 value) {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/// Order matters. Tells runs apart; it is no defence against forgery.
class Hash {
 public:
  constexpr Hash& add(u64 word) {
    state_ = scramble(state_ + golden_ratio) ^ word;
    return *this;
  }
  constexpr Hash& add(std::string_view text) {
    for (const char letter : text) add(static_cast<u8>(letter));
    return add(text.size());
  }
  constexpr u64 value() const { return scramble(state_); }

 private:
  u64 state_ = 0;
};

class Random {
 public:
  explicit constexpr Random(u64 seed) : state_(seed) {}
  /// Streams of one seed with different purposes are independent.
  constexpr Random(u64 seed, std::string_view purpose) : state_(Hash().add(seed).add(purpose).value()) {}

  constexpr u64 next() { return scramble(state_ += golden_ratio); }
  constexpr bool coin() { return (next() >> 63) != 0; }
  /// Uniform on [0, 1).
  constexpr double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  /// Uniform on 0..bound-1, without bias. The bound is at least 1.
  template <class Unsigned>
  constexpr Unsigned below(Unsigned bound) {
    const auto limit = static_cast<u64>(bound);
    for (;;) {
      const u128 product = u128{next()} * limit;
      const auto low = static_cast<u64>(product);
      if (low >= limit || low >= (0 - limit) % limit) return static_cast<Unsigned>(product >> 64);
    }
  }

  template <class Items>
  constexpr void shuffle(Items& items) {
    for (auto count = items.size(); count > 1; --count) std::swap(items[count - 1], items[below(count)]);
  }

 private:
  u64 state_;
};

}  // namespace congest
