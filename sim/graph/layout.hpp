#pragma once

#include <array>
#include <utility>
#include <vector>

#include "sim/graph/instance.hpp"

namespace congest {

/// Places for drawing, within the unit square and with the longer extent along x. Time and memory are
/// quadratic in the nodes, so this is for some hundreds of them.
std::vector<std::array<double, 2>> lay_out(u32 nodes, const std::vector<std::pair<u32, u32>>& links);

/// The nodes' own places within the unit square, to scale and with y downward: from the inputs `x` and `y`,
/// or else the instance's positions. A client stands amid its vertices. Empty unless all vertices have one.
std::vector<std::array<double, 2>> own_layout(const Instance& instance, NetworkKind network);

}  // namespace congest
