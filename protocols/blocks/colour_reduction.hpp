// The arithmetic of Cole and Vishkin's reduction to three colours, for numbers of any type.
#pragma once

#include <optional>
#include <vector>

#include "sim/support/errors.hpp"
#include "sim/support/types.hpp"

namespace congest::detail {

/// Two steps each get rid of the colours 5, 4 and 3.
inline constexpr u64 final_colour_steps = 6;

/// The bits of a colour in each step, from those of the first.
inline std::vector<u64> colour_widths(u64 bits) {
  std::vector<u64> widths;
  // Colours of b bits become colours below 2b. Those below 6 have three bits too, so 3 is the last width.
  for (bool above_six = bits >= 3; above_six; bits = bits_for(2 * bits - 1)) {
    widths.push_back(bits);
    above_six = bits > 3;
  }
  widths.insert(widths.end(), final_colour_steps, 3);
  return widths;
}

/// One step, with that many left including it. A root has no parent's colour.
template <class Number>
void reduce_colour(u64 steps_left, Number& own, u8& before_shift, const std::optional<Number>& parent) {
  const auto least_other_than = [](const Number& one, const Number& other) {
    unsigned colour = 0;
    while (one == colour || other == colour) ++colour;
    return Number(colour);
  };
  if (steps_left > final_colour_steps) {
    if (parent == own) throw ProtocolError("Colour3 needs a proper colouring to start from");
    if constexpr (std::is_integral_v<Number>) {
      const u32 bit = parent ? lowest_bit(own ^ *parent) : 0;
      own = u64{2} * bit + (own >> bit & 1);
    } else {
      const unsigned bit = parent ? lsb(own ^ *parent) : 0;
      own = u64{2} * bit + (bit_test(own, bit) ? 1 : 0);
    }
  } else if (steps_left % 2 == 0) {
    before_shift = static_cast<u8>(own);
    own = parent ? *parent : least_other_than(own, own);
  } else if (own == 3 + steps_left / 2) {
    own = least_other_than(before_shift, parent.value_or(before_shift));
  }
}

}  // namespace congest::detail
