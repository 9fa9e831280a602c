#pragma once

#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/graph/hypergraph.hpp"
#include "sim/graph/part.hpp"

namespace congest {

enum class NetworkKind : u8 { incidence, graph };

inline const char* name_of(NetworkKind kind) { return kind == NetworkKind::graph ? "graph" : "incidence"; }

/// One weight per hyperedge, which may be negative. They matter only to protocols that declare them, so
/// what is wrong with a file's is kept until one does.
struct EdgeWeightTable {
  std::vector<i64> values{};  ///< Empty if all are 1.
  u32 decimals = 0;           ///< The user's weights are values / 10^decimals.
  std::string fault{};        ///< Why the file's own cannot be used.
  std::string warning{};

  i64 operator[](u32 edge) const { return values.empty() ? 1 : values[edge]; }
  /// In the user's units.
  std::string text(u32 edge) const;
};

/// What each node is given, as it was written. A protocol says how to read a column.
struct InputTable {
  struct Cells {
    std::string name;
    std::vector<std::string> by_node;  ///< The vertices, then perhaps the hyperedges. Empty text is no value.
  };
  std::vector<Cells> columns{};
  std::string source = "the inputs";
  std::vector<u32> lines{};  ///< By node, for errors. May be empty.

  const Cells* find(std::string_view name) const;
  /// "file:line"
  std::string place(NodeId node) const;
};

/// Points of the plane, with y upward.
using VertexPositions = std::vector<std::array<double, 2>>;
/// Positions serve only pictures, so larger instances go without.
inline constexpr u32 most_placed_vertices = 1000;

/// A hypergraph with what its source said about it.
struct Instance {
  Hypergraph graph;
  std::string name = "graph";
  std::string format = "memory";
  u32 decimals = 0;                         ///< The user's weights are graph.weights / 10^decimals.
  std::vector<std::string> vertex_names{};  ///< Empty if the vertices are numbered from 1.
  EdgeWeightTable edge_weights{};
  InputTable inputs{};
  /// Set only for a protocol with `runs_on_parts`, on several ranks. `graph` is then the rank's part, in
  /// local numbers. The functions below still speak of the whole.
  std::shared_ptr<const Part> part{};
  VertexPositions positions{};  ///< Empty unless the vertices have their own.

  u32 vertices() const { return part ? part->vertices.whole_count() : graph.vertices(); }
  u32 hyperedges() const { return part ? part->hyperedges.whole_count() : graph.hyperedges(); }
  /// The number in the whole of one in `graph`.
  u32 whole_vertex(u32 vertex) const { return part ? part->vertices.whole(vertex) : vertex; }
  u32 whole_edge(u32 edge) const { return part ? part->hyperedges.whole(edge) : edge; }
  bool has_edge_weights() const {
    return !edge_weights.values.empty() && edge_weights.values.size() == graph.hyperedges();
  }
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
  Weight max_edge_weight = 1;  ///< The largest absolute value.
};

/// Also checks that the hypergraph is well-formed and has a cover; throws InputError if not.
Shape measure(const Instance& instance);

/// The least weight above 0, or 1 if there is none.
Weight least_positive_weight(const Instance& instance, const Shape& shape);
/// The largest degree(v) · W / w(v) over the vertices of positive weight.
double largest_degree_over_weight(const Instance& instance, const Shape& shape);

/// With their weights. Returns how many went.
u32 remove_edges(Instance& instance, const std::vector<bool>& unwanted);
/// Of edges with the same ends the first stays, with the least of their weights. Returns how many went.
u32 merge_repeated_edges(Instance& instance);

/// Why the instance is not a simple graph, or "" if it is one.
std::string why_not_a_graph(const Instance& instance);
/// The same after its order of precedence, so that the least over all parts is that of the whole.
std::pair<u64, std::string> first_obstacle_to_a_graph(const Instance& instance);

/// Each vertex's port to its parent, or no_port at a root. A tree hangs from its first vertex, and a ring
/// points one way round. Throws Unfit if some component is neither.
std::vector<Port> orient(const Instance& instance);

}  // namespace congest
