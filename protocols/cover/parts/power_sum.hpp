#pragma once

#include <map>

#include "sim/model/message/exact.hpp"

namespace congest::cover {

/// Whether Σ count · base^exponent is at least the target, exactly. `counts` is by exponent, and base ≥ 1.
/// It works with as many digits as the answer needs, so an exponent may be far too large for a Rational.
bool power_sum_reaches(const Rational& base, const std::map<u64, u64>& counts, const Rational& target);
/// The same for counts that are fractions of 0 or more.
bool fractional_power_sum_reaches(const Rational& base, const std::map<u64, Rational>& counts,
                                  const Rational& target);

}  // namespace congest::cover
