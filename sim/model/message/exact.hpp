// Integers and fractions of any size, and message fields for them. Not part of <congest/congest.hpp>,
// since Boost is slow to compile.
#pragma once

#include <boost/multiprecision/gmp.hpp>

#include "sim/model/message/codec.hpp"
#include "sim/model/message/message.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/params.hpp"

namespace congest {

// Without expression templates, so that code written for double also works on these.
using BigInt = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational =
    boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

Rational to_rational(const Decimal& value);
Rational exact_param(const Params& params, std::string_view name);
Rational fraction(const BigInt& top, const BigInt& bottom);
/// Throws ProtocolError if the result would pass 2^28 bits.
Rational power(const Rational& base, u64 exponent);
BigInt round_down(const Rational& value);
BigInt round_up(const Rational& value);
u64 bit_length(const BigInt& value);
double to_double(const Rational& value);
/// The nearest double that is no larger, or no smaller. For bounds, which must stay bounds.
double to_double_down(const Rational& value);
double to_double_up(const Rational& value);
inline double to_double(double value) { return value; }

/// An unsigned integer of a fixed width, however large.
struct Natural {
  using Value = BigInt;
  const char* name;
  u64 bits;

  FieldInfo info() const { return {name, FieldInfo::Type::integer, bits}; }
  void write(BitWriter& out, const BigInt& value) const;
  BigInt read(BitReader& in) const;
};

/// A fraction that is not negative: numerator and denominator, each after its length in Elias's gamma code.
struct Fraction {
  using Value = Rational;
  const char* name;

  FieldInfo info() const { return {name, FieldInfo::Type::fraction, 0}; }
  void write(BitWriter& out, const Rational& value) const;
  Rational read(BitReader& in) const;
};

template <>
struct Codec<BigInt> {
  static void put(Words& out, const BigInt& value);
  static BigInt take(const u64*& in);
  static double as_number(const BigInt& value) { return to_double(Rational(value)); }
};

template <>
struct Codec<Rational> {
  static void put(Words& out, const Rational& value);
  static Rational take(const u64*& in);
  static double as_number(const Rational& value) { return to_double(value); }
};

}  // namespace congest
