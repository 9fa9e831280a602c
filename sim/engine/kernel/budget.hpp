#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/support/types.hpp"

namespace congest {

enum class Policy : u8 { enforce, split, local, stretch };

inline constexpr std::array policy_names{"enforce", "split", "local", "stretch"};
inline const char* name_of(Policy policy) { return policy_names.at(static_cast<std::size_t>(policy)); }

/// The bits allowed per link, direction and round. With neither `bits` nor `log_factor` it is `auto`.
struct Bandwidth {
  u64 bits = 0;
  double log_factor = 0;
  Policy policy = Policy::enforce;

  u64 resolve(u64 nodes, Weight max_weight) const {
    if (bits != 0) return bits;
    // The nudge keeps 0.7 · 10 from rounding down to 6.
    if (log_factor != 0) return std::max<u64>(1, static_cast<u64>(log_factor * ceil_log2(nodes) + 1e-9));
    return std::max(64U, 4 * ceil_log2(std::max(nodes, max_weight + 1)));
  }
};

}  // namespace congest
