#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest::detail {

/// Gives a program its queues, and cuts the strings that arrive into the messages that they hold. The plan's
/// last kind is the bundle.
std::unique_ptr<Program> with_shared_links(std::unique_ptr<Program> program, const Plan& plan);

}  // namespace congest::detail
