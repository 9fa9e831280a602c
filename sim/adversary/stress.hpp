// The search for a case on which a protocol fails.
#pragma once

#include "sim/adversary/shrink.hpp"

namespace congest::adversary {

struct StressResult {
  std::optional<Counterexample> found{};  ///< Not shrunk.
  u64 tries = 0;
  u64 runs = 0;
  u64 unchecked = 0;
  u64 unfit = 0;
  u64 too_slow = 0;
  std::vector<std::string> exhausted{};
  std::vector<std::pair<std::string, u64>> runs_by_generator{};
  /// The largest in any run.
  u64 vertices = 0;
  u64 hyperedges = 0;
  u64 rank = 0;
  u64 degree = 0;
  u64 weight = 0;
  u64 warned = 0;
  std::string warning{};  ///< Of one of those runs.
};

/// With `tries`, it finds the same case on any number of processes. Throws Unfit if the protocol takes no
/// case.
StressResult stress(const Subject& subject, const CaseList& cases, const Effort& effort);

}  // namespace congest::adversary
