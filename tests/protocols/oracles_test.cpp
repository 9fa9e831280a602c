// The checkers that read a certificate, against Boost.Graph's solvers, on right answers and on spoilt ones.
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/max_cardinality_matching.hpp>
#include <numeric>

#include "protocols/cover/central/exact_sum.hpp"
#include "protocols/matchings/checkers.hpp"
#include "protocols/paths/all_pairs_checker.hpp"
#include "protocols/paths/checkers.hpp"
#include "protocols/subgraphs/checker.hpp"
#include "sim/graph/boost_bridge.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

/// Often in several components, and with cycles of weight 0.
struct RandomGraph {
  explicit RandomGraph(u64 seed)
      : random(seed), instance(weighted(seed)), shape(measure(instance)), graph(to_boost(run.network())) {}

  Instance weighted(u64 seed) {
    Instance made = generate_instance("gnp", {{"vertices", "9"}, {"degree", cat(1 + seed % 4)}}, seed);
    for (u32 edge = 0; edge < made.graph.hyperedges(); ++edge)
      made.edge_weights.values.push_back(random.below(3U));
    return made;
  }

  static constexpr u32 nodes = 9;
  Random random;
  Instance instance;
  Shape shape;
  Finished run{.instance = instance, .shape = shape, .rounds = 1};
  BoostNetwork graph;
};

TEST_CASE("distances pass just if they are Dijkstra's", "[checkers]") {
  for (u64 seed = 0; seed < 300; ++seed) {
    RandomGraph drawn(seed);
    std::vector<i64> found(RandomGraph::nodes);
    boost::dijkstra_shortest_paths(drawn.graph, 0, boost::distance_map(found.data()));
    std::vector<u64> due;
    due.reserve(found.size());
    for (const i64 value : found)
      due.push_back(value == std::numeric_limits<i64>::max() ? never : static_cast<u64>(value));
    CAPTURE(seed);
    CHECK(check_shortest_paths(drawn.run, 0, due).valid());
    // All nodes at one distance move together, so that no edge between them gives it away.
    for (const u64 from : std::set(due.begin(), due.end())) {
      for (const u64 to : {from - 1, from + 1, never}) {
        std::vector<u64> given = due;
        std::ranges::replace(given, from, to);
        CHECK(check_shortest_paths(drawn.run, 0, given).valid() == (given == due));
      }
    }
  }
}

TEST_CASE("a matching passes just if it is maximal, and has Boost's size", "[checkers]") {
  for (u64 seed = 0; seed < 300; ++seed) {
    RandomGraph drawn(seed);
    const std::size_t nobody = boost::graph_traits<BoostNetwork>::null_vertex();
    std::vector<std::size_t> mates(RandomGraph::nodes, nobody);
    std::vector<Port> ports(RandomGraph::nodes, no_port);
    const auto is_free = [&](auto edge) {
      return mates[source(edge, drawn.graph)] == nobody && mates[target(edge, drawn.graph)] == nobody;
    };
    const auto all_edges = boost::make_iterator_range(edges(drawn.graph));
    for (const auto edge : all_edges) {
      if (!is_free(edge) || drawn.random.below(4U) == 0) continue;
      const auto one = static_cast<NodeId>(source(edge, drawn.graph));
      const auto other = static_cast<NodeId>(target(edge, drawn.graph));
      for (const auto& [node, mate] : {std::pair{one, other}, {other, one}}) {
        mates[node] = mate;
        ports[node] = drawn.run.network().port_to(node, mate);
      }
    }
    CAPTURE(seed);
    CHECK(check_maximal_matching(drawn.run, ports).valid() ==
          std::none_of(all_edges.begin(), all_edges.end(), is_free));
    CHECK(check_weighted_matching(drawn.run, ports).number("size") ==
          boost::matching_size(drawn.graph, mates.data()));
  }
}

TEST_CASE("counts of triangles pass just if they are those of all triples", "[checkers]") {
  for (u64 seed = 0; seed < 100; ++seed) {
    RandomGraph drawn(seed);
    const auto linked = [&](u32 one, u32 other) { return edge(one, other, drawn.graph).second; };
    std::vector<u64> counts(RandomGraph::nodes);
    for (u32 node = 0; node < RandomGraph::nodes; ++node)
      for (u32 one = 0; one < RandomGraph::nodes; ++one)
        for (u32 other = 0; other < one; ++other)
          counts[node] += linked(node, one) && linked(node, other) && linked(one, other) ? 1U : 0U;
    CAPTURE(seed);
    CHECK(check_triangles(drawn.run, counts).valid());
    ++counts[seed % RandomGraph::nodes];
    CHECK_FALSE(check_triangles(drawn.run, counts).valid());
  }
}

TEST_CASE("eccentricities and sums of distances pass just if they are those of Boost's search",
          "[checkers]") {
  for (u64 seed = 0; seed < 100; ++seed) {
    RandomGraph drawn(seed);
    std::vector<HopsSummary> summaries;
    for (u32 node = 0; node < RandomGraph::nodes; ++node) {
      std::vector<u64> hops(RandomGraph::nodes);
      boost::breadth_first_search(drawn.graph, node,
                                  boost::visitor(boost::make_bfs_visitor(
                                      boost::record_distances(hops.data(), boost::on_tree_edge()))));
      summaries.push_back({std::ranges::max(hops), std::accumulate(hops.begin(), hops.end(), u64{0})});
    }
    CAPTURE(seed);
    CHECK(check_all_pairs(drawn.run, summaries).valid());
    HopsSummary& spoilt = summaries[seed % RandomGraph::nodes];
    ++(seed % 2 == 0 ? spoilt.eccentricity : spoilt.distance_sum);
    CHECK_FALSE(check_all_pairs(drawn.run, summaries).valid());
  }
}

TEST_CASE("a sum in machine words is GMP's, also where they overflow", "[checkers]") {
  Random random(1);
  for (u32 trial = 0; trial < 2000; ++trial) {
    const u32 width = 1 + trial % 70;
    const auto draw = [&] {
      return (BigInt(random.next()) << 64 | random.next()) >> (128 - 1 - random.below(width));
    };
    cover::ExactSum sum;
    Rational due;
    for (u32 left = random.below(8U); left > 0; --left) {
      const Rational term = fraction(draw(), draw() + 1) * (random.below(10U) == 0 ? -1 : 1);
      sum.add(term);
      due += term;
    }
    REQUIRE(sum.value() == due);
  }
}

}  // namespace
}  // namespace congest::test
