#include "sim/engine/kernel/conditions.hpp"

#include <cmath>
#include <numeric>

#include "sim/support/random.hpp"

namespace congest {

std::vector<NodeCrash> NetworkFaults::schedule(u32 nodes, u64 seed) const {
  std::vector<NodeCrash> all = crashes;
  if (const auto count = static_cast<u32>(std::llround(random_crashes.fraction * nodes)); count != 0) {
    // So a larger fraction crashes the same nodes, and more.
    std::vector<NodeId> order(nodes);
    std::iota(order.begin(), order.end(), 0);
    Random random(seed, "crashes");
    random.shuffle(order);
    for (u32 index = 0; index < count; ++index)
      all.push_back(
          {random_crashes.from + random.below(random_crashes.to - random_crashes.from + 1), order[index]});
  }
  std::ranges::sort(all);
  return all;
}

}  // namespace congest
