// The two choices that the model leaves to an adversary: the nodes' identifiers, and the order of their
// ports.
#pragma once

#include <array>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

enum class IdScheme : u8 { sequential, shuffled, sparse, anonymous, descending };
enum class PortOrder : u8 { input, shuffled };

inline constexpr std::array id_scheme_names{"sequential", "shuffled", "sparse", "anonymous", "descending"};
inline constexpr std::array port_order_names{"input", "shuffled"};
inline const char* name_of(IdScheme ids) { return id_scheme_names.at(static_cast<std::size_t>(ids)); }
inline const char* name_of(PortOrder ports) { return port_order_names.at(static_cast<std::size_t>(ports)); }

struct NetworkNumbering {
  IdScheme ids = IdScheme::sequential;
  PortOrder ports = PortOrder::input;
  u64 seed = 0;

  /// All ids are below this: N, or for sparse ones the lesser of N³ and 2^32 - 1.
  u64 id_limit(u32 nodes) const;
  /// By node. Empty where each node's id is its position.
  std::vector<NodeId> make_ids(u32 nodes) const;
  /// Sets order[p] to the port that p was in the input's order.
  void order_ports(NodeId node, u32 degree, std::vector<Port>& order) const;
};

}  // namespace congest
