#pragma once

#include <array>
#include <vector>

#include "sim/graph/instance.hpp"
#include "sim/graph/numbering.hpp"
#include "sim/support/buffer.hpp"

namespace congest {

/// Nodes are scheduled 64 at a time, so that a set of them is one machine word.
inline constexpr u32 block_size = 64;

/// The nodes of one rank with their links, as flat arrays. With one rank that is the whole network.
///
/// A node's place is its index in these arrays. The vertices come first, then the hyperedges, each side
/// padded to whole blocks. A link has two ends: the one at place p with port k is end first[p] + k.
struct Network {
  struct Side {
    NodeId first_id = 0;
    u32 first_place = 0;
    u32 count = 0;

    bool has(NodeId id) const { return id - first_id < count; }
    u32 first_block() const { return first_place / block_size; }
    u32 end_block() const { return first_block() + static_cast<u32>(ceil_div(count, block_size)); }
  };

  /// A link to another rank. Both ranks list the links between them in the same order.
  struct Crossing {
    u32 place = 0;
    u32 end = 0;
    NodeId peer_id = 0;
    u32 rank = 0;
  };

  /// With a `part`, the graph is only that.
  Network(const Hypergraph& graph, NetworkKind network_kind, u32 rank = 0, u32 ranks = 1,
          const Part* part = nullptr);
  /// With its ports in the numbering's order, and `edge` filled in if that is wanted.
  Network(const Hypergraph& graph, NetworkKind network_kind, const NetworkNumbering& numbering,
          bool with_edges, u32 rank = 0, u32 ranks = 1, const Part* part = nullptr);

  u32 blocks() const { return sides[1].end_block(); }
  u32 places() const { return blocks() * block_size; }
  u32 ends() const { return first[places()]; }
  u32 side_of(u32 place) const { return place < sides[1].first_place ? 0 : 1; }
  NodeId id_of(u32 place) const {
    return place - sides[side_of(place)].first_place + sides[side_of(place)].first_id;
  }
  u32 place_of(NodeId id) const {
    const Side& side = sides[sides[0].has(id) ? 0 : 1];
    return id - side.first_id + side.first_place;
  }
  NodeId peer_id(u32 end) const {
    return peer[end] < places() ? id_of(peer[end]) : crossings[peer[end] - places()].peer_id;
  }

  NetworkKind kind;
  std::array<Side, 2> sides;
  Buffer<u32> first;
  Buffer<u32> peer;  ///< Per end: the place across the link, or places() + the index of its crossing.
  Buffer<u32> twin;  ///< Per end: the link's other end. For a crossing, ends().
  Buffer<u32> edge;  ///< Per end: the link's hyperedge. Empty unless it was asked for.
  std::vector<Crossing> crossings;  ///< Sorted by rank.
  std::vector<u32> first_crossing;  ///< Per rank, and one past the last.
};

}  // namespace congest
