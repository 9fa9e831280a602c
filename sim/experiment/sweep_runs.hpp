#pragma once

#include "sim/experiment/runner.hpp"

namespace congest {

/// The runs of a sweep, numbered by point, then repetition, then protocol.
class SweepRuns {
 public:
  SweepRuns(const Experiment& experiment, const Registry& registry);

  /// A hash of all that decides each run's result, the bytes of its input files included.
  const std::vector<u64>& keys() const { return keys_; }

  struct Done {
    std::string record;  ///< Empty if the run was interrupted.
    bool succeeded = false;
  };
  /// Whatever goes wrong with the run becomes its record, except a FileError.
  Done make(u64 run, const Session& session, InstanceCache& cache, const std::string& folder) const;

 private:
  const Experiment& experiment_;
  std::vector<u64> first_run_;  ///< Per point.
  std::vector<u64> keys_;
};

}  // namespace congest
