#pragma once

#include "sim/experiment/scenario/setting.hpp"

namespace congest {

/// One swept key.
struct Axis {
  std::string key;
  std::vector<Setting> values;
};

/// Expands the lists, ranges and globs of a scenario's `sweep`.
std::vector<Axis> read_axes(const Setting& sweep);

}  // namespace congest
