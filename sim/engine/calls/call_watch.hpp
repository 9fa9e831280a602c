#pragma once

#include "sim/engine/kernel/hook.hpp"

namespace congest::detail {

/// Finds the wrong uses of subroutines that no node can see by itself, and fails the run with their reason.
std::unique_ptr<Hook> call_watch_hook(const HookContext& context);

}  // namespace congest::detail
