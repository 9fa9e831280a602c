// A run with a limit on its time is made in a child process, since a step may never return.
#pragma once

#include "sim/experiment/run/runner.hpp"

namespace congest::detail {

/// `work` is interrupted after so many seconds, and ended soon after. If it does not come back, `instead`
/// gets the status and the cause. The result has no plan.
Executed within_time(double seconds, const std::function<Executed()>& work,
                     const std::function<Executed(Status, const std::string&)>& instead);

std::string time_limit_text(double seconds);

}  // namespace congest::detail
