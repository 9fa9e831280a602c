// The checkers of matchings. A node gives the port to its mate, or no_port.
#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Mates name each other, and no edge has two free ends.
Verdict check_maximal_matching(const Finished& run, const std::vector<Port>& mates);
/// Mates name each other. Gives the weight.
Verdict check_weighted_matching(const Finished& run, const std::vector<Port>& mates);
/// Besides, each edge meets one of the matching that is at least as heavy. That proves half the optimum.
Verdict check_dominant_matching(const Finished& run, const std::vector<Port>& mates);

}  // namespace congest
