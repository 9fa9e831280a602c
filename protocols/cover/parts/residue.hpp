#pragma once

#include <array>

#include "sim/model/message/exact.hpp"

namespace congest::cover {

/// A rational number modulo a prime of 62 bits. Equal numbers have equal residues, and unequal ones do so
/// only if the prime divides their difference.
class Residue {
 public:
  /// Not 2^61 - 1, which divides sums of powers of two, such as the protocols form.
  static constexpr u64 prime = (u64{1} << 62) - 57;

  Residue() = default;
  explicit constexpr Residue(u64 whole) : scaled_(whole == 0 ? 0 : reduce(u128{whole} * scale_squared)) {}
  /// The prime must not divide the denominator.
  explicit Residue(const Rational& value);

  friend Residue operator*(Residue one, Residue other) {
    return from_scaled(reduce(u128{one.scaled_} * other.scaled_));
  }
  friend Residue operator+(Residue one, Residue other) {
    return from_scaled(wrap(one.scaled_ + other.scaled_));
  }
  friend Residue operator-(Residue one, Residue other) {
    return from_scaled(wrap(one.scaled_ + 2 * prime - other.scaled_));
  }
  friend bool operator==(Residue one, Residue other) {
    const u64 difference = (one - other).scaled_;
    return difference == 0 || difference == prime;
  }

  /// By a number from 1 to prime - 1.
  friend Residue divided(Residue value, u64 divisor) {
    return value * (divisor < inverses.size() ? inverses[divisor] : inverse_of_large(divisor));
  }
  friend Residue halved(Residue value, u64 times) {
    return value * (times < halves.size() ? halves[times] : many_halves(times));
  }

 private:
  // Montgomery's form: a value is kept times 2^64, and below twice the prime, so nothing ever divides.
  static constexpr u64 scale = (0 - prime) % prime;
  static constexpr u64 scale_squared = static_cast<u64>(u128{scale} * scale % prime);
  static constexpr u64 inverse_of_prime = [] {
    u64 inverse = prime;
    for (int step = 0; step < 5; ++step) inverse *= 2 - prime * inverse;
    return inverse;
  }();

  static constexpr u64 reduce(u128 product) {
    const u64 multiple = static_cast<u64>(product) * inverse_of_prime;
    return static_cast<u64>(product >> 64) + prime - static_cast<u64>(u128{multiple} * prime >> 64);
  }
  static constexpr u64 wrap(u64 value) { return std::min(value, value - 2 * prime); }
  static Residue from_scaled(u64 scaled) { return std::bit_cast<Residue>(scaled); }

  [[gnu::const]] static Residue inverse_of_large(u64 divisor);
  [[gnu::const]] static Residue many_halves(u64 times);
  static const std::array<Residue, 1 << 14> inverses;
  static const std::array<Residue, 256> halves;

  u64 scaled_;
};

}  // namespace congest::cover
