#pragma once

#include <bit>
#include <cstdint>
#include <limits>

namespace congest {

using u8 = std::uint8_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;
__extension__ using u128 = unsigned __int128;

using NodeId = u32;
using Port = u32;
using Round = u64;
using Weight = u64;

inline constexpr Round never = std::numeric_limits<Round>::max();
inline constexpr Port no_port = std::numeric_limits<Port>::max();

/// The width of a field that holds 0..largest, written ‖largest‖ in the docs.
constexpr u32 bits_for(u64 largest) { return static_cast<u32>(64 - std::countl_zero(largest)); }

constexpr u32 ceil_log2(u64 value) { return value <= 1 ? 0 : bits_for(value - 1); }

constexpr u64 ceil_div(u64 value, u64 divisor) { return value / divisor + (value % divisor != 0 ? 1 : 0); }

constexpr u32 lowest_bit(u64 mask) { return static_cast<u32>(std::countr_zero(mask)); }

template <class Visit>
constexpr void for_each_bit(u64 mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(lowest_bit(mask));
}

}  // namespace congest
