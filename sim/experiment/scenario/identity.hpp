// Telling whether two results came from the same code and input.
#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest {

/// The record's `program`: "built-in", or a hash of the executable and of the library that holds the
/// protocol.
std::string program_identity(const ProtocolEntry& protocol);

u64 instance_digest(const Instance& instance, bool with_edge_inputs = true);

/// What a rank has, as an error would name it, and its digest.
using Possessions = std::vector<std::pair<std::string, u64>>;
/// All ranks call this together, and all throw InputError if any two differ.
void require_same_on_all_ranks(Ranks& ranks, const Possessions& own);

}  // namespace congest
