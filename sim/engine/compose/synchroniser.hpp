// Runs any protocol on a network that delays or loses messages, with the outputs of its plain run.
#pragma once

#include "sim/engine/kernel/hook.hpp"

namespace congest::detail {

/// The plan gets the kinds that cross the links. Throws Unfit if they are too many, or the budget too small.
std::unique_ptr<Program> with_synchroniser(std::unique_ptr<Program> program, Plan& plan,
                                           const NetworkFaults& faults);

/// Counts what the protocol itself does, and ends the run when it has nothing pending.
std::unique_ptr<Hook> synchroniser_hook(const HookContext& context);

/// From this many rounds on, a run under the synchroniser is announced as a long one.
inline constexpr double many_pulses = 1e5;

}  // namespace congest::detail
