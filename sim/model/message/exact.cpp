#include "sim/model/message/exact.hpp"

#include "sim/model/message/tags.hpp"
#include "sim/support/process/gmp_memory.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// In bits. GMP ends the process on numbers that are far larger, and takes minutes on those near this.
constexpr double longest_power = 0x1p28;

// Linking this file is what brings in big numbers, so it is also what makes GMP throw.
[[maybe_unused]] const bool gmp_throws = (make_gmp_throw_bad_alloc(), true);

Words words_of(const BigInt& value) {
  Words words(ceil_div(bit_length(value), 64));
  mpz_export(words.data(), nullptr, -1, sizeof(u64), 0, 0, value.backend().data());
  return words;
}

BigInt from_words(const u64* words, std::size_t count) {
  BigInt value;
  mpz_import(value.backend().data(), count, -1, sizeof(u64), 0, 0, words);
  return value;
}

std::string brief(const BigInt& value) {
  const std::string digits = value.str();
  return digits.size() <= 44 ? digits : digits.substr(0, 12) + "...";
}

u32 next_piece(u64 bits, u64 done) { return static_cast<u32>(std::min<u64>(64, bits - done)); }

void write_with_length(BitWriter& out, const char* name, const BigInt& value) {
  const u64 length = bit_length(value);
  detail::put_length(out, length);
  Natural{name, length}.write(out, value);
}

BigInt read_with_length(BitReader& in, const char* name) {
  u32 extra = 0;
  while (extra < 63 && in.take(1) == 0) ++extra;
  return Natural{name, (u64{1} << extra | in.take(extra)) - 1}.read(in);
}

}  // namespace

Rational to_rational(const Decimal& value) {
  const Rational digits(BigInt(scaled_text(value.digits, 0)));
  const Rational scale = power(10, static_cast<u64>(std::abs(value.exponent)));
  const Rational size = value.exponent < 0 ? digits / scale : digits * scale;
  return value.negative ? -size : size;
}

Rational exact_param(const Params& params, std::string_view name) {
  const auto quotient = Quotient::parse(params.text(name));
  return quotient ? Rational(params.text(name)) : to_rational(params.decimal(name));
}

Rational fraction(const BigInt& top, const BigInt& bottom) { return Rational(top) / Rational(bottom); }

Rational power(const Rational& base, u64 exponent) {
  const u64 bits = std::max(mpz_sizeinbase(mpq_numref(base.backend().data()), 2),
                            mpz_sizeinbase(mpq_denref(base.backend().data()), 2));
  if (const double needed = static_cast<double>(bits - 1) * static_cast<double>(exponent);
      needed > longest_power)
    throw ProtocolError(cat("exact arithmetic needs a number of ", short_number(needed, 2),
                            " bits here, past the limit of 2^28"));
  Rational result;
  mpz_pow_ui(mpq_numref(result.backend().data()), mpq_numref(base.backend().data()), exponent);
  mpz_pow_ui(mpq_denref(result.backend().data()), mpq_denref(base.backend().data()), exponent);
  return result;
}

BigInt round_down(const Rational& value) {
  BigInt result;
  mpz_fdiv_q(result.backend().data(), mpq_numref(value.backend().data()), mpq_denref(value.backend().data()));
  return result;
}

BigInt round_up(const Rational& value) { return -round_down(-value); }

u64 bit_length(const BigInt& value) { return value == 0 ? 0 : mpz_sizeinbase(value.backend().data(), 2); }

double to_double(const Rational& value) {
  // GMP truncates, which would print 1/10 as 0.09999999999999999. Adding what it cut off rounds instead.
  const double truncated = mpq_get_d(value.backend().data());
  if (!std::isfinite(truncated)) return truncated;
  Rational exact;
  mpq_set_d(exact.backend().data(), truncated);
  return truncated + mpq_get_d((value - exact).backend().data());
}

double to_double_down(const Rational& value) {
  const double nearest = to_double(value);
  return std::isfinite(nearest) && Rational(nearest) > value ? std::nextafter(nearest, -HUGE_VAL) : nearest;
}

double to_double_up(const Rational& value) { return 0 - to_double_down(-value); }

void Natural::write(BitWriter& out, const BigInt& value) const {
  if (value < 0) detail::fail_negative(name, brief(value));
  if (bit_length(value) > bits) detail::fail_too_wide(name, bit_length(value), bits, brief(value));
  const Words words = words_of(value);
  for (u64 done = 0; done < bits; done += 64)
    out.put(done / 64 < words.size() ? words[done / 64] : 0, next_piece(bits, done));
}

BigInt Natural::read(BitReader& in) const {
  Words words;
  for (u64 done = 0; done < bits; done += 64) words.push_back(in.take(next_piece(bits, done)));
  return from_words(words.data(), words.size());
}

void Fraction::write(BitWriter& out, const Rational& value) const {
  if (value < 0) detail::fail_negative(name, cat(brief(numerator(value)), '/', brief(denominator(value))));
  write_with_length(out, name, numerator(value));
  write_with_length(out, name, denominator(value));
}

Rational Fraction::read(BitReader& in) const {
  const BigInt top = read_with_length(in, name);
  const BigInt bottom = read_with_length(in, name);
  if (bottom == 0) throw ProtocolError(cat("the field '", name, "' has the denominator 0"));
  return fraction(top, bottom);
}

void Codec<BigInt>::put(Words& out, const BigInt& value) {
  out.push_back(value < 0 ? 1 : 0);
  Codec<Words>::put(out, words_of(value));
}

BigInt Codec<BigInt>::take(const u64*& in) {
  const bool negative = *in++ != 0;
  const Words words = Codec<Words>::take(in);
  const BigInt size = from_words(words.data(), words.size());
  return negative ? -size : size;
}

void Codec<Rational>::put(Words& out, const Rational& value) {
  Codec<BigInt>::put(out, numerator(value));
  Codec<BigInt>::put(out, denominator(value));
}

Rational Codec<Rational>::take(const u64*& in) {
  const BigInt top = Codec<BigInt>::take(in);
  return fraction(top, Codec<BigInt>::take(in));
}

}  // namespace congest
