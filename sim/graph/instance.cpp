#include "sim/graph/instance.hpp"

#include <algorithm>

#include "sim/support/decimal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

std::string EdgeWeightTable::text(u32 edge) const { return signed_scaled_text((*this)[edge], decimals); }

const InputTable::Cells* InputTable::find(std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &Cells::name);
  return found == columns.end() ? nullptr : &*found;
}

std::string InputTable::place(NodeId node) const {
  return node < lines.size() && lines[node] != 0 ? cat(source, ':', lines[node]) : source;
}

std::string Instance::vertex_name(u32 vertex) const {
  if (part && part->names) return std::to_string(part->names->at(vertex));
  return vertex_names.empty() ? std::to_string(vertex + 1) : vertex_names[vertex];
}

std::string Instance::edge_name(u32 edge) const {
  std::vector<std::string> ends;
  for (const u32 vertex : graph.members(edge)) ends.push_back(printable(vertex_name(vertex)));
  return join(ends, "–");
}

std::string Instance::node_name(NetworkKind kind, NodeId node) const {
  if (node >= vertices()) return cat("client ", node - vertices() + 1);
  return cat(kind == NetworkKind::graph ? "node " : "server ", printable(vertex_name(node)));
}

u32 Instance::nodes(NetworkKind kind) const {
  return vertices() + (kind == NetworkKind::graph ? 0 : hyperedges());
}

u64 Instance::links(NetworkKind kind) const {
  if (kind == NetworkKind::graph) return hyperedges();
  return part ? part->pins : graph.pins.size();
}

double Instance::in_user_units(double amount) const { return without_decimal_scale(amount, decimals); }

Shape measure(const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  const auto fail = [&](const std::string& cause) { throw InputError(cat(instance.name, ": ", cause)); };
  if (graph.weights.size() > most_vertices || graph.first.size() > most_hyperedges + 1 ||
      graph.pins.size() > most_pins)
    fail("past the limit of 10^9 vertices, 10^9 hyperedges or 2·10^9 pins");
  Shape shape;
  struct Seen {
    u32 degree;
    u32 last_edge;
  };
  Buffer<Seen> seen(graph.vertices());
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
    const auto members = graph.members(edge);
    if (members.empty()) fail(cat("hyperedge ", edge + 1, " is empty, so no cover exists"));
    shape.rank = std::max(shape.rank, static_cast<u32>(members.size()));
    for (const u32 vertex : members) {
      if (vertex >= graph.vertices())
        fail(cat("hyperedge ", edge + 1, " names a vertex that does not exist"));
      if (seen[vertex].last_edge == edge + 1) fail(cat("hyperedge ", edge + 1, " names a vertex twice"));
      seen[vertex].last_edge = edge + 1;
      shape.max_degree = std::max(shape.max_degree, ++seen[vertex].degree);
    }
  }
  for (const Weight weight : graph.weights) {
    shape.min_weight = std::min(shape.min_weight, weight);
    shape.max_weight = std::max(shape.max_weight, weight);
    shape.total_weight += weight;
  }
  if (shape.max_weight > heaviest_weight) fail("a weight is past the limit of 10^18");
  if (instance.has_edge_weights()) shape.max_edge_weight = 0;
  for (const auto* weights : {&instance.edge_weights.values, &instance.edge_weights.by_arc})
    for (const i64 weight : *weights)
      shape.max_edge_weight = std::max(shape.max_edge_weight, unsigned_magnitude(weight));
  const std::size_t places = std::size_t{graph.hyperedges()} * (instance.is_directed() ? 2 : 1);
  if (instance.is_directed() && (instance.is_one_way.size() != graph.hyperedges() || shape.rank > 2))
    fail("the directions do not match the edges");
  if (const auto& by_arc = instance.edge_weights.by_arc;
      !by_arc.empty() && (by_arc.size() != places || !instance.is_directed()))
    fail("the weights of the arcs do not match the edges");
  for (const EdgeColumn& column : instance.edge_inputs)
    if (column.values.size() != places)
      fail(cat("the input ", quote(column.name), " does not match the edges"));
  return shape;
}

Weight least_positive_weight(const Instance& instance, const Shape& shape) {
  if (instance.part) return instance.part->least_weight;
  Weight least = std::max<Weight>(shape.max_weight, 1);
  for (const Weight weight : instance.graph.weights)
    if (weight != 0) least = std::min(least, weight);
  return least;
}

double largest_degree_over_weight(const Instance& instance, const Shape& shape) {
  if (instance.part) return instance.part->largest_degree_over_weight;
  const std::vector<u32> degree = instance.graph.degrees();
  double largest = 0;
  for (std::size_t vertex = 0; vertex < degree.size(); ++vertex)
    if (const Weight weight = instance.graph.weights[vertex]; weight != 0)
      largest = std::max(
          largest, degree[vertex] * static_cast<double>(shape.max_weight) / static_cast<double>(weight));
  return largest;
}

std::pair<u64, std::string> first_obstacle_to_a_graph(const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  const auto number = [&](u32 edge) { return instance.whole_edge(edge) + 1; };
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (const auto size = graph.members(edge).size(); size > 2)
      return {number(edge), cat("hyperedge ", number(edge), " has ", size, " vertices")};
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (const auto members = graph.members(edge); members.size() == 1)
      return {most_hyperedges + number(edge),
              cat("vertex ", printable(instance.vertex_name(instance.whole_vertex(members[0]))),
                  " has a loop (--self-loops drop leaves loops out)")};
  const std::vector<bool> repeated = repeated_pairs(graph);
  const auto edge = static_cast<u32>(std::find(repeated.begin(), repeated.end(), true) - repeated.begin());
  if (edge == graph.hyperedges()) return {never, ""};
  return {2 * most_hyperedges + number(edge), cat("hyperedge ", number(edge), " repeats an earlier one")};
}

std::string why_not_a_graph(const Instance& instance) { return first_obstacle_to_a_graph(instance).second; }

std::vector<Port> orient(const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  const Hypergraph edges_at = transpose(graph);
  std::vector<Port> parent(graph.vertices(), no_port);
  std::vector<bool> reached(graph.vertices());
  std::vector<bool> walked(graph.hyperedges());
  const auto port_of = [&](u32 vertex, u32 edge) {
    const auto edges = edges_at.members(vertex);
    return static_cast<Port>(std::ranges::lower_bound(edges, edge) - edges.begin());
  };
  for (u32 root = 0; root < graph.vertices(); ++root) {
    if (reached[root]) continue;
    // Depth first, so that on a ring the last edge leads back to the root, which takes it as its parent.
    bool has_cycle = false;
    bool all_have_degree_two = true;
    std::vector<std::pair<u32, Port>> path{{root, 0}};
    reached[root] = true;
    while (!path.empty()) {
      const u32 vertex = path.back().first;
      const auto edges = edges_at.members(vertex);
      all_have_degree_two = all_have_degree_two && edges.size() == 2;
      if (path.back().second == edges.size()) {
        path.pop_back();
        continue;
      }
      const u32 edge = edges[path.back().second++];
      if (walked[edge]) continue;
      walked[edge] = true;
      const u32 child = graph.members(edge)[0] ^ graph.members(edge)[1] ^ vertex;
      parent[child] = port_of(child, edge);
      has_cycle = has_cycle || reached[child];
      if (!reached[child]) path.emplace_back(child, 0);
      reached[child] = true;
    }
    if (has_cycle && !all_have_degree_two)
      throw Unfit(cat("needs a ring or a forest, but the component of vertex ",
                      printable(instance.vertex_name(root)), " is neither"));
  }
  return parent;
}

}  // namespace congest
