#include "sim/graph/port_graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Takes and Kosters's method: each search bounds every node's eccentricity, which rules most of them out.
class DiameterSearch {
 public:
  explicit DiameterSearch(const Network& network)
      : network_(network),
        distance_(network.places(), unseen),
        least_(network.places()),
        most_(network.places(), unseen) {}

  u32 run() {
    for (u32 place = 0; place < network_.places(); ++place) {
      if (most_[place] != unseen) continue;
      search_from(place);
      std::vector<u32> open = queue_;
      for (bool from_end = true; !drop_settled(open).empty(); from_end = !from_end)
        search_from(from_end ? likeliest_end(open) : likeliest_centre());
    }
    return diameter_;
  }

 private:
  static constexpr u32 unseen = std::numeric_limits<u32>::max();

  std::vector<u32>& drop_settled(std::vector<u32>& open) const {
    std::erase_if(open, [&](u32 place) { return most_[place] <= diameter_; });
    return open;
  }
  u32 likeliest_end(const std::vector<u32>& open) const {
    return std::ranges::max(open, {}, [&](u32 place) { return most_[place]; });
  }
  /// Of the component that was searched last.
  u32 likeliest_centre() const {
    return std::ranges::min(
        queue_, {}, [&](u32 place) { return least_[place] == most_[place] ? unseen : least_[place]; });
  }

  void search_from(u32 start) {
    queue_ = {start};
    distance_[start] = 0;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const u32 place = queue_[next];
      for (u32 end = network_.first[place]; end < network_.first[place + 1]; ++end) {
        if (distance_[network_.peer[end]] != unseen) continue;
        distance_[network_.peer[end]] = distance_[place] + 1;
        queue_.push_back(network_.peer[end]);
      }
    }
    const u32 eccentricity = distance_[queue_.back()];
    diameter_ = std::max(diameter_, eccentricity);
    for (const u32 place : queue_) {
      const u32 distance = std::exchange(distance_[place], unseen);
      least_[place] = std::max({least_[place], distance, eccentricity - distance});
      most_[place] = std::min(most_[place], eccentricity + distance);
    }
    work_ += queue_.size();
    if (work_ > 500'000'000) log::note("the hop diameter of this network takes long to find");
  }

  const Network& network_;
  std::vector<u32> distance_, least_, most_, queue_;
  u32 diameter_ = 0;
  u64 work_ = 0;
};

}  // namespace

PortGraph::PortGraph(const Instance& instance, NetworkKind kind, const NetworkNumbering& numbering)
    : instance_(instance),
      network_(instance.graph, kind, numbering, true),
      ids_(numbering.make_ids(nodes())),
      nodes_by_id_(ids_.size()) {
  std::iota(nodes_by_id_.begin(), nodes_by_id_.end(), 0);
  std::ranges::sort(nodes_by_id_, {}, [&](NodeId node) { return ids_[node]; });
}

PortGraph::Link PortGraph::link(NodeId node, Port port) const {
  if (node >= nodes()) throw ProtocolError(cat("there is no node at position ", node));
  if (port >= degree(node))
    throw ProtocolError(cat(instance_.node_name(network_.kind, node), " has no port ", port));
  const u32 end = first_end(node) + port;
  const u32 edge = network_.edge[end];
  Link found{network_.peer_id(end), network_.twin[end] - network_.first[network_.peer[end]], edge,
             instance_.has_edge_weights() ? instance_.edge_weights[edge] : 1};
  if (!instance_.is_directed()) return found;
  found.is_out = instance_.has_arc(instance_.arc_from(node, edge));
  found.arc_weight = instance_.edge_weights.of_arc(instance_.arc_from(node, edge));
  return found;
}

std::vector<PortGraph::Link> PortGraph::links(NodeId node) const {
  std::vector<Link> all;
  all.reserve(degree(node));
  for (Port port = 0; port < degree(node); ++port) all.push_back(link(node, port));
  return all;
}

Port PortGraph::port_to(NodeId node, NodeId neighbour) const {
  for (Port port = 0; port < degree(node); ++port)
    if (network_.peer_id(first_end(node) + port) == neighbour) return port;
  return no_port;
}

std::optional<NodeId> PortGraph::node_with_id(u64 id) const {
  if (ids_.empty()) return id < nodes() ? std::optional(static_cast<NodeId>(id)) : std::nullopt;
  const auto found =
      std::ranges::lower_bound(nodes_by_id_, id, {}, [&](NodeId node) -> u64 { return ids_[node]; });
  return found != nodes_by_id_.end() && ids_[*found] == id ? std::optional(*found) : std::nullopt;
}

u32 PortGraph::hop_diameter() const { return DiameterSearch(network_).run(); }

}  // namespace congest
