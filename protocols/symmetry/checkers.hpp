// The checkers of leaders, independent sets and colourings. They share no code with the protocols.
#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// All nodes of a component name one leader by its id, which is in it.
Verdict check_leaders(const Finished& run, const std::vector<NodeId>& leader);

Verdict check_maximal_independent_set(const Finished& run, const std::vector<bool>& in_set);

/// Neighbours differ, and all colours are below `allowed`.
Verdict check_colouring(const Finished& run, const std::vector<u32>& colour, u32 allowed);
/// Neighbours differ, and no node's colour is above its degree.
Verdict check_degree_colouring(const Finished& run, const std::vector<u32>& colour);

}  // namespace congest
