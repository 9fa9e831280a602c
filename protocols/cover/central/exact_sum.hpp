#pragma once

#include <memory>
#include <numeric>

#include "sim/model/message/exact.hpp"

namespace congest::cover {

/// A sum of rationals. It stays in machine words for as long as they hold it, which spares most calls to GMP.
class ExactSum {
 public:
  void add(const Rational& value) {
    const auto* const exact = value.backend().data();
    if (mpq_sgn(exact) == 0) return;
    const bool is_small =
        mpq_sgn(exact) > 0 && mpz_size(mpq_numref(exact)) == 1 && mpz_size(mpq_denref(exact)) == 1;
    if (is_small && add_small(mpz_getlimbn(mpq_numref(exact), 0), mpz_getlimbn(mpq_denref(exact), 0))) return;
    if (!rest_) rest_ = std::make_unique<Rational>();
    *rest_ += value;
  }

  Rational value() const {
    Rational sum;
    const u64 common = std::gcd(top_, bottom_);
    mpq_set_ui(sum.backend().data(), top_ / common, bottom_ / common);
    if (rest_) sum += *rest_;
    return sum;
  }

 private:
  /// Changes nothing if the sum would not fit.
  bool add_small(u64 top, u64 bottom) {
    const u64 common = bottom == bottom_ ? bottom : std::gcd(bottom, bottom_ % bottom);
    const u128 new_bottom = u128{bottom_} * (bottom / common);
    const u128 old_part = u128{top_} * (bottom / common);
    const u128 new_part = u128{top} * (bottom_ / common);
    if ((new_bottom | old_part | new_part | (old_part + new_part)) >> 64 != 0) return false;
    top_ = static_cast<u64>(old_part + new_part);
    bottom_ = static_cast<u64>(new_bottom);
    return true;
  }

  u64 top_ = 0;
  u64 bottom_ = 1;
  std::unique_ptr<Rational> rest_;
};

}  // namespace congest::cover
