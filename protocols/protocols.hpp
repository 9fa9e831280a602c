#pragma once

#include "sim/experiment/scenario/registry.hpp"

namespace congest {

/// All protocols that come with congest.
Registry builtin_protocols();

}  // namespace congest
