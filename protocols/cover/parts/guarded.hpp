// Doubles that decide every test as rationals would.
//
// All amounts are sums and products of numbers that are not negative, so one that has been rounded k times
// is off by at most about k·2^-53 of itself. A test whose sides are further apart than that is safe. For the
// others each double has a shadow. At first that is a Residue, which is cheap and tells a true tie. If it is
// none, the run starts over with Rational shadows. The doubles are the same in both attempts.
#pragma once

#include "protocols/cover/parts/arithmetic.hpp"
#include "protocols/cover/parts/residue.hpp"

namespace congest::cover {

inline double divided(double value, u64 divisor) { return value / as<double>(divisor); }
inline Rational divided(const Rational& value, u64 divisor) { return value / divisor; }

template <class Shadow>
struct Guarded {
  Guarded() = default;
  Guarded(double rounded, Shadow exact) : value(rounded), shadow(std::move(exact)) {}
  /// Not negative.
  Guarded(std::integral auto whole) : value(static_cast<double>(whole)), shadow(static_cast<u64>(whole)) {}
  Guarded(const Rational& exact) : value(congest::to_double(exact)), shadow(exact) {}

  friend Guarded operator+(const Guarded& one, const Guarded& other) {
    return {one.value + other.value, one.shadow + other.shadow};
  }
  friend Guarded operator*(const Guarded& one, const Guarded& other) {
    return {one.value * other.value, one.shadow * other.shadow};
  }
  /// Takes off at most half, or the bound on the error would not hold.
  friend Guarded operator-(const Guarded& one, const Guarded& other) {
    return {one.value - other.value, one.shadow - other.shadow};
  }
  Guarded& operator+=(const Guarded& other) { return *this = *this + other; }
  Guarded& operator*=(const Guarded& other) { return *this = *this * other; }
  friend Guarded divided(const Guarded& number, u64 divisor) {
    return {divided(number.value, divisor), divided(number.shadow, divisor)};
  }
  friend Guarded halved(const Guarded& number, u64 times) {
    return {halved(number.value, times), halved(number.shadow, times)};
  }
  friend double to_double(const Guarded& number) { return number.value; }

  double value;
  Shadow shadow;
};

/// What stands for Number where no test depends on it.
template <class Number>
using Plain = std::conditional_t<std::is_same_v<Number, Rational>, Rational, double>;

/// The number itself, or without its shadow.
template <class Wanted, class Number>
const Wanted& part(const Number& number) {
  if constexpr (std::is_same_v<Wanted, Number>) {
    return number;
  } else {
    return number.value;
  }
}

/// The relative error after so many roundings, and as much again for safety.
inline double error_after(u64 roundings) { return as<double>(roundings) * 0x1p-52; }

/// Whether rounding could have swapped the two. `roundings` is at least the sum of those behind each, and
/// the rounded amounts were at most `scale` times the bound.
inline bool too_close(double value, double bound, u64 roundings, double scale = 1) {
  return std::abs(value - bound) <= bound * error_after(roundings) * scale;
}
inline bool too_close(const Rational& /*value*/, const Rational& /*bound*/, u64 /*roundings*/,
                      double /*scale*/ = 1) {
  return false;
}

inline bool at_least(Residue value, Residue bound) {
  if (value == bound) return true;
  throw StartOver("a test is too close to call in doubles, so the run is redone in rationals");
}

template <class Shadow>
bool at_least(const Guarded<Shadow>& value, const Guarded<Shadow>& bound, u64 roundings) {
  if (too_close(value.value, bound.value, roundings)) [[unlikely]]
    return at_least(value.shadow, bound.shadow);
  return value.value >= bound.value;
}
inline bool at_least(const Rational& value, const Rational& bound, u64 /*roundings*/) {
  return value >= bound;
}

template <class Number>
bool at_most(const Number& value, const Number& bound, u64 roundings) {
  return at_least(bound, value, roundings);
}

/// Not if the prime divides a parameter or f + ε: all multiples of that would seem to be tied.
inline bool residues_can_serve(Setup& setup) {
  for (const auto& [name, text] : setup.params().values()) {
    if (!parse_decimal_or_quotient(text)) continue;
    const Rational value = exact_param(setup.params(), name);
    if (numerator(value) % Residue::prime == 0 || denominator(value) % Residue::prime == 0) return false;
  }
  return numerator(Slack(setup, setup.rank()).ratio) % Residue::prime != 0;
}

/// The protocol on the numbers that `arithmetic` and the attempt call for.
template <template <class> class P>
std::unique_ptr<Program> guarded_program(Setup& setup) {
  if (wants_exact(setup)) return program<P<Rational>>(setup);
  if (setup.is_second_attempt() || !residues_can_serve(setup)) return program<P<Guarded<Rational>>>(setup);
  return program<P<Guarded<Residue>>>(setup);
}

}  // namespace congest::cover
