// The invariants of the primal-dual protocols, on what their servers and clients show.
#pragma once

#include <functional>

#include "sim/model/snapshot.hpp"

namespace congest::cover {

/// At each server next to a client that has just run, that value of the uncovered clients sums to at most
/// share(server) of its weight.
void require_live_sum(const NetworkSnapshot& now, const char* invariant, const char* value,
                      const std::function<double(NodeId)>& share);

/// The duals at each server sum to at most its weight.
void require_feasible_dual(const NetworkSnapshot& now);

/// What the paper proves of MWHVC.
struct MwhvcClaims {
  /// `multiplied` is what a client sends when it raises its deal.
  void require(const NetworkSnapshot& now, const Kind& multiplied, const Kind& stuck) const;

  double beta;
  double least_alpha;
  double most_alpha;
  u32 max_degree;
};

}  // namespace congest::cover
