// The one check of whether a protocol and a run's features go together. Every run passes it before round 1.
#pragma once

#include "sim/engine/kernel/job.hpp"
#include "sim/model/node_input.hpp"

namespace congest::detail {

/// Throws Unfit or InputError for what cannot work. Returns a warning for each thing that may not.
std::vector<std::string> check_compatibility(const ProtocolEntry& protocol, const Instance& instance,
                                             const RunOptions& options);
/// Those warnings alone, which need no instance.
std::vector<std::string> cautions_for(const ProtocolEntry& protocol, const RunOptions& options);
/// An input with a default may be absent, which would hide a column whose name is mistyped.
std::vector<std::string> cautions_about_inputs(const std::vector<InputRequest>& requests,
                                               const InputTable& given);

/// What keeps such a run from doing with a part of the instance on each rank, or "" if nothing does.
std::string what_needs_whole_instance(const Description& protocol, const RunOptions& options);

}  // namespace congest::detail
