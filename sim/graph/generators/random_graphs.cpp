// Boost.Graph has some of these, but they draw through Boost.Random's distributions and the C library's log,
// whose results vary by version, and they allow repeated edges.
#include <cmath>
#include <numbers>
#include <unordered_set>

#include "sim/graph/generators/families.hpp"
#include "sim/graph/generators/row_table.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::generators {
namespace {

double mean_degree(const Params& params) { return params.has("degree") ? params.real("degree") : 6; }

/// Batagelj and Brandes's method: it jumps from one edge to the next, past the pairs between.
void gnp(const Params& params, Random& random, EdgeSink& out) {
  require(!params.has("p") || !params.has("degree"), "give p or degree, not both");
  const u32 n = count(params, "vertices");
  const double p =
      params.has("p") ? params.real("p") : std::min(1.0, mean_degree(params) / std::max(n - 1, 1U));
  prepare(out, n, static_cast<u64>(p * n * (n - 1.0) / 2));
  if (p == 0) return;
  const double log_miss = portable::log1p(-p);
  u64 low = 0;
  for (u32 high = 1;; ++low) {
    low += static_cast<u64>(std::min(1e18, portable::log(1 - random.unit()) / log_miss));
    while (low >= high && high < n) low -= high++;
    if (high >= n) return;
    out.add_edge({static_cast<u32>(low), high});
  }
}

/// Starts from a circulant graph, and exchanges the ends of random pairs of edges. Unlike pairing stubs,
/// that never has to start over.
Hypergraph random_regular(const Params& params, Random& random) {
  const u32 n = count(params, "vertices");
  const u32 degree = count(params, "degree");
  require(degree < n, "degree must be less than vertices");
  require(degree % 2 == 0 || n % 2 == 0, "vertices times degree must be even");
  Hypergraph graph = prepare(n, u64{n} * degree / 2);
  std::vector<u32> cells;
  for (u32 vertex = 0; vertex < n; ++vertex) {
    for (u32 step = 1; step <= degree / 2; ++step)
      cells.insert(cells.end(), {(vertex + step) % n, (vertex + n - step) % n});
    if (degree % 2 == 1) cells.push_back((vertex + n / 2) % n);
  }
  RowTable neighbours(std::move(cells), degree);
  for (std::size_t tries = 4 * neighbours.size(); tries > 0; --tries) {
    const std::size_t one = random.below(neighbours.size());
    const std::size_t other = random.below(neighbours.size());
    const u32 a = neighbours.row_of(one);
    const u32 b = neighbours[one];
    const u32 c = neighbours.row_of(other);
    const u32 d = neighbours[other];
    if (a == d || c == b || neighbours.has(a, d) || neighbours.has(c, b)) continue;
    neighbours.set(one, d);
    neighbours.set(other, b);
    neighbours.set(neighbours.find(b, a), c);
    neighbours.set(neighbours.find(d, c), a);
  }
  for (std::size_t cell = 0; cell < neighbours.size(); ++cell)
    if (neighbours.row_of(cell) < neighbours[cell])
      graph.add_edge({neighbours.row_of(cell), neighbours[cell]});
  return graph;
}

/// Barabási and Albert's model. A random pin is a vertex drawn in proportion to its degree.
Hypergraph preferential_attachment(const Params& params, Random& random) {
  const u32 n = count(params, "vertices");
  const u32 links = count(params, "links");
  require(links < n, "links must be less than vertices");
  Hypergraph graph = prepare(n, u64{n - links} * links);
  for (u32 first = 0; first < links; ++first) graph.add_edge({first, links});
  std::vector<u32> chosen_by(n);
  for (u32 vertex = links + 1; vertex < n; ++vertex) {
    const std::size_t earlier = graph.pins.size();
    while (graph.pins.size() < earlier + 2 * std::size_t{links}) {
      const u32 other = graph.pins[random.below(earlier)];
      if (std::exchange(chosen_by[other], vertex) != vertex) graph.add_edge({other, vertex});
    }
  }
  return graph;
}

/// Watts and Strogatz's model. An edge whose new end would make a loop or a repeat is redrawn a few times.
void small_world(const Params& params, Random& random, EdgeSink& out) {
  const u32 n = count(params, "vertices");
  const u32 reach = count(params, "degree") / 2;
  require(count(params, "degree") % 2 == 0 && 2 * reach < n, "degree must be even, and less than vertices");
  const double rewire = params.real("rewire");
  prepare(out, n, u64{n} * reach);
  std::unordered_set<u64> shortcuts;
  const auto take = [&](u32 one, u32 other) {
    const auto [low, high] = std::minmax(one, other);
    return std::min(high - low, n - (high - low)) > reach && shortcuts.insert(u64{low} << 32 | high).second;
  };
  for (u32 vertex = 0; vertex < n; ++vertex) {
    for (u32 step = 1; step <= reach; ++step) {
      u32 other = (vertex + step) % n;
      for (int tries = random.unit() < rewire ? 16 : 0; tries > 0; --tries) {
        if (const u32 drawn = random.below(n); take(vertex, drawn)) {
          other = drawn;
          break;
        }
      }
      out.add_edge({vertex, other});
    }
  }
}

VertexPositions random_points(const Params& params, Random& random) {
  VertexPositions points(count(params, "vertices"));
  for (auto& point : points) point = {random.unit(), random.unit()};
  return points;
}

/// Points are sorted into cells no narrower than the radius, so that only adjacent cells are compared.
void unit_disk(const Params& params, Random& random, EdgeSink& out) {
  require(!params.has("radius") || !params.has("degree"), "give radius or degree, not both");
  const u32 n = count(params, "vertices");
  const double radius =
      params.has("radius") ? params.real("radius") : std::sqrt(mean_degree(params) / (std::numbers::pi * n));
  prepare(out, n, static_cast<u64>(std::min(1.0, std::numbers::pi * radius * radius) * n * (n - 1.0) / 2));
  const auto side = static_cast<u32>(std::max(1.0, std::min(1 / std::max(radius, 1e-9), std::sqrt(n))));
  const VertexPositions points = random_points(params, random);
  const auto strip = [&](double coordinate) {
    return std::min(side - 1, static_cast<u32>(coordinate * side));
  };
  Hypergraph cell_of(u64{side} * side);
  for (const auto& [x, y] : points) cell_of.add_edge({strip(y) * side + strip(x)});
  const Hypergraph points_in = transpose(cell_of);
  for (u32 vertex = 0; vertex < n; ++vertex) {
    const auto [x, y] = points[vertex];
    for (u32 row = std::max(strip(y), 1U) - 1; row <= std::min(strip(y) + 1, side - 1); ++row) {
      for (u32 column = std::max(strip(x), 1U) - 1; column <= std::min(strip(x) + 1, side - 1); ++column) {
        for (const u32 other : points_in.members(row * side + column)) {
          const double dx = points[other][0] - x;
          const double dy = points[other][1] - y;
          if (other > vertex && dx * dx + dy * dy <= radius * radius) out.add_edge({vertex, other});
        }
      }
    }
  }
}

}  // namespace

std::vector<Generator> random_graphs() {
  const Param degree = Param::real("degree", "", {0, 1e9}, "the mean degree; 6 if neither is given");
  return {streaming<gnp>("gnp", "G(n,p): each pair with one probability",
                         {vertices_param(), Param::real("p", "", {0, 1}, "the probability"), degree}),
          {"random_regular",
           "a random simple graph with one degree",
           {vertices_param(2), count_param("degree", "4", 1, "Δ")},
           random_regular},
          {"preferential_attachment",
           "Barabási–Albert: new vertices prefer those of high degree",
           {vertices_param(2), count_param("links", "3", 1, "edges per new vertex")},
           preferential_attachment},
          streaming<small_world>("small_world", "Watts–Strogatz: a ring lattice with some edges rewired",
                                 {vertices_param(3), count_param("degree", "4", 2, "of the lattice; even"),
                                  Param::real("rewire", "0.1", {0, 1}, "the probability per edge")}),
          streaming<unit_disk>("unit_disk", "random points in the unit square, joined when near",
                               {vertices_param(), Param::real("radius", "", {0, 2}, "the reach"), degree},
                               random_points)};
}

}  // namespace congest::generators
