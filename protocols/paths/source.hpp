#pragma once

#include "sim/model/setup.hpp"
#include "sim/support/text.hpp"

namespace congest::paths {

inline Param source_param() {
  return Param::integer("source", "0", {0, 1e9}, "the first node, counted from 0 in the input's order");
}

inline NodeId source_of(Setup& setup) {
  const u64 source = setup.params().integer("source");
  if (source >= setup.nodes())
    throw Unfit(cat("needs its source, node number ", source, ", but the network has ",
                    counted(setup.nodes(), "node")));
  return static_cast<NodeId>(source);
}

}  // namespace congest::paths
