#pragma once

#include <span>

#include "sim/engine/mpi/team.hpp"
#include "sim/model/message/exact.hpp"

namespace congest::cover {

/// What a dual in doubles proves, whatever their rounding.
struct DualBound {
  /// One finite value of 0 or more per hyperedge.
  DualBound(const Hypergraph& graph, std::span<const double> dual) : DualBound(graph, dual, Team(graph)) {}
  DualBound(const Hypergraph& graph, std::span<const double> dual, const Team& team);

  std::vector<double> load;  ///< Per vertex. That of a guest is incomplete.
  double sum = 0;
  /// No cover weighs less. It is the sum, less all that the loads exceed the weights by, rounded down.
  Rational proven;
};

/// A lower bound in the user's units, rounded down so that it stays one.
inline double bound_in_user_units(const Instance& instance, const Rational& bound) {
  return to_double_down(bound / power(10, instance.decimals));
}

}  // namespace congest::cover
