#pragma once

#include "protocols/blocks/colour_reduction.hpp"
#include "sim/engine/adapter/task.hpp"
#include "sim/model/setup.hpp"

namespace congest {

/// Colour3 for programs: colours a rooted forest or an oriented ring with 0, 1 and 2, from the ids.
class ForestColouring {
 public:
  explicit ForestColouring(Setup& setup);

  /// log* N + O(1).
  u64 steps() const { return widths_.size(); }

  /// A step is a round. A root has no_port for a parent.
  Task<u32> operator()(Node& node, Port parent, const std::vector<Port>& children) const;

  /// For a forest whose links are not the network's. In each step, `co_await pass(kind, colour)` must bring
  /// the colour to the children, and give the parent's as a std::optional<u64>.
  template <class Pass>
  Task<u32> operator()(NodeId id, Pass pass) const {
    const DefaultPhase phase("colouring");
    u64 colour = id;
    u8 before_shift = 0;
    for (u64 step = 0; step < steps(); ++step) {
      const std::optional<u64> parent = co_await pass(step == 0 ? first_ : later_, colour);
      detail::reduce_colour(steps() - step, colour, before_shift, parent);
    }
    co_return static_cast<u32>(colour);
  }

 private:
  std::vector<u64> widths_;
  Message<Uint> first_, later_;
};

}  // namespace congest
