#include "sim/graph/network.hpp"

#include <algorithm>
#include <numeric>

namespace congest {
namespace {

/// Gives each rank a stretch of the vertices and a stretch of the hyperedges, about equal in nodes plus
/// links. One stretch of all the nodes would leave the servers' ranks idle in the clients' rounds.
class Partition {
 public:
  Partition(const Hypergraph& graph, NetworkKind kind, u32 ranks, const Part* part) : ranks_(ranks) {
    Stretches by_vertex;
    Stretches by_edge;
    for (u32 edge = 0; part == nullptr && ranks > 1 && edge < graph.hyperedges(); ++edge) {
      by_edge.count_pins(edge, graph.members(edge).size());
      for (const u32 vertex : graph.members(edge)) by_vertex.count_pins(vertex, 1);
    }
    starts_ = part != nullptr ? part->vertices.starts() : by_vertex.cut(graph.vertices(), ranks);
    const std::vector<u32> edges =
        part != nullptr ? part->hyperedges.starts() : by_edge.cut(graph.hyperedges(), ranks);
    for (u32 rank = 1; rank <= ranks; ++rank)
      starts_.push_back(starts_[ranks] + (kind == NetworkKind::graph ? 0 : edges[rank]));
  }

  Network::Side side(u32 index, u32 rank, u32 first_place) const {
    const u32 stretch = index * ranks_ + rank;
    return {starts_[stretch], first_place, starts_[stretch + 1] - starts_[stretch]};
  }

  u32 owner(NodeId id) const {
    return static_cast<u32>(std::ranges::upper_bound(starts_, id) - starts_.begin() - 1) % ranks_;
  }

 private:
  u32 ranks_;
  std::vector<NodeId> starts_;
};

/// Calls visit(node, node, edge) in the order of the input, which is the order of the ports.
template <class Visit>
void for_each_link(const Hypergraph& graph, NetworkKind kind, const Part* part, const Visit& visit) {
  const auto node_of = [&](u32 vertex) { return part != nullptr ? part->vertices.whole(vertex) : vertex; };
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    const auto members = graph.members(edge);
    if (kind == NetworkKind::graph) {
      visit(node_of(members[0]), node_of(members[1]), edge);
      continue;
    }
    const NodeId client = part != nullptr ? part->vertices.whole_count() + part->hyperedges.whole(edge)
                                          : graph.vertices() + edge;
    for (const u32 vertex : members) visit(node_of(vertex), client, edge);
  }
}

/// The usual case, where a client's ends are its pins as they stand. That leaves the servers' ends, whose
/// scattered writes are most of the time that loading takes, so they are prefetched.
void link_whole_incidence(Network& network, const Hypergraph& graph) {
  const auto pins = static_cast<u32>(graph.pins.size());
  const u32 first_client = network.sides[1].first_place;
  u32* const first = network.first.data();
  for (const u32 vertex : graph.pins) ++first[vertex + 2];
  std::partial_sum(first, first + first_client + 2, first);
  network.peer = Buffer<u32>(std::size_t{2} * pins);
  network.twin = Buffer<u32>(std::size_t{2} * pins);
  u32* const peer = network.peer.data();
  u32* const twin = network.twin.data();
  std::ranges::copy(graph.pins, peer + pins);
  for (u32 pin = 0; pin < pins; ++pin) twin[pins + pin] = first[graph.pins[pin] + 1]++;
  constexpr u32 ahead = 24;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    for (u32 pin = graph.first[edge]; pin < graph.first[edge + 1]; ++pin) {
      const u32 later = twin[pins + std::min(pin + ahead, pins - 1)];
      __builtin_prefetch(peer + later, 1);
      __builtin_prefetch(twin + later, 1);
      peer[twin[pins + pin]] = first_client + edge;
      twin[twin[pins + pin]] = pins + pin;
    }
  }
  for (u32 place = first_client; place <= network.places(); ++place)
    first[place] = pins + graph.first[std::min(place - first_client, graph.hyperedges())];
}

