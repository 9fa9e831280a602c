// The checkers of what spreads from a source. They share no code with the protocols. In a directed graph
// they follow the arcs.
#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Exactly the source's component is reached. A `source` is a position in the input.
Verdict check_reach(const Finished& run, NodeId source, const std::vector<bool>& reached);
/// What is said of a node that should not have been.
const char* beyond_reach(const Finished& run);
/// As check_reach, and in its eccentricity or one more round.
Verdict check_flood(const Finished& run, NodeId source, const std::vector<bool>& reached);

/// Each node of the incidence network holds the least id within `radius` links.
Verdict check_gossip(const Finished& run, u64 radius, const std::vector<NodeId>& least);

/// Each node of the incidence network has its id, plus all that the workload `exchange` brings it.
Verdict check_exchange(const Finished& run, u64 rounds, const std::vector<u64>& sums);

/// A node's depth, or `never` outside the tree, and the port to its parent.
using TreePlace = std::pair<u64, Port>;
Verdict check_bfs(const Finished& run, NodeId source, const std::vector<TreePlace>& places);

/// Each node's distance by the edge weights, or `never`. If there are `parents`, as ports, they form a tree
/// of shortest paths.
Verdict check_shortest_paths(const Finished& run, NodeId source, const std::vector<u64>& distance,
                             const std::vector<Port>& parents = {});

Verdict check_reach_among_survivors(const Finished& run, NodeId source, const std::vector<bool>& reached);
Verdict check_gossip_among_survivors(const Finished& run, u64 radius, const std::vector<NodeId>& least);

}  // namespace congest
