#pragma once

#include <array>
#include <string>

#include "sim/support/text.hpp"

namespace congest::present {

/// Okabe and Ito's colours, which the colour-blind tell apart, and more for long lists.
inline constexpr std::array<u32, 12> palette{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9,
                                             0x6a3d9a, 0x444444, 0xa6761d, 0xe7298a, 0x66a61e, 0x17becf};

/// As "#rrggbb".
inline std::string colour_text(u32 colour) {
  const std::string digits = hex(colour | u64{1} << 24);
  return '#' + digits.substr(digits.size() - 6);
}

}  // namespace congest::present
