// All that a protocol and its main need. Boost graphs, big numbers and the cover checker have headers of
// their own beside this one, since they are slow to compile.
#pragma once

#include "protocols/paths/checkers.hpp"
#include "protocols/protocols.hpp"
#include "protocols/symmetry/checkers.hpp"
#include "sim/engine/adapter/protocol.hpp"
#include "sim/engine/compose/sequence.hpp"
#include "sim/engine/run/run.hpp"
#include "sim/graph/formats/formats.hpp"
#include "sim/graph/generators/generators.hpp"
#include "sim/model/problem.hpp"
#include "tools/cli/command_line.hpp"

namespace congest {

/// The whole command line, with the given protocols beside the built-in ones.
template <class... Protocols>
int command_line(int argc, const char* const* argv) {
  return run_command_line(argc, argv, [](Registry& registry) { (registry.add(protocol<Protocols>()), ...); });
}

}  // namespace congest
