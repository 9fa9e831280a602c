#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sim/model/ranks.hpp"

namespace congest {

/// Some rank has failed, and the exchange did not take place.
struct ClusterFailure {
  int status;
  std::string message;
};

/// The ranks that mpirun or srun started. The only code that knows MPI.
class Cluster : public Ranks {
 public:
  /// Null if the process was not started by a launcher, or is alone.
  static std::unique_ptr<Cluster> join();

  /// Every rank calls this once, last. A rank that failed calls it early, and so ends the others at their
  /// next exchange. All get the status and the message of the first rank with one.
  virtual ClusterFailure conclude(int status, const std::string& message) = 0;

  struct Letter {
    u32 from;
    std::string text;
  };
  virtual void send(u32 to, const std::string& text) = 0;
  /// Does not wait.
  virtual std::optional<Letter> receive() = 0;
};

}  // namespace congest
