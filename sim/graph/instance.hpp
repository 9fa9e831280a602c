#pragma once

#include <string>
#include <vector>

#include "sim/graph/hypergraph.hpp"

namespace congest {

enum class NetworkKind : u8 { incidence, graph };

inline const char* name_of(NetworkKind kind) { return kind == NetworkKind::graph ? "graph" : "incidence"; }

/// A hypergraph with what its source said about it.
struct Instance {
  Hypergraph graph;
  std::string name = "graph";
  std::string format = "memory";
  u32 decimals = 0;                         ///< The user's weights are graph.weights / 10^decimals.
  std::vector<std::string> vertex_names{};  ///< Empty if the vertices are numbered from 1.

  std::string vertex_name(u32 vertex) const;
  /// "server 17", "client 4" or "node 17", by the input's own ids.
  std::string node_name(NetworkKind kind, NodeId node) const;
  u32 nodes(NetworkKind kind) const;
  u64 links(NetworkKind kind) const;
  double in_user_units(double amount) const;
};

struct Shape {
  u32 rank = 0;
  u32 max_degree = 0;
  Weight min_weight = 1;
  Weight max_weight = 0;
  u128 total_weight = 0;
};

/// Also checks that the hypergraph is well-formed and has a cover; throws InputError if not.
Shape measure(const Instance& instance);

/// Why the instance is not a simple graph, or "" if it is one.
std::string why_not_a_graph(const Instance& instance);

/// Each vertex's port to its parent, or no_port at a root. A tree hangs from its first vertex, and a ring
/// points one way round. Throws Unfit if some component is neither.
std::vector<Port> orient(const Instance& instance);

}  // namespace congest
