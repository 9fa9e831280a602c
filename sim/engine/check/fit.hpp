// What protocols need of an instance. These throw Unfit.
#pragma once

#include "sim/model/description.hpp"

namespace congest::detail {

void require_edge_weights(const Description& protocol, const Instance& instance);
void require_ring(const Instance& instance);

}  // namespace congest::detail
