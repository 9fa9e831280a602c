#pragma once

#include <algorithm>
#include <cmath>

#include "sim/model/verdict.hpp"

namespace congest::cover {

/// How a protocol's rounds fall into iterations.
struct Schedule {
  Round set_up = 0;
  Round per_iteration = 1;
  double iteration_bound = 0;  ///< 0 if none is proven.
};

/// Adds `iterations`, and the proven bounds on them and on the rounds.
inline Verdict with_schedule(Verdict verdict, Round rounds, const Schedule& schedule) {
  verdict.add("iterations", ceil_div(rounds - std::min(rounds, schedule.set_up), schedule.per_iteration));
  if (schedule.iteration_bound == 0) return verdict;
  // The nudge keeps a bound that is a whole number from being rounded to the one below.
  const double iterations = std::floor(schedule.iteration_bound * (1 + 1e-14));
  const auto value = [](double count) {
    return count < 1e19 ? Verdict::Value(static_cast<u64>(count)) : count;
  };
  verdict.add("iteration_bound", value(iterations));
  verdict.add("round_bound", value(static_cast<double>(schedule.set_up) +
                                   static_cast<double>(schedule.per_iteration) * iterations));
  return verdict;
}

}  // namespace congest::cover
