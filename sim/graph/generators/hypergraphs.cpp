#include <numeric>

#include "sim/graph/generators/families.hpp"
#include "sim/graph/generators/row_table.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::generators {
namespace {

std::vector<u32> counting(u32 size) {
  std::vector<u32> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// Distinct random members of the pool, by the first steps of a shuffle.
std::span<const u32> draw(std::span<u32> pool, u32 how_many, Random& random) {
  for (u32 drawn = 0; drawn < how_many; ++drawn)
    std::swap(pool[drawn], pool[drawn + random.below(pool.size() - drawn)]);
  return pool.first(how_many);
}

struct Size {
  explicit Size(const Params& params)
      : vertices(count(params, "vertices")),
        hyperedges(params.has("hyperedges") ? params.integer("hyperedges") : u64{3} * vertices),
        rank(count(params, "rank")) {
    require(rank <= vertices, "rank must be at most vertices");
  }
  u32 vertices;
  u64 hyperedges;
  u32 rank;
};

void random_hypergraph(const Params& params, Random& random, EdgeSink& out) {
  const auto [n, m, rank] = Size(params);
  prepare(out, n, m, rank);
  std::vector<u32> pool = counting(n);
  for (u64 edge = 0; edge < m; ++edge) out.add(draw(pool, rank, random));
}

/// The first vertex has the maximum, and the sum is a multiple of the rank that allows so many hyperedges.
std::vector<u32> bounded_degrees(u32 n, u32 rank, u32 least, u32 most, Random& random) {
  std::vector<u32> degree(n, most);
  u64 sum = most;
  for (u32 vertex = 1; vertex < n; ++vertex) sum += degree[vertex] = least + random.below(most - least + 1);
  const u64 target = std::max<u64>(most, std::min(ceil_div(sum, rank), u64{n} * most / rank)) * rank;
  for (u32 vertex = 1; vertex < n && sum < target; ++vertex) {
    const auto added = static_cast<u32>(std::min<u64>(most - degree[vertex], target - sum));
    degree[vertex] += added;
    sum += added;
  }
  for (u32 vertex = n - 1; sum > target; --vertex, --sum) --degree[vertex];
  return degree;
}

Hypergraph bounded_hypergraph(const Params& params, Random& random) {
  const u32 n = count(params, "vertices");
  const u32 rank = count(params, "rank");
  const u32 most = count(params, "max_degree");
  const u32 least = count(params, "min_degree");
  require(rank <= n, "rank must be at most vertices");
  require(least <= most, "min_degree must be at most max_degree");
  Hypergraph graph = prepare(n, std::max<u64>(most, (u64{least} + most) * n / 2 / rank), rank);
  const std::vector<u32> degree = bounded_degrees(n, rank, least, most, random);
  const u64 pins = std::accumulate(degree.begin(), degree.end(), u64{0});
  require(pins <= most_pins, "the instance would pass the limit of 2·10^9 pins");
  // Dealt out like cards, a vertex's pins land in different hyperedges. Exchanges then mix them.
  const u64 m = pins / rank;
  graph.pins.resize(pins);
  u64 dealt = 0;
  for (u32 vertex = 0; vertex < n; ++vertex)
    for (u32 copy = 0; copy < degree[vertex]; ++copy, ++dealt)
      graph.pins[dealt % m * rank + dealt / m] = vertex;
  RowTable members(std::move(graph.pins), rank);
  for (u64 turn = 0; turn < 2 * pins; ++turn) {
    const std::size_t one = turn % pins;
    const std::size_t other = random.below(pins);
    const u32 moved = members[one];
    if (members.has(members.row_of(other), moved) || members.has(members.row_of(one), members[other]))
      continue;
    members.set(one, members[other]);
    members.set(other, moved);
  }
  graph.pins = std::move(members).release();
  for (u64 edge = 1; edge <= m; ++edge) graph.first.push_back(static_cast<u32>(edge * rank));
  return graph;
}

/// Vertex i is drawn in proportion to i^(-1/(exponent-1)), as in the model of Chung and Lu.
void power_law_hypergraph(const Params& params, Random& random, EdgeSink& out) {
  const auto [n, m, rank] = Size(params);
  const double skew = (params.real("exponent") - 1) / (params.real("exponent") - 2);
  prepare(out, n, m, rank);
  std::vector<u64> last_edge(n, never);
  std::vector<u32> members(rank);
  for (u64 edge = 0; edge < m; ++edge) {
    for (u32 drawn = 0; drawn < rank; ++drawn) {
      auto vertex = std::min(n - 1, static_cast<u32>(n * portable::pow(random.unit(), skew)));
      // A uniform second draw, since under a steep law the same hub would come up again and again.
      while (last_edge[vertex] == edge) vertex = random.below(n);
      last_edge[vertex] = edge;
      members[drawn] = vertex;
    }
    out.add(members);
  }
}

void planted_cover(const Params& params, Random& random, EdgeSink& out) {
  const auto [n, m, rank] = Size(params);
  const u32 planted = count(params, "cover");
  require(u64{planted} + rank - 1 <= n, "vertices must be at least cover + rank - 1");
  prepare(out, n, m, rank);
  std::vector<u32> pool = counting(n);
  random.shuffle(pool);
  std::vector<u32> members(rank);
  for (u64 edge = 0; edge < m; ++edge) {
    members[0] = pool[edge < planted ? edge : random.below(planted)];
    std::ranges::copy(draw(std::span(pool).subspan(planted), rank - 1, random), members.begin() + 1);
    std::swap(members[0], members[random.below(rank)]);
    out.add(members);
  }
}

void sunflower(const Params& params, Random& /*random*/, EdgeSink& out) {
  const u32 petals = count(params, "petals");
  const u32 core = count(params, "core");
  const u32 rank = count(params, "rank");
  require(core <= rank, "core must be at most rank");
  prepare(out, core + u64{petals} * (rank - core), petals, rank);
  std::vector<u32> members = counting(rank);
  for (u32 petal = 0, next = core; petal < petals; ++petal) {
    for (u32 member = core; member < rank; ++member) members[member] = next++;
    out.add(members);
  }
}

}  // namespace

std::vector<Generator> hypergraphs() {
  const Param n = vertices_param();
  const Param m = count_param("hyperedges", "", 0, "m; three per vertex if unset");
  const Param f = count_param("rank", "3", 1, "f, the size of every hyperedge");
  return {
      streaming<random_hypergraph>("random_hypergraph", "hyperedges of uniformly random vertices", {n, m, f}),
      {"bounded_hypergraph",
       "a given rank and an exact maximum degree",
       {n, f, count_param("max_degree", "10", 1, "Δ"),
        count_param("min_degree", "1", 0, "degrees are uniform from this to Δ")},
       bounded_hypergraph},
      streaming<power_law_hypergraph>(
          "power_law_hypergraph", "degrees that follow a power law",
          {n, m, f, Param::real("exponent", "2.5", {2.01, 100}, "of the distribution of degrees")}),
      streaming<planted_cover>("planted_cover", "every hyperedge has exactly one vertex of a hidden set",
                               {n, m, f, count_param("cover", "10", 1, "the size of that set")}),
      streaming<sunflower>("sunflower", "hyperedges that share a core and nothing else",
                           {count_param("petals", "10", 1, "m, and Δ"),
                            count_param("core", "1", 0, "vertices in the core"), f})};
}

}  // namespace congest::generators
