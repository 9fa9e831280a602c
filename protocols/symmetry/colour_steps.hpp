// What one node does in a step of each phase of `linial`. Colours count from 0.
#pragma once

#include <algorithm>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::symmetry {

/// A colour as a polynomial over the integers modulo a prime, with its digits as coefficients. Two of them
/// agree at no more points than their degree, so with prime > Δ · degree, Δ others cannot cover all points of
/// one.
struct CoverFreeFamily {
  u64 prime;

  u64 value_at(u64 colour, u64 point) const {
    return colour == 0 ? 0 : (colour % prime + point * value_at(colour / prime, point)) % prime;
  }
  /// The first point of its own polynomial that no neighbour's has, as a colour below prime².
  u64 reduced(u64 colour, const std::vector<u64>& neighbours) const {
    u64 point = 0;
    const auto meets = [&](u64 other) { return value_at(other, point) == value_at(colour, point); };
    while (point + 1 < prime && std::ranges::any_of(neighbours, meets)) ++point;
    return point * prime + value_at(colour, point);
  }
};

/// A colour below prime² is a clock, with its first digit as the speed and its second as the hand. It stops
/// once no neighbour's hand is where its own is.
inline u64 tick(u64 colour, const std::vector<u64>& neighbours, u64 prime) {
  const u64 speed = colour / prime;
  const u64 hand = colour % prime;
  const bool conflicts = std::ranges::any_of(neighbours, [&](u64 other) { return other % prime == hand; });
  return conflicts ? speed * prime + (hand + speed) % prime : hand;
}

/// A colour above all its neighbours' becomes the least that none of them has.
inline u64 reduce_greedily(u64 colour, std::vector<u64> neighbours) {
  std::ranges::sort(neighbours);
  if (!neighbours.empty() && neighbours.back() > colour) return colour;
  u64 free = 0;
  for (const u64 taken : neighbours) free += taken == free ? 1 : 0;
  return free;
}

}  // namespace congest::symmetry
