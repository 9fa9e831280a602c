#pragma once

#include <cmath>

#include "sim/model/message/exact.hpp"
#include "sim/model/setup.hpp"
#include "sim/support/text.hpp"

namespace congest::cover {

/// (Δ!)^divisions: scaled by this, Åstrand and Suomela's amounts stay whole. Refuses before computing it if
/// a message of `amounts_per_message` such amounts, or one on every link, would be too large.
inline BigInt factorial_scale(Setup& setup, double divisions, double amounts_per_message) {
  constexpr double longest_message = 1 << 21;
  constexpr double most_in_all = 0x1p33;
  double factorial_bits = 0;
  for (u32 factor = 2; factor <= setup.max_degree(); ++factor) factorial_bits += std::log2(factor);
  const double bits = (divisions * factorial_bits + bits_for(setup.max_weight())) * amounts_per_message;
  if (bits > longest_message || bits * static_cast<double>(setup.links()) > most_in_all)
    throw Unfit(cat("needs numbers of ", short_number(bits, 2), " bits on ", counted(setup.links(), "link"),
                    ", too large to compute (the limits are 2^21 bits each and 2^33 in all)"));
  BigInt factorial = 1;
  for (u32 factor = 2; factor <= setup.max_degree(); ++factor) factorial *= factor;
  return pow(factorial, static_cast<unsigned>(divisions));
}

}  // namespace congest::cover
