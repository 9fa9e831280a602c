// Where the nodes of a subroutine are kept, and what each of them is in the present call.
#pragma once

#include "sim/engine/calls/callee.hpp"
#include "sim/engine/compose/guest.hpp"

namespace congest::detail {

/// A caller's node at its turn.
struct CallingNode {
  const Lane& lane;
  u32 node;

  u32 place() const { return lane.first_place + node; }
  u32 degree() const { return lane.block_first[node + 1] - lane.block_first[node]; }
  NodeId position() const { return lane.position_of(node); }
  bool is_source() const {
    return lane.seats == nullptr ? lane.inputs->is_source(position()) : lane.seats[node].is_source;
  }
  i64 edge_weight(Port port) const {
    const u32 end = lane.block_first[node] + port;
    return lane.inputs->edge_weight(lane.input_ends == nullptr ? end : lane.input_ends[end]);
  }
  /// In the caller's whole network.
  u32 whole_end(const Caller& caller, Port port) const {
    return lane.input_ends == nullptr ? caller.first_end(position()) + port
                                      : lane.input_ends[lane.block_first[node] + port];
  }
};

/// Each of the guest's nodes has a place with room for all its links, and an empty place after it, which
/// takes the link ends that a call does not use. So the guest runs as on any network. All places of a
/// caller's block are in blocks of their own, so that lanes may work side by side.
class Seating {
 public:
  static constexpr NodeId nobody = std::numeric_limits<NodeId>::max();

  /// `positions` are those of the places in the caller's network.
  Seating(const Caller& caller, const Callee& callee, const Network& callers,
          const std::vector<NodeId>& positions);

  const Network& network() const { return network_; }
  /// By place.
  std::vector<NodeId> positions() const;
  NodeId position(u32 place) const { return seats_[place].position; }
  Guest& guest() { return guest_; }
  const Guest& guest() const { return guest_; }

  bool has_node_places() const { return callee_.on() != VirtualGraph::line_graph; }
  /// Of the guest that is the caller's node itself.
  static u32 place_of_node(u32 callers_place) { return 2 * callers_place; }
  /// Of the guest that stands for this edge, at the end that has the smaller id.
  u32 place_of_edge(u32 callers_place, u32 edge) const;
  /// The caller's node, within its block.
  u32 caller_of(u32 place) const { return callers_[place]; }

  /// A link of a guest's node in a call.
  struct Link {
    u32 input_end;  ///< In the guest's whole network.
    Port port;      ///< The caller's port that goes with it, if any does.
  };
  /// Gives a place its links, and its inputs from the caller. `port` is that of the edge which it stands for.
  void seat(u32 place, std::span<const Link> links, const CallingNode& caller, const CallOptions& options,
            u64 coins, Port port = no_port);
  Port callers_port(u32 end) const { return ports_[end]; }

  BlockTurn turn_of(u32 block, const Lane& caller) const;
  /// Runs the step, and places an error in it at the caller's node.
  template <class Step>
  void blaming(Lane& caller, const Step& step) const {
    try {
      step();
    } catch (...) {
      blame(caller);
      throw;
    }
  }

  /// Of these nodes of a block, which have ended. Calls take(node, outputs) for each.
  void take_outputs(Lane& caller, u32 block, u64 nodes, const std::function<void(u32, GuestOutputs)>& take);
  /// Lays out the values of the caller's awake nodes as Program::show does, up to so many columns.
  void show(const Lane& caller, u32 side, std::size_t columns, double* values, PortSets& sets) const;

 private:
  void lay_out(const Network& callers, const std::vector<NodeId>& positions);
  void seat_inputs(u32 place, std::span<const Link> links, const CallingNode& caller,
                   const CallOptions& options);
  void blame(Lane& caller) const;
  void add_row(GuestOutputs::Column& column, const OutputValues& values, u32 place, const Lane& caller) const;

  const Caller& caller_;
  const Callee& callee_;
  Network network_;
  std::vector<std::pair<u32, u32>>
      edge_places_;          ///< By the caller's place: the first, and one past the last.
  std::vector<Seat> seats_;  ///< These three by place,
  Buffer<Weight> weights_;
  std::vector<u8> callers_;
  Buffer<u32> input_ends_;  ///< and these two by end.
  Buffer<Port> ports_;
  std::vector<std::vector<u64>> port_inputs_;  ///< By input and position, as they are on the whole graph.
  Guest guest_;
};

}  // namespace congest::detail
