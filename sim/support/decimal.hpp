#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/support/types.hpp"

namespace congest {

/// A number exactly as it was typed: digits × 10^exponent, with no trailing zero in the digits.
struct Decimal {
  u128 digits = 0;
  int exponent = 0;
  bool negative = false;

  /// Takes "010", "1e6", "-.5" and "+2.50". Empty for anything else, or past 37 significant digits.
  static std::optional<Decimal> parse(std::string_view text);
  /// The same, but text with too many digits or of an extreme size, such as "1e-300", gives a number near it.
  static std::optional<Decimal> nearest_to(std::string_view text);

  /// The value times 10^shift, if that is a whole number from 0 to 2^64-1.
  std::optional<u64> whole(int shift = 0) const;
  double real() const;
  /// One spelling per value, which `parse` reads back.
  std::string text() const;
};

/// |number| · 10^decimals to the nearest whole number, or `never` if that is too large.
u64 rounded(const Decimal& number, int decimals);

/// A quotient of two whole numbers, such as "-1/3".
struct Quotient {
  /// Empty for any other text, or a divisor of 0.
  static std::optional<Quotient> parse(std::string_view text);

  Decimal nearest;   ///< To 28 digits.
  std::string text;  ///< The value's one spelling: as a decimal if that is exact, and else in lowest terms.
};
/// What Decimal takes, or the nearest to a quotient.
std::optional<Decimal> parse_decimal_or_quotient(std::string_view text);

/// What Decimal takes, and any double as `exact_number` writes it, such as "inf".
std::optional<double> parse_real(std::string_view text);

/// `digits` / 10^decimals, written out in full.
std::string scaled_text(u128 digits, u32 decimals);
std::string signed_scaled_text(i64 digits, u32 decimals);
/// amount / 10^decimals
double without_decimal_scale(double amount, u32 decimals);

constexpr u64 unsigned_magnitude(i64 value) {
  return value < 0 ? 0 - static_cast<u64>(value) : static_cast<u64>(value);
}

}  // namespace congest
