// The checkers of the classic problems. They share no code with the protocols.
#pragma once

#include "sim/engine/verdict.hpp"

namespace congest {

/// Exactly the source's component is reached, in its eccentricity or one more round.
Verdict check_flood(const Finished& run, NodeId source, const std::vector<bool>& reached);

/// Each node of the incidence network holds the least node number within `radius` links.
Verdict check_gossip(const Finished& run, u64 radius, const std::vector<NodeId>& least);

/// A node's depth, or `never` outside the tree, and the port to its parent.
using TreePlace = std::pair<u64, Port>;
Verdict check_bfs(const Finished& run, NodeId source, const std::vector<TreePlace>& places);

/// All nodes of a component name one leader, which is in it.
Verdict check_leaders(const Finished& run, const std::vector<NodeId>& leader);

Verdict check_maximal_independent_set(const Finished& run, const std::vector<bool>& in_set);

/// Neighbours differ, and all colours are below `allowed`.
Verdict check_colouring(const Finished& run, const std::vector<u32>& colour, u32 allowed);

}  // namespace congest
