#include "sim/engine/check/fit.hpp"

#include "sim/support/errors.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

void require_edge_weights(const Description& protocol, const Instance& instance) {
  const EdgeWeightTable& weights = instance.edge_weights;
  if (!weights.fault.empty())
    throw Unfit(cat("needs edge weights, but cannot use those of the input: ", weights.fault,
                    " (--edge-weights replaces them)"));
  if (!weights.values.empty() && !instance.has_edge_weights())
    throw InputError(instance.name + ": the edge weights do not match the edges in number");
  if (!weights.warning.empty()) log::warning(weights.warning);
  const auto negative = std::ranges::find_if(weights.values, [](i64 weight) { return weight < 0; });
  if (negative == weights.values.end() || protocol.has(Need::signed_edge_weights)) return;
  const auto edge = static_cast<u32>(negative - weights.values.begin());
  throw Unfit(cat("cannot take negative edge weights, but the edge ", instance.edge_name(edge), " weighs ",
                  weights.text(edge)));
}

void require_ring(const Instance& instance) {
  const std::vector<u32> degrees = instance.graph.degrees();
  const auto odd = std::ranges::find_if(degrees, [](u32 degree) { return degree != 2; });
  if (odd != degrees.end())
    throw Unfit(cat("needs a ring, but vertex ",
                    printable(instance.vertex_name(static_cast<u32>(odd - degrees.begin()))), " has ",
                    counted(*odd, "neighbour")));
}

}  // namespace congest::detail
