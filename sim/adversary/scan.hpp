// Goes through numbered cases in child processes, for the first that fails.
#pragma once

#include "sim/adversary/trial.hpp"

namespace congest::adversary {

struct Scan {
  struct Result {
    std::optional<Finding> finding{};
    u64 reached = 0;  ///< The case of the finding, or else the first that was not tried.
    u64 too_slow = 0;
    std::vector<std::array<u64, 64>> counts{};  ///< Of each child's pulse.
    std::string remark{};                       ///< That of some pulse.
  };

  Result run() const;

  u64 begin = 0;
  u64 end;
  /// Called in a child.
  std::function<Finding(u64, detail::Pulse&)> attempt;
  std::function<bool(Failure)> is_wanted;
  detail::ChildProcess::Patience patience;
  u32 processes = 1;
  /// Called now and then with the result so far. After a false no case is begun, and those under way
  /// get their whole patience.
  std::function<bool(const Result&)> goes_on{};
  /// Of the first child.
  u64 cases_per_child = 16;
  /// Each case has a child of its own, in which no run has left anything.
  bool starts_afresh = false;
};

}  // namespace congest::adversary
