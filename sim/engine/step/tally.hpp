#pragma once

#include <algorithm>

#include "sim/support/types.hpp"

namespace congest {

struct Tally {
  u64 messages = 0;
  u64 bits = 0;
  u64 longest = 0;

  void add(const Tally& other) {
    messages += other.messages;
    bits += other.bits;
    longest = std::max(longest, other.longest);
  }
  bool operator==(const Tally&) const = default;
};

}  // namespace congest
