// A cover protocol is written once over a type Number: machine numbers for `arithmetic: fast`, and Rational
// for `exact`.
#pragma once

#include <cmath>

#include "sim/engine/adapter/protocol.hpp"
#include "sim/model/message/exact.hpp"

namespace congest::cover {

/// For protocols on bare doubles, which take values this close, relatively, as equal. No fixed tolerance is
/// right on every input, so the built-in ones use guarded.hpp.
inline constexpr double tie = 1e-11;

inline bool at_least(double value, double bound) { return value >= bound * (1 - tie); }
inline bool at_most(double value, double bound) { return value <= bound * (1 + tie); }
inline bool at_least(const Rational& value, const Rational& bound) { return value >= bound; }
inline bool at_most(const Rational& value, const Rational& bound) { return value <= bound; }

template <class Number>
Number as(const Rational& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return to_double(value);
  } else {
    return value;
  }
}

/// By way of a signed integer, which converts in one instruction. Weights and degrees are far below 2^63.
template <class Number>
Number as(std::unsigned_integral auto value) {
  return static_cast<Number>(static_cast<i64>(value));
}

/// value / 2^times
inline double halved(double value, u64 times) {
  if (times < 1023) return value * std::bit_cast<double>((1023 - times) << 52);
  return std::ldexp(value, -static_cast<int>(std::min<u64>(times, 4000)));
}
inline Rational halved(const Rational& value, u64 times) { return value / power(2, times); }

/// A computed multiplier is rounded to 1024ths, and is above 1, so that every platform agrees on it.
inline u64 in_1024ths(double multiplier) {
  return std::max<u64>(1025, static_cast<u64>(std::llround(multiplier * 1024)));
}

inline Param epsilon_param() { return Param::real("epsilon", "0.5", {1e-18, 1}, "the slack in the ratio"); }
inline Param arithmetic_param() {
  return Param::choice("arithmetic", {"fast", "exact"},
                       "machine numbers or rationals; the counts are the same");
}
inline bool wants_exact(const Setup& setup) { return setup.params().text("arithmetic") == "exact"; }

/// ε and what follows from it.
struct Slack {
  Slack(const Setup& setup, u32 max_rank)
      : rank(max_rank),
        epsilon(exact_param(setup.params(), "epsilon")),
        ratio(epsilon + rank),
        beta(epsilon / ratio) {}

  /// The least z with base^z ≤ β.
  u32 levels(const Rational& base) const {
    u32 count = 0;
    for (Rational level = 1; level > beta; level *= base) ++count;
    return count;
  }

  /// β as a Number. Refuses bare doubles where the tolerance for ties would swallow it.
  template <class Number>
  Number beta_as() const {
    if (std::is_same_v<Number, double> && to_double(beta) < 100 * tie)
      throw Unfit("needs arithmetic: exact, since epsilon / f is below 1e-9");
    return as<Number>(beta);
  }

  u32 rank;
  Rational epsilon;
  Rational ratio;  ///< f + ε
  Rational beta;   ///< ε / (f + ε)
};

template <template <class> class P>
std::unique_ptr<Program> program_in_either_arithmetic(Setup& setup) {
  return wants_exact(setup) ? program<P<Rational>>(setup) : program<P<double>>(setup);
}

template <template <class> class P>
ProtocolEntry in_both_arithmetics() {
  return {P<double>::describe(), program_in_either_arithmetic<P>};
}

}  // namespace congest::cover
