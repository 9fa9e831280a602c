#pragma once

#include <functional>
#include <memory>

#include "sim/support/types.hpp"

namespace congest {

/// The cores that this process may use.
u32 available_cores();

/// A team of threads. It starts at its first use, so small runs never pay for it, and makes do with fewer
/// threads if the system refuses some.
class Workers {
 public:
  /// 0 stands for all cores.
  explicit Workers(u32 threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  u32 threads() const { return threads_; }
  /// Calls task(0) to task(count - 1) side by side, and returns when all are done.
  void run(u32 count, const std::function<void(u32)>& task);

 private:
  class Team;
  void start();

  u32 threads_;
  std::unique_ptr<Team> team_;
};

}  // namespace congest
