#pragma once

#include <span>

#include "sim/engine/adapter/program.hpp"

namespace congest {

/// What the nodes of one block did in one round. The masks and the broadcasts are in the lane.
struct BlockEvents {
  const Lane& lane;
  u32 side;
  std::span<const Unicast> unicasts;
  std::span<const u32> drops;  ///< Ends, dropped before any broadcast of the same node.
  std::span<const DirectMessage> direct{};
};

/// Watches a run. Without one, the engine pays one untaken branch per block.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  virtual void begin_run(const Plan& plan, const Program& program, const Network& network, u32 lanes) = 0;
  virtual void begin_round(Round /*round*/) {}
  /// After `begin_round`, for a node that runs no more from this round on.
  virtual void see_crash(NodeId /*node*/) {}
  /// Lanes call this side by side. A lane's blocks come in order, and precede those of the next lane.
  virtual void see_block(u32 lane_index, const BlockEvents& events) = 0;
  /// Before `end_round`, if this round counts for another phase than the one before.
  virtual void enter_phase(const std::string& /*name*/) {}
  /// Not called for a round in which no node ran or crashed, nor for one that is cut off by an error or the
  /// limit.
  virtual void end_round(Round round, const Tally& tally) = 0;
};

}  // namespace congest
