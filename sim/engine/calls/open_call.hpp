// A call from when a node makes it until it returns, and what both forms of call work with.
#pragma once

#include <atomic>

#include "sim/engine/adapter/split_turn.hpp"
#include "sim/engine/calls/seating.hpp"

namespace congest::detail {

/// What a call without a timetable keeps besides.
struct Relay;

struct OpenCall {
  u32 callee;
  CallOptions options;
  u64 coins = 0;
  Round start = 0;
  std::shared_ptr<Relay> relay{};
  GuestOutputs outputs{};

  /// The ports that the node has named, in ascending order.
  template <class Visit>
  void for_each_port(u32 degree, const Visit& visit) const {
    if (options.ports) return void(std::ranges::for_each(*options.ports, visit));
    for (Port port = 0; port < degree; ++port) visit(port);
  }
};

/// The turn of a caller's block.
struct CallersTurn {
  CallersTurn(Lane& of, const Program& caller, u32 on_side, OpenCall* const* open)
      : lane(of), split(of, on_side), wake_ups(of), program(caller), side(on_side), calls(open) {}

  /// From here on the node's ports can differ.
  void send_by_port(u32 node) const;
  void queue(u32 node, Port port, KindId kind, BitReader bits);
  void count(u32 node, const Tally& sent) {
    split.count(node, program.phase_of(side, lane.first_place + node), sent);
  }

  Lane& lane;
  SplitTurn split;
  WakeUps wake_ups;
  const Program& program;
  u32 side;
  OpenCall* const* calls;  ///< By node.
};

/// What all lanes add up for one subroutine, so that its wrong use can be told from a long run.
struct CallCounts {
  std::atomic<i64> pending{0};  ///< Calls that have not begun, timers, and messages that are yet to be read.
  std::atomic<i64> running{0};  ///< The guest's nodes that have begun and not halted.
  /// The two ends of a link add opposite hashes of each timetable that they begin on it.
  std::atomic<u64> timetables{0};
};

}  // namespace congest::detail
