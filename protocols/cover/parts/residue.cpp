#include "protocols/cover/parts/residue.hpp"

namespace congest::cover {
namespace {

Residue remainder_of(const BigInt& whole) {
  return Residue(mpz_fdiv_ui(whole.backend().data(), Residue::prime));
}

Residue raised(Residue base, u64 exponent) {
  Residue result(1);
  for (; exponent != 0; exponent /= 2, base = base * base)
    if (exponent % 2 == 1) result = result * base;
  return result;
}

/// 1/d is this times 1/(prime mod d).
Residue step_to_remainder(u64 divisor) { return Residue(Residue::prime - Residue::prime / divisor); }

constexpr Residue half(Residue::prime / 2 + 1);

}  // namespace

const std::array<Residue, 1 << 14> Residue::inverses = [] {
  std::array<Residue, 1 << 14> table{Residue(0), Residue(1)};
  for (u64 divisor = 2; divisor < table.size(); ++divisor)
    table[divisor] = step_to_remainder(divisor) * table[prime % divisor];
  return table;
}();

const std::array<Residue, 256> Residue::halves = [] {
  std::array<Residue, 256> table{Residue(1)};
  for (std::size_t times = 1; times < table.size(); ++times) table[times] = table[times - 1] * half;
  return table;
}();

Residue::Residue(const Rational& value)
    : Residue(remainder_of(numerator(value)) * raised(remainder_of(denominator(value)), prime - 2)) {}

Residue Residue::inverse_of_large(u64 divisor) {
  return divided(step_to_remainder(divisor), prime % divisor);
}

Residue Residue::many_halves(u64 times) { return raised(half, times); }

}  // namespace congest::cover
