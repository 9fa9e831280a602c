// Central yardsticks for covers. These are not protocols: they see the whole instance and take no rounds.
#pragma once

#include <optional>
#include <vector>

#include "sim/graph/hypergraph.hpp"

namespace congest {

/// All amounts are in the hypergraph's integer weights.
struct Optimum {
  u128 greedy = 0;
  std::optional<double> lp;  ///< Empty if the relaxation was not solved in time.
  u128 lower = 0;
  u128 upper = 0;  ///< The weight of the best cover found.

  bool proven() const { return lower == upper; }
};

/// Again and again the vertex of least weight per uncovered hyperedge.
std::vector<bool> greedy_cover(const Hypergraph& graph);

/// Exact, without a solver. Empty past 64 vertices, or where it would take more than a moment.
std::optional<u128> small_optimum(const Hypergraph& graph);

/// Throws InputError if the build lacks COIN-OR Clp and Cbc.
void require_solver();
Optimum find_optimum(const Hypergraph& graph, double seconds);

}  // namespace congest
