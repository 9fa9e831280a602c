// A call from when a node makes it until it returns, and what both forms of call work with.
#pragma once

#include <atomic>

#include "sim/engine/adapter/split_turn.hpp"
#include "sim/engine/calls/seating.hpp"

namespace congest::detail {

/// What a call without a timetable keeps besides.
struct Relay;

/// A node's latest call.
struct OpenCall {
  std::unique_ptr<CallOptions> given;  ///< Null if the node has given none.
  u64 calls_made = 0;
  u64 coins = 0;
  PhaseMark callers_phase;
  std::shared_ptr<Relay> relay;
  GuestOutputs outputs;

  const CallOptions& options() const {
    static constinit const CallOptions none{};
    return given ? *given : none;
  }
  /// The ports that the node has named, in ascending order.
  template <class Visit>
  void for_each_port(u32 degree, const Visit& visit) const {
    if (const auto& ports = options().ports) return void(std::ranges::for_each(*ports, visit));
    for (Port port = 0; port < degree; ++port) visit(port);
  }
};

/// Nodes of one block that are in the same call.
struct CallGroup {
  u32 callee;
  // These are empty unless the call has a timetable.
  Round rounds = 0;
  Round start = 0;
  PhaseMark phase{};
  bool is_on_all_ports = false;  ///< Then the guest's ports are the caller's, and need no table.

  u64 nodes = 0;

  bool has_timetable() const { return rounds != 0; }
};

/// The turn of a caller's block.
struct CallersTurn {
  CallersTurn(Lane& of, const Program& caller, u32 on_side, OpenCall* open)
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
  OpenCall* calls;           ///< By node.
  BitWriter frame, scratch;  ///< Reused, to spare allocations.
};

/// What all lanes add up for one subroutine, so that its wrong use can be told from a long run.
struct CallCounts {
  std::atomic<i64> pending{0};  ///< Calls that have not begun, timers, and messages that are yet to be read.
  std::atomic<i64> running{0};  ///< The guest's nodes that have begun and not halted.
  /// The two ends of a link add opposite hashes of each timetable that they begin on it.
  std::atomic<u64> timetables{0};
};

}  // namespace congest::detail
