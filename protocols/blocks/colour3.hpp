#pragma once

#include <optional>

#include "sim/model/message/exact.hpp"
#include "sim/model/setup.hpp"

namespace congest {

/// Cole and Vishkin's reduction of a proper colouring of a rooted forest or ring to the colours 0, 1, 2.
/// In each step parents send their colour to their children; how it gets there is up to the protocol.
class Colour3 {
 public:
  struct Colour {
    BigInt now;
    u8 before_shift = 0;
  };

  /// For first colours of the given width. Declares one kind of message per step.
  Colour3(Setup& setup, u64 bits, const char* name = "COLOUR");

  /// log* of the number of colours, plus a constant.
  u64 steps() const { return messages_.size(); }
  const Message<Natural>& message(u64 step) const { return messages_[step]; }
  /// A root has no parent's colour.
  void advance(u64 step, Colour& own, const std::optional<BigInt>& parent) const;

 private:
  std::vector<Message<Natural>> messages_;
};

}  // namespace congest
