#pragma once

#include "sim/engine/kernel/hook.hpp"

namespace congest::detail {

/// Plays rounds until no node is due, or the run fails. The program's nodes must have been created.
Outcome play_rounds(const Job& job, MakeHooks make_hooks);

}  // namespace congest::detail
