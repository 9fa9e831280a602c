#pragma once

#include "sim/trace/reader.hpp"

namespace congest {

/// The first place where two traces differ, in words, or "" if they agree. It looks at the rounds and nodes
/// that both keep, and stops where either is cut short.
std::string first_difference(TraceReader& one, const std::string& one_name, TraceReader& other,
                             const std::string& other_name);

}  // namespace congest
