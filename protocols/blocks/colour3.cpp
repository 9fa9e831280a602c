#include "protocols/blocks/colour3.hpp"

namespace congest {
namespace {

/// Two steps each get rid of the colours 5, 4 and 3.
constexpr u64 final_steps = 6;

unsigned least_other_than(const BigInt& one, const BigInt& other) {
  unsigned colour = 0;
  while (one == colour || other == colour) ++colour;
  return colour;
}

}  // namespace

Colour3::Colour3(Setup& setup, u64 bits, const char* name) {
  // Colours of b bits become colours below 2b. Those below 6 have three bits too, so 3 is the last width.
  for (bool above_six = bits >= 3; above_six; bits = bits_for(2 * bits - 1)) {
    messages_.push_back(setup.message(name, Natural{"colour", bits}));
    above_six = bits > 3;
  }
  messages_.insert(messages_.end(), final_steps, setup.message(name, Natural{"colour", 3}));
}

void Colour3::advance(u64 step, Colour& own, const std::optional<BigInt>& parent) const {
  if (step + final_steps < steps()) {
    if (parent == own.now) throw ProtocolError("Colour3 needs a proper colouring to start from");
    const unsigned bit = parent ? lsb(own.now ^ *parent) : 0;
    own.now = u64{2} * bit + (bit_test(own.now, bit) ? 1 : 0);
    return;
  }
  const u64 final_step = step + final_steps - steps();
  if (final_step % 2 == 0) {
    own.before_shift = static_cast<u8>(own.now);
    own.now = parent ? *parent : least_other_than(own.now, own.now);
  } else if (own.now == 5 - final_step / 2) {
    own.now = least_other_than(own.before_shift, parent.value_or(own.before_shift));
  }
}

}  // namespace congest
