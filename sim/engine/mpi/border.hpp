#pragma once

#include "sim/engine/kernel/hook.hpp"

namespace congest::detail {

/// Ends each round of a partitioned run by one exchange between the ranks: of the messages on the links that
/// join them, and of their summaries, so that each has that of all.
std::unique_ptr<Hook> border_hook(const HookContext& context);

}  // namespace congest::detail