void find_edges(Network& network, const Hypergraph& graph, const Part* part) {
  network.edge = Buffer<u32>(network.ends());
  std::vector<u32> next(network.first.data(), network.first.data() + network.places());
  for_each_link(graph, network.kind, part, [&](NodeId one, NodeId other, u32 edge) {
    for (const NodeId node : {one, other})
      if (network.sides[0].has(node) || network.sides[1].has(node))
        network.edge[next[network.place_of(node)]++] = edge;
  });
}

void reorder_ports(Network& network, const NetworkNumbering& numbering) {
  std::vector<u32> moved_to(std::size_t{network.ends()} + 1, network.ends());
  std::vector<Port> order;
  for (u32 place = 0; place < network.places(); ++place) {
    const u32 first = network.first[place];
    numbering.order_ports(network.id_of(place), network.first[place + 1] - first, order);
    for (Port port = 0; port < order.size(); ++port) moved_to[first + order[port]] = first + port;
  }
  for (u32 end = 0; end < network.ends(); ++end) network.twin[end] = moved_to[network.twin[end]];
  for (Network::Crossing& crossing : network.crossings) crossing.end = moved_to[crossing.end];
  for (Buffer<u32>* by_end : {&network.peer, &network.twin, &network.edge}) {
    Buffer<u32> reordered(by_end->size());
    for (u32 end = 0; end < by_end->size(); ++end) reordered[moved_to[end]] = (*by_end)[end];
    *by_end = std::move(reordered);
  }
}

}  // namespace

Network::Network(const Hypergraph& graph, NetworkKind network_kind, const NetworkNumbering& numbering,
                 bool with_edges, u32 rank, u32 ranks, const Part* part)
    : Network(graph, network_kind, rank, ranks, part) {
  if (with_edges) find_edges(*this, graph, part);
  if (numbering.ports != PortOrder::input) reorder_ports(*this, numbering);
}

Network::Network(const Hypergraph& graph, NetworkKind network_kind, u32 rank, u32 ranks, const Part* part)
    : kind(network_kind), first_crossing(ranks + 1) {
  const Partition partition(graph, kind, ranks, part);
  sides[0] = partition.side(0, rank, 0);
  sides[1] = partition.side(1, rank, sides[0].end_block() * block_size);
  const auto owns = [&](NodeId id) { return sides[0].has(id) || sides[1].has(id); };

  // Counts go two entries up, so that after the prefix sum first[p + 1] is the next free end of place p.
  first = Buffer<u32>(std::size_t{places()} + 2);
  if (ranks == 1 && kind == NetworkKind::incidence) {
    link_whole_incidence(*this, graph);
    return;
  }
  for_each_link(graph, kind, part, [&](NodeId one, NodeId other, u32 /*edge*/) {
    if (owns(one)) ++first[place_of(one) + 2];
    if (owns(other)) ++first[place_of(other) + 2];
    if (owns(one) != owns(other)) ++first_crossing[partition.owner(owns(one) ? other : one) + 1];
  });
  std::partial_sum(first.data(), first.data() + first.size(), first.data());
  std::partial_sum(first_crossing.begin(), first_crossing.end(), first_crossing.begin());

  peer = Buffer<u32>(first[places() + 1]);
  twin = Buffer<u32>(peer.size());
  crossings.resize(first_crossing.back());
  std::vector<u32> next_crossing = first_crossing;
  for_each_link(graph, kind, part, [&](NodeId one, NodeId other, u32 /*edge*/) {
    if (!owns(one)) std::swap(one, other);
    if (!owns(one)) return;
    const u32 place = place_of(one);
    const u32 end = first[place + 1]++;
    if (owns(other)) {
      const u32 far_end = first[place_of(other) + 1]++;
      peer[end] = place_of(other);
      peer[far_end] = place;
      twin[end] = far_end;
      twin[far_end] = end;
    } else {
      const u32 owner = partition.owner(other);
      peer[end] = places() + next_crossing[owner];
      twin[end] = static_cast<u32>(twin.size());
      crossings[next_crossing[owner]++] = {place, end, other, owner};
    }
  });
}

}  // namespace congest
