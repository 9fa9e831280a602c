#include "sim/graph/numbering.hpp"

#include <algorithm>
#include <numeric>

#include "sim/support/random.hpp"

namespace congest {

u64 NetworkNumbering::id_limit(u32 nodes) const {
  if (ids != IdScheme::sparse) return nodes;
  return static_cast<u64>(std::min<u128>(u128{nodes} * nodes * nodes, std::numeric_limits<NodeId>::max()));
}

std::vector<NodeId> NetworkNumbering::make_ids(u32 nodes) const {
  if (ids == IdScheme::sequential || ids == IdScheme::anonymous) return {};
  Random random(seed, "ids");
  std::vector<NodeId> made(ids == IdScheme::sparse ? 0 : nodes);
  std::iota(made.begin(), made.end(), 0);
  if (ids == IdScheme::descending) return {made.rbegin(), made.rend()};
  while (made.size() < nodes) {
    while (made.size() < nodes) made.push_back(static_cast<NodeId>(random.below(id_limit(nodes))));
    std::ranges::sort(made);
    made.erase(std::unique(made.begin(), made.end()), made.end());
  }
  random.shuffle(made);
  return made;
}

void NetworkNumbering::order_ports(NodeId node, u32 degree, std::vector<Port>& order) const {
  order.resize(degree);
  std::iota(order.begin(), order.end(), 0);
  if (ports == PortOrder::shuffled) Random(Hash().add(seed).add(node).value(), "ports").shuffle(order);
}

}  // namespace congest
