// From a program's collected outputs to its verdict.
#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest::detail {

/// With the names that the protocol and its problem give the columns, and nothing made of their units yet.
OutputTable named_outputs(const Description& protocol, const ProgramResults& program);
OutputTable outputs_of(const Description& protocol, const ProgramResults& program, const Finished& run);

/// By the protocol's checker and its problem's, and the round bound that this states. The table may be null.
Verdict judge(const Description& protocol, const ProgramResults& program, const Finished& run,
              const OutputTable* outputs, bool trusts_own_check = true);

}  // namespace congest::detail
