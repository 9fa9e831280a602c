#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest {

/// One protocol after another, in one run. The second is a program; its `setup.input(name)` gives a node's
/// own output of the first, and its name, problem and verdict are those of the whole. A value for a parameter
/// that both have goes to both; without one, each has its own default.
///
/// There is no barrier. In the round after it halts, a node tells its neighbours so, by a string of bits
/// that the first protocol never sends, and in the next it starts the program. Neighbours thus start in
/// different rounds, and mail that comes before the start is in the first inbox.
ProtocolEntry followed_by(const ProtocolEntry& first, const ProtocolEntry& second);

}  // namespace congest
