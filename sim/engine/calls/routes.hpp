// How a guest's frames reach their node, which may be kept two links away, or on the same node.
#pragma once

#include <map>

#include "sim/engine/calls/open_call.hpp"

namespace congest::detail {

/// A link of the caller that takes part in a call, and what the node has been told over it.
struct AgreedLink {
  Port port;
  NodeId id = 0;                 ///< The neighbour's, on any graph but the caller's own.
  bool stands_in = false;        ///< For this edge.
  std::vector<NodeId> listed{};  ///< The ids of the neighbour's neighbours, or of its edges, by its links.
  bool has_listed = false;
  bool has_ended = false;
  u64 channel_in = 0;
  u64 channel_out = 0;
  std::vector<u64> outputs{};  ///< Of the edge, as numbers.
};

/// Several guests' links share a real one. Channel 0 is for those between the two nodes themselves.
struct Channel {
  /// To the neighbour's link of that index, or whichever guest is there.
  static u64 toward(u64 link) { return 2 * link + 1; }
  /// From the sender's link of that index.
  static u64 from(u64 link) { return 2 * link + 2; }
  static u64 link_of(u64 channel) { return (channel - 1) / 2; }
  /// On which the answers come.
  static u64 opposite(u64 channel) { return channel == 0 ? 0 : channel % 2 == 1 ? channel + 1 : channel - 1; }
};

/// Of one end of a guest's link.
struct Route {
  static constexpr u32 within_node = std::numeric_limits<u32>::max();
  u32 link;     ///< The index of the caller's, or `within_node`.
  u64 channel;  ///< Within the node, the other end in the guest's whole network.
};

/// One of the guest's nodes that a caller runs.
struct RoutedGuest {
  u32 place;
  Port port;  ///< Of the edge that it stands for, if it does.
  std::vector<Seating::Link> links{};
  std::vector<Route> routes{};
};

/// The guests of a node, from what it knows of the links that take part.
std::vector<RoutedGuest> route(const Caller& caller, const Callee& callee, const Seating& seating,
                               const CallingNode& node, const std::vector<AgreedLink>& links);

}  // namespace congest::detail
