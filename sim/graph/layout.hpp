#pragma once

#include <array>
#include <utility>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

/// Places for drawing, within the unit square and with the longer extent along x. The time is about cubic
/// in the nodes, so this is for some hundreds of them.
std::vector<std::array<double, 2>> lay_out(u32 nodes, const std::vector<std::pair<u32, u32>>& links);

}  // namespace congest
