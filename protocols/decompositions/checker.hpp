#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Each node names a centre by its id, and a parent in the same cluster, and the parents lead to that centre.
Verdict check_decomposition(const Finished& run, const std::vector<NodeId>& centre,
                            const std::vector<Port>& parent);

}  // namespace congest
