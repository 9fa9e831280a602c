#pragma once

#include "sim/experiment/mpi/cluster.hpp"
#include "sim/experiment/run/runner.hpp"

namespace congest {

struct SweepSummary {
  u64 runs = 0;
  u64 stored = 0;   ///< Fewer than `runs` after an interruption.
  u64 resumed = 0;  ///< Those that were there before.
  u64 failed = 0;
  u64 without_files = 0;  ///< After an interruption: stored runs that still lack their trace or outputs.
};

/// Makes the runs that folder/results.jsonl lacks. With all there, it calls `publish` with that file's
/// path while it still holds the folder. In a cluster all ranks call this, and rank 0 writes.
SweepSummary sweep(const Experiment& experiment, const Session& session, const std::string& folder,
                   Cluster* cluster, const std::function<void(const std::string&)>& publish);

}  // namespace congest
