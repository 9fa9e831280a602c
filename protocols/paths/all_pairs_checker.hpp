// Hop distances, worked out centrally.
#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Of a node's distances to the others of its component.
struct HopsSummary {
  u64 eccentricity = 0;
  u64 distance_sum = 0;
};

/// Diameter and radius are the largest and the least eccentricity, whatever the component.
Verdict check_all_pairs(const Finished& run, const std::vector<HopsSummary>& summaries);
/// The same, with the round bound of `apsp`.
Verdict check_pebble_walk(const Finished& run, const std::vector<HopsSummary>& summaries);

/// Of the trees that LeaderElection builds. It is at most the diameter.
u64 tallest_leader_tree(const Finished& run);

}  // namespace congest
