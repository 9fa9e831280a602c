#include "sim/model/description.hpp"

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

NodeId detail::source_in(const Params& params, u32 nodes) {
  const u64 source = params.has("source") ? params.integer("source") : 0;
  if (source >= nodes)
    throw Unfit(
        cat("needs its source, node number ", source, ", but the network has ", counted(nodes, "node")));
  return static_cast<NodeId>(source);
}

}  // namespace congest
