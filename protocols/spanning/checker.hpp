#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Each node's ports in the forest. Both ends of an edge name it, the edges span each component without a
/// cycle, and together they weigh what Kruskal's do.
Verdict check_spanning_forest(const Finished& run, const std::vector<std::vector<Port>>& ports);

}  // namespace congest
