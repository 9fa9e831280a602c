#pragma once

#include "sim/model/description.hpp"
#include "sim/model/verdict.hpp"

namespace congest::detail {

/// By the checker of the protocol's problem, which must have one. Under faults that is its check among
/// survivors, or else its usual one on the graph that the crashes have left.
Verdict check_by_problem(const Description& protocol, const Finished& run, const OutputTable& outputs);

}  // namespace congest::detail
