#pragma once

#include "sim/graph/network.hpp"
#include "sim/model/setup.hpp"
#include "sim/support/random.hpp"

namespace congest {

/// What nodes are given before round 1. Node hands each its own part. A `node` is a position in the input.
class LocalInputs {
 public:
  /// Throws Unfit if a column that the plan asks for is missing, and InputError for a bad cell.
  LocalInputs(const Description& protocol, const Instance& instance, const Params& params, const Plan& plan);

  /// Whether the network that is attached must have Network::edge.
  bool needs_edges() const {
    return uses_edge_weights_ || instance_->is_directed() || !edge_requests_.empty();
  }
  /// The network must outlive the steps.
  void attach(const Network& network);

  /// Prefetches for these nodes of a block.
  void expect(u32 first_place, u64 nodes) const;

  /// Lets nodes know all ids.
  void open_clique();
  const Network& network() const { return *network_; }
  // These four only in the clique. A rank counts the smaller ids.
  NodeId with_id(u64 wanted) const;
  NodeId with_rank_of_id(u64 rank) const;
  u32 rank_of_id(NodeId node) const { return ranks_of_ids_[node]; }
  NodeId sender_across(u32 end) const;

  u64 seed() const { return numbering_.seed; }
  Random shared_random(u64 key) const {
    if (!shares_coins_) refuse("reads shared coins; add Fact::shared_random to .facts in describe()");
    return {Hash().add(seed()).add(key).value(), "shared"};
  }
  NodeId id(NodeId node) const {
    if (numbering_.ids == IdScheme::sequential) [[likely]]
      return node;
    if (numbering_.ids == IdScheme::anonymous) refuse("reads an id, but the network is anonymous");
    return ids_[node];
  }
  NodeId neighbour_id(u32 end) const {
    if (!knows_neighbours_) refuse("reads a neighbour's id; add Fact::neighbour_ids to .facts in describe()");
    return id(network_->peer_id(end));
  }
  i64 edge_weight(u32 end) const {
    if (!uses_edge_weights_) refuse("reads an edge weight; add Need::edge_weights to .needs in describe()");
    return edge_weights_[end];
  }
  bool is_out(u32 end) const { return arcs_.empty() || arcs_[end].is_out; }
  bool is_in(u32 end) const { return arcs_.empty() || arcs_[end].is_in; }
  i64 arc_weight(u32 end) const {
    const i64 of_edge = edge_weight(end);
    if (!is_out(end)) refuse("reads the weight of an arc at a port where none leads out");
    return arc_weights_.empty() ? of_edge : arc_weights_[end];
  }
  u64 edge_cell(u32 slot, u32 end) const { return edge_columns_[slot][end]; }
  bool is_source(NodeId node) const {
    if (!source_) refuse("asks for the source; add Need::source to .needs in describe()");
    return node == *source_;
  }
  u64 cell(u32 slot, NodeId node) const { return columns_[slot][node]; }
  /// For a column that the protocol before fills. A node's cell is written and read by its own lane alone.
  void hand_over(u32 slot, NodeId node, u64 word) const { columns_[slot][node] = word; }
  /// The same for the weight that a subroutine's caller gives to an edge.
  void hand_over_edge_weight(u32 end, i64 weight) const { edge_weights_[end] = weight; }
  Port parent(NodeId node) const { return is_oriented_ ? static_cast<Port>(cell(0, node)) : no_port; }

 private:
  struct Arcs {
    bool is_out;
    bool is_in;
  };

  [[noreturn, gnu::cold]] static void refuse(const char* deed);

  void require_clique() const;

  const Instance* instance_;
  const Network* network_ = nullptr;
  NetworkNumbering numbering_;
  bool knows_neighbours_;
  bool shares_coins_;
  bool uses_edge_weights_;
  bool is_oriented_;  ///< If so, Setup has asked for the parents first.
  std::optional<NodeId> source_;
  std::vector<NodeId> ids_;
  std::vector<NodeId> by_id_;  ///< In the clique.
  std::vector<u32> ranks_of_ids_;
  std::vector<InputRequest> edge_requests_;
  // These are per end.
  mutable std::vector<i64> edge_weights_;
  std::vector<i64> arc_weights_;
  std::vector<Arcs> arcs_;  ///< Empty in an undirected graph.
  std::vector<std::vector<u64>> edge_columns_;
  mutable std::vector<std::vector<u64>> columns_;
};

}  // namespace congest
