// What a task asks of any protocol, whatever that declares.
#pragma once

#include "sim/engine/kernel/job.hpp"

namespace congest::detail {

/// The protocol as one for that problem, whose checker alone judges it. Null if it is so already, or the name
/// is empty. Throws InputError if there is no such checker.
std::unique_ptr<const ProtocolEntry> held_to(const ProtocolEntry& protocol, const std::string& problem);

/// Throws Unfit if the protocol declares a fact that the options do not allow, or the plan has read one.
void require_allowed_facts(const Description& protocol, const Plan& plan, const RunOptions& options);

}  // namespace congest::detail
