// The search for an instance on which a count is as large as it can be.
#pragma once

#include "sim/adversary/mutation.hpp"
#include "sim/adversary/score.hpp"

namespace congest::adversary {

struct WorstResult {
  Case best{};
  double value = 0;
  std::vector<double> of_random{};  ///< Sorted.
  std::optional<double> of_start{};
  u64 tries = 0;
  u64 failed = 0;  ///< Tries whose run failed, or that the protocol did not take.
};

struct WorstSearch {
  /// Throws Unfit if no run succeeds.
  WorstResult run() const;

  Goal goal;
  Bounds bounds;
  Effort effort;
  Case blank;  ///< The vertices without edges, with the seed, ids, ports and source.
  std::optional<Case> start{};
  /// Called with the first case that has a value, and from time to time with a better one.
  std::function<void(const Case&)> keep{};
};

}  // namespace congest::adversary
