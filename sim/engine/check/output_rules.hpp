#pragma once

#include "sim/model/verdict.hpp"

namespace congest::detail {

/// Why some survivor's output has the wrong type or range for a checked column. Empty if all fit.
std::string first_misfit(const std::vector<OutputColumn>& declared, const Finished& run,
                         const OutputTable& outputs);

}  // namespace congest::detail
