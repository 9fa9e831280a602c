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
  /// In a directed graph, unless each edge's arcs weigh what it does. An edge then has the lesser weight.
  std::vector<i64> by_arc{};

  i64 operator[](u32 edge) const { return values.empty() ? 1 : values[edge]; }
  i64 of_arc(u32 arc) const { return by_arc.empty() ? (*this)[arc / 2] : by_arc[arc]; }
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

/// A further number at each edge, such as a capacity.
struct EdgeColumn {
  std::string name;
  std::vector<double> values;  ///< By arc in a directed graph, and else by hyperedge. NaN is no value.
};

/// Columns of a table, or attributes of a graph, by what they give.
struct ColumnRoles {
  std::string source{};
  std::string target{};
  std::string weight{};
  std::string vertex_weight{};

  bool operator==(const ColumnRoles&) const = default;
};

/// What became of the columns of an instance's source.
struct ColumnAccount {
  ColumnRoles used{};
  std::vector<std::string> unused{};
  std::vector<std::string> unused_at_vertices{};
};

enum class Directions : u8 {
  none,     ///< The source is undirected, or has the reverse of each arc at the same weight.
  unsaid,   ///< It does not say, as an edge list, and was read as undirected.
  dropped,  ///< It is directed, and was read as undirected.
  kept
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
  std::vector<EdgeColumn> edge_inputs{};
  ColumnAccount columns{};
  Directions directions = Directions::none;
  /// By edge of a directed graph. Arc 2e leads from the first vertex of edge e to the second, and unless the
  /// edge is one-way, arc 2e + 1 leads back.
  std::vector<bool> is_one_way{};

  bool is_directed() const { return directions == Directions::kept; }
  /// An undirected edge is two arcs.
  bool has_arc(u32 arc) const { return arc % 2 == 0 || !is_directed() || !is_one_way[arc / 2]; }
  /// The number of the arc from this end of the edge, whether or not the graph has it.
  u32 arc_from(u32 vertex, u32 edge) const { return 2 * edge + (graph.members(edge)[0] == vertex ? 0 : 1); }
  double edge_input(const EdgeColumn& column, u32 arc) const {
    return column.values[is_directed() ? arc : arc / 2];
  }
  u32 vertices() const { return part ? part->vertices.whole_count() : graph.vertices(); }
  u32 hyperedges() const { return part ? part->hyperedges.whole_count() : graph.hyperedges(); }
  /// The number in the whole of one in `graph`.
  u32 whole_vertex(u32 vertex) const { return part ? part->vertices.whole(vertex) : vertex; }
  u32 whole_edge(u32 edge) const { return part ? part->hyperedges.whole(edge) : edge; }
  bool has_edge_weights() const {
    return !edge_weights.values.empty() && edge_weights.values.size() == graph.hyperedges();
  }
  std::string vertex_name(u32 vertex) const;
  /// Its vertices, as in "3–17".
  std::string edge_name(u32 edge) const;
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

/// With their weights and inputs. Returns how many went.
u32 remove_edges(Instance& instance, const std::vector<bool>& unwanted);
/// Of edges with the same ends the first stays, with the weight and inputs of the lightest. Opposite arcs
/// become one edge, and keep their own. Returns how many edges went.
u32 merge_repeated_edges(Instance& instance);
/// The same for only these, in rising order, in an instance that has other hyperedges too.
u32 merge_repeated_edges(Instance& instance, const std::vector<u32>& edges);

/// Directs the marked edges from their first vertex to their second, or all if there are no marks. Any other
/// edge is two arcs. If arcs may be opposite or repeated, merge_repeated_edges must follow.
void make_directed(Instance& instance, std::vector<bool> is_one_way = {});
/// An edge gets the weight and inputs of its lighter arc.
void drop_directions(Instance& instance);
/// The arcs of a directed graph by their numbers, or one arc for each edge of an undirected one.
std::vector<u32> listed_arcs(const Instance& instance);

/// Why the instance is not a simple graph, or "" if it is one.
std::string why_not_a_graph(const Instance& instance);
/// The same after its order of precedence, so that the least over all parts is that of the whole.
std::pair<u64, std::string> first_obstacle_to_a_graph(const Instance& instance);

/// Each vertex's port to its parent, or no_port at a root. A tree hangs from its first vertex, and a ring
/// points one way round. Throws Unfit if some component is neither.
std::vector<Port> orient(const Instance& instance);

}  // namespace congest
