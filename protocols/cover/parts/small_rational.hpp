#pragma once

#include <memory>

#include "sim/model/message/exact.hpp"

namespace congest::cover {

/// An exact rational that stays in two machine words, unreduced, until those overflow. Only then is it
/// reduced, and if it still does not fit it becomes a Rational.
class SmallRational {
 public:
  SmallRational() = default;
  SmallRational(std::unsigned_integral auto whole) : top_(static_cast<i64>(whole)) {
    if (top_ < 0) *this = SmallRational(Rational(whole));
  }
  explicit SmallRational(const Rational& value);
  SmallRational(const SmallRational& other)
      : top_(other.top_),
        bottom_(other.bottom_),
        big_(other.big_ ? std::make_unique<Rational>(*other.big_) : nullptr) {}
  SmallRational(SmallRational&&) noexcept = default;
  SmallRational& operator=(const SmallRational& other) { return *this = SmallRational(other); }
  SmallRational& operator=(SmallRational&&) noexcept = default;
  ~SmallRational() = default;

  Rational exact() const;

  friend SmallRational operator+(const SmallRational& one, const SmallRational& other) {
    return sum(one, other, 1);
  }
  friend SmallRational operator-(const SmallRational& one, const SmallRational& other) {
    return sum(one, other, -1);
  }
  SmallRational& operator+=(const SmallRational& other) { return *this = *this + other; }

  friend SmallRational operator*(const SmallRational& one, const SmallRational& other) {
    SmallRational product;
    if (one.big_ || other.big_ || __builtin_mul_overflow(one.top_, other.top_, &product.top_) ||
        __builtin_mul_overflow(one.bottom_, other.bottom_, &product.bottom_)) [[unlikely]]
      return in_big(Operation::multiply, one, other);
    return product;
  }
  /// By a number above 0.
  friend SmallRational operator/(const SmallRational& one, const SmallRational& other) {
    if (other.big_ || other.top_ <= 0) return in_big(Operation::divide, one, other);
    return one * SmallRational(other.bottom_, other.top_);
  }
  friend bool operator<=(const SmallRational& one, const SmallRational& other) {
    if (one.big_ || other.big_) [[unlikely]]
      return at_most_in_big(one, other);
    return Wide{one.top_} * other.bottom_ <= Wide{other.top_} * one.bottom_;
  }

  /// Rounded down. The number must be from 0 to below 2^64.
  u64 whole_part() const {
    return big_ ? static_cast<u64>(round_down(*big_)) : static_cast<u64>(top_ / bottom_);
  }

 private:
  __extension__ using Wide = __int128;
  enum class Operation : u8 { add, subtract, multiply, divide };

  SmallRational(i64 top, i64 bottom) : top_(top), bottom_(bottom) {}

  static SmallRational sum(const SmallRational& one, const SmallRational& other, i64 sign) {
    if (!one.big_ && !other.big_) [[likely]] {
      const auto [for_one, for_other] = to_common_bottom(one.bottom_, other.bottom_);
      SmallRational result;
      const Wide top = Wide{one.top_} * for_one + Wide{other.top_} * for_other * sign;
      if (!__builtin_add_overflow(top, 0, &result.top_) &&
          !__builtin_mul_overflow(one.bottom_, for_one, &result.bottom_)) [[likely]]
        return result;
    }
    return in_big(sign > 0 ? Operation::add : Operation::subtract, one, other);
  }

  /// The least factors that make the two equal. Mostly one divides the other, which Euclid finds in a step.
  static std::pair<i64, i64> to_common_bottom(i64 one, i64 other) {
    if (one == 1 || other == 1) return {other, one};
    if (one % other == 0) return {1, one / other};
    i64 divisor = other;
    for (i64 rest = one % other; rest != 0;) rest = std::exchange(divisor, rest) % rest;
    return {other / divisor, one / divisor};
  }

  [[gnu::noinline]] static SmallRational in_big(Operation operation, const SmallRational& one,
                                                const SmallRational& other);
  [[gnu::noinline]] static bool at_most_in_big(const SmallRational& one, const SmallRational& other);

  i64 top_ = 0;
  i64 bottom_ = 1;
  std::unique_ptr<Rational> big_;  ///< If set, it is the value.
};

}  // namespace congest::cover
