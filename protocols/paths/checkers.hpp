// The checkers of what spreads from a source. They share no code with the protocols.
#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Exactly the source's component is reached, in its eccentricity or one more round.
Verdict check_flood(const Finished& run, NodeId source, const std::vector<bool>& reached);

/// Each node of the incidence network holds the least node number within `radius` links.
Verdict check_gossip(const Finished& run, u64 radius, const std::vector<NodeId>& least);

/// A node's depth, or `never` outside the tree, and the port to its parent.
using TreePlace = std::pair<u64, Port>;
Verdict check_bfs(const Finished& run, NodeId source, const std::vector<TreePlace>& places);

}  // namespace congest
