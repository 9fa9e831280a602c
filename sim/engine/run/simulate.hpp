#pragma once

#include "sim/engine/kernel/job.hpp"

namespace congest {

/// The round loop, with the hooks that the options call for. The program's nodes must have been created.
Outcome simulate(const Job& job);

}  // namespace congest
