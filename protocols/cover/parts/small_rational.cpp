#include "protocols/cover/parts/small_rational.hpp"

#include <numeric>

namespace congest::cover {

SmallRational::SmallRational(const Rational& value) {
  const auto* const exact = value.backend().data();
  if (mpz_fits_slong_p(mpq_numref(exact)) != 0 && mpz_fits_slong_p(mpq_denref(exact)) != 0) {
    top_ = mpz_get_si(mpq_numref(exact));
    bottom_ = mpz_get_si(mpq_denref(exact));
  } else {
    big_ = std::make_unique<Rational>(value);
  }
}

Rational SmallRational::exact() const {
  if (big_) return *big_;
  Rational value;
  const auto bottom = static_cast<u64>(bottom_);
  const u64 common = top_ == 0 ? bottom : std::gcd(unsigned_magnitude(top_) % bottom, bottom);
  mpq_set_si(value.backend().data(), top_ / static_cast<i64>(common), bottom / common);
  return value;
}

SmallRational SmallRational::in_big(Operation operation, const SmallRational& one,
                                    const SmallRational& other) {
  const Rational left = one.exact();
  const Rational right = other.exact();
  switch (operation) {
    case Operation::add: return SmallRational(left + right);
    case Operation::subtract: return SmallRational(left - right);
    case Operation::multiply: return SmallRational(left * right);
    default: return SmallRational(left / right);
  }
}

bool SmallRational::at_most_in_big(const SmallRational& one, const SmallRational& other) {
  return one.exact() <= other.exact();
}

}  // namespace congest::cover
