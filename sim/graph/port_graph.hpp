#pragma once

#include <optional>
#include <vector>

#include "sim/graph/network.hpp"

namespace congest {

/// A whole network as its nodes see it, for checkers. Nodes go by their position in the input, as outputs do.
class PortGraph {
 public:
  struct Link {
    NodeId neighbour;
    Port back;  ///< The neighbour's port.
    u32 edge;   ///< The hyperedge of the instance.
    i64 weight;
    bool is_out = true;  ///< Whether an arc leads to the neighbour, as on any link of an undirected graph.
    i64 arc_weight = weight;
  };

  /// The instance must outlive it.
  PortGraph(const Instance& instance, NetworkKind kind, const NetworkNumbering& numbering = {});

  u32 nodes() const { return instance_.nodes(network_.kind); }
  u32 degree(NodeId node) const { return network_.first[network_.place_of(node) + 1] - first_end(node); }
  /// Throws ProtocolError if there is no such port.
  Link link(NodeId node, Port port) const;
  /// By port.
  std::vector<Link> links(NodeId node) const;
  /// Calls visit(neighbour, weight) by port. That is much quicker than `links`.
  template <class Visit>
  void for_each_neighbour(NodeId node, const Visit& visit) const {
    const bool is_weighted = instance_.has_edge_weights();
    for (u32 end = first_end(node), last = end + degree(node); end < last; ++end)
      visit(network_.peer_id(end), is_weighted ? instance_.edge_weights[network_.edge[end]] : i64{1});
  }
  /// The same along the arcs, with their weights.
  template <class Visit>
  void for_each_successor(NodeId node, const Visit& visit) const {
    if (!instance_.is_directed()) return for_each_neighbour(node, visit);
    for (Port port = 0; port < degree(node); ++port)
      if (const Link out = link(node, port); out.is_out) visit(out.neighbour, out.arc_weight);
  }
  /// no_port if the two are not neighbours.
  Port port_to(NodeId node, NodeId neighbour) const;

  NodeId id(NodeId node) const { return ids_.empty() ? node : ids_[node]; }
  std::optional<NodeId> node_with_id(u64 id) const;

  /// The most links on a shortest path, within any one component.
  u32 hop_diameter() const;

 private:
  u32 first_end(NodeId node) const { return network_.first[network_.place_of(node)]; }

  const Instance& instance_;
  Network network_;
  std::vector<NodeId> ids_;
  std::vector<NodeId> nodes_by_id_;
};

}  // namespace congest
