#pragma once

#include "sim/experiment/scenario/registry.hpp"
#include "sim/support/json.hpp"

namespace congest::present {

/// The protocols, problems, generators, rules for weights and formats, with their parameters.
Json catalogue(const Registry& registry);

}  // namespace congest::present
