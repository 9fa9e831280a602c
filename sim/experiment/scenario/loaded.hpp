#pragma once

#include "sim/experiment/scenario/scenario.hpp"

namespace congest {

/// An instance, ready for runs.
struct Loaded {
  Instance instance;
  Shape shape;
  double seconds = 0;
  std::optional<Verdict> yardsticks;  ///< What --optimum found, once it was asked for.
  double yardstick_seconds = 0;       ///< The time that it was given.
  std::string yardstick_problem{};

  bool has_yardsticks(const Description& protocol, const Scenario& scenario) const {
    return yardsticks && yardstick_problem == protocol.problem &&
           yardstick_seconds == scenario.optimum_seconds;
  }
};

}  // namespace congest
