#pragma once

#include "sim/model/verdict.hpp"

namespace congest {

/// Each node has the number of triangles that it is a corner of.
Verdict check_triangles(const Finished& run, const std::vector<u64>& counts);

}  // namespace congest
