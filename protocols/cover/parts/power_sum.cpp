#include "protocols/cover/parts/power_sum.hpp"

namespace congest::cover {
namespace {

/// The sum times 2^precision. Every step is cut off and then raised by `nudge`, so 0 gives a lower bound
/// and 1 an upper one.
Rational bound_on_sum(const Rational& base, const std::map<u64, Rational>& counts, u64 precision, int nudge) {
  const auto times = [&](const BigInt& one, const BigInt& other) {
    return (one * other >> precision) + nudge;
  };
  const BigInt first = (numerator(base) << precision) / denominator(base) + nudge;
  Rational sum;
  for (const auto& [exponent, count] : counts) {
    BigInt term = BigInt(1) << precision;
    for (u32 bit = bits_for(exponent); bit-- > 0;) {
      term = times(term, term);
      if ((exponent >> bit & 1) != 0) term = times(term, first);
    }
    sum += count * term;
  }
  return sum;
}

}  // namespace

bool power_sum_reaches(const Rational& base, const std::map<u64, u64>& counts, const Rational& target) {
  return fractional_power_sum_reaches(base, std::map<u64, Rational>(counts.begin(), counts.end()), target);
}

bool fractional_power_sum_reaches(const Rational& base, const std::map<u64, Rational>& counts,
                                  const Rational& target) {
  const u128 exact_bits = u128{counts.empty() ? 0 : counts.rbegin()->first} * bit_length(numerator(base));
  for (u64 precision = 256; precision < exact_bits; precision *= 2) {
    const Rational scaled = target * power(2, precision);
    if (bound_on_sum(base, counts, precision, 0) >= scaled) return true;
    if (bound_on_sum(base, counts, precision, 1) < scaled) return false;
  }
  Rational sum;
  for (const auto& [exponent, count] : counts) sum += power(base, exponent) * count;
  return sum >= target;
}

}  // namespace congest::cover
