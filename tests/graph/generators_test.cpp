#include <boost/graph/adjacency_list.hpp>
#include <congest/boost.hpp>

#include "sim/graph/layout.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("graphs have their size, and are simple", "[generators]") {
  struct Case {
    const char* name;
    ParamValues params;
    u32 vertices, edges, max_degree;
  };
  const ParamValues n{{"vertices", "12"}};
  const ParamValues sides{{"rows", "3"}, {"columns", "5"}};
  for (const Case& expected :
       std::vector<Case>{{"path", n, 12, 11, 2},
                         {"ring", n, 12, 12, 2},
                         {"star", n, 12, 11, 11},
                         {"complete", n, 12, 66, 11},
                         {"complete_bipartite", {{"left", "3"}}, 13, 30, 10},
                         {"grid", sides, 15, 22, 4},
                         {"grid", {{"rows", "1"}}, 10, 9, 2},
                         {"torus", sides, 15, 30, 4},
                         {"hypercube", {{"dimension", "4"}}, 16, 32, 4},
                         {"tree", {{"children", "3"}}, 100, 99, 4},
                         {"gnp", {{"p", "1"}}, 100, 4950, 99},
                         {"gnp", {{"p", "0"}}, 100, 0, 0},
                         {"random_regular", {{"degree", "7"}}, 100, 350, 7},
                         {"random_regular", {{"degree", "99"}}, 100, 4950, 99},
                         {"random_regular", {{"vertices", "560"}, {"degree", "520"}}, 560, 145'600, 520},
                         {"small_world", {{"rewire", "0"}}, 100, 200, 4},
                         {"unit_disk", {{"radius", "1.5"}}, 100, 4950, 99}}) {
    CAPTURE(expected.name);
    const Instance instance = generate_instance(expected.name, expected.params, 1);
    CHECK(why_not_a_graph(instance).empty());
    CHECK(std::tuple(instance.graph.vertices(), instance.graph.hyperedges(), measure(instance).max_degree) ==
          std::tuple(expected.vertices, expected.edges, expected.max_degree));
  }
}

TEST_CASE("random graphs have the mean degree that was asked for", "[generators]") {
  for (const char* name : {"gnp", "unit_disk", "small_world", "preferential_attachment"}) {
    ParamValues params{{"vertices", "20000"}};
    if (find_param(generator_named(name).params, "degree") != nullptr) params["degree"] = "6";
    const Instance instance = generate_instance(name, params, 2);
    CHECK(why_not_a_graph(instance).empty());
    CHECK(instance.graph.hyperedges() == Approx(60'000).epsilon(0.03));
  }
}

TEST_CASE("bounded_hypergraph holds n, f and Δ exactly", "[generators]") {
  for (u32 n = 1; n <= 9; ++n) {
    for (u32 rank = 1; rank <= n; ++rank) {
      for (const auto& [least, most] : {std::pair{0U, 1U}, {1U, 1U}, {1U, 6U}, {5U, 5U}, {1U, 300U}}) {
        const Instance instance = generate_instance("bounded_hypergraph",
                                                    {{"vertices", cat(n)},
                                                     {"rank", cat(rank)},
                                                     {"min_degree", cat(least)},
                                                     {"max_degree", cat(most)}},
                                                    n);
        const Shape shape = measure(instance);
        REQUIRE(std::tuple(instance.graph.vertices(), shape.rank, shape.max_degree) ==
                std::tuple(n, rank, most));
      }
    }
  }
}

TEST_CASE("the other hypergraphs have their structure", "[generators]") {
  CHECK(brute_force_optimum(
            generate_instance("planted_cover", {{"vertices", "14"}, {"hyperedges", "200"}, {"cover", "3"}}, 1)
                .graph) == 3);
  CHECK(generate_instance("sunflower", {{"petals", "2"}, {"core", "2"}}, 1).graph.pins ==
        std::vector<u32>{0, 1, 2, 0, 1, 3});
  const ParamValues large{{"vertices", "10000"}};
  CHECK(measure(generate_instance("power_law_hypergraph", large, 1)).max_degree >
        30 * measure(generate_instance("random_hypergraph", large, 1)).max_degree);
  CHECK_HAS(error_of([] { generate_instance("complete", {{"vertices", "1e6"}}, 1); }), "limit");
  CHECK_HAS(error_of([] {
              generate_instance("random_hypergraph", {{"vertices", "2"}}, 1);
            }),
            "rank must be at most vertices");
}

TEST_CASE("weights follow their rules", "[generators]") {
  const auto weights = [](const char* rule, const ParamValues& params, const char* vertices = "4") {
    Instance instance = generate_instance("star", {{"vertices", vertices}}, 1);
    assign_weights(instance, rule, params, 1);
    return instance.graph.weights;
  };
  CHECK(weights("degree", {{"exponent", "2"}}) == std::vector<Weight>{9, 1, 1, 1});
  CHECK(weights("geometric", {{"max", "1000"}}) == std::vector<Weight>{1, 10, 100, 1000});
  CHECK(weights("geometric", {{"max", "5"}, {"ratio", "2"}}) == std::vector<Weight>{1, 2, 4, 1});
  const auto share_below = [](const std::vector<Weight>& all, Weight bound) {
    return std::ranges::count_if(all, [&](Weight weight) { return weight < bound; });
  };
  CHECK(share_below(weights("log_uniform", {{"max", "1e6"}}, "10000"), 1000) == Approx(5000).epsilon(0.04));
  CHECK(share_below(weights("uniform", {{"min", "5"}, {"max", "6"}}, "10000"), 6) ==
        Approx(5000).epsilon(0.04));
}

TEST_CASE("a seed gives the same instances on every platform and in every release", "[generators]") {
  std::string hashes;
  for (const Generator& generator : all_generators()) {
    Instance instance = generate_instance(generator.name, {}, 7);
    assign_weights(instance, "log_uniform", {{"max", "1e18"}}, 7);
    Hash hash;
    for (const u32 pin : instance.graph.pins) hash.add(pin);
    for (const Weight weight : instance.graph.weights) hash.add(weight);
    hashes += cat(generator.name, ' ', hex(hash.value()), '\n');
  }
  CHECK(hashes == read_file(source_path("tests/fixtures/generators.txt")));
  CHECK(generate_instance("gnp", {}, 1).graph != generate_instance("gnp", {}, 2).graph);
}

TEST_CASE("a Boost graph runs directly", "[generators]") {
  struct Town {
    int cost = 5;
  };
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, Town> towns(3);
  for (const auto& [from, to] : {std::pair{0U, 1U}, {1U, 0U}, {1U, 2U}}) add_edge(from, to, towns);
  towns[1].cost = 1;
  CHECK(from_boost(towns).graph == make_instance({1, 1, 1}, {{0, 1}, {1, 2}}).graph);
  CHECK(solution(run_named("bcs", from_boost(towns, get(&Town::cost, towns)))) == std::vector<u32>{1});
  towns[1].cost = -1;
  CHECK_HAS(error_of([&] { from_boost(towns, get(&Town::cost, towns)); }), "negative");
}

TEST_CASE("a layout keeps the shape of a grid, and sets components apart", "[generators]") {
  const Instance grid = generate_instance("grid", {{"rows", "20"}, {"columns", "20"}}, 1);
  std::vector<std::pair<u32, u32>> links;
  for (u32 edge = 0; edge < grid.graph.hyperedges(); ++edge)
    links.emplace_back(grid.graph.members(edge)[0], grid.graph.members(edge)[1]);
  const auto distances = [](const VertexPositions& places, u32 one, u32 other) {
    return std::hypot(places[one][0] - places[other][0], places[one][1] - places[other][1]);
  };
  const VertexPositions places = lay_out(400, links);
  std::vector<double> lengths;
  lengths.reserve(links.size());
  for (const auto& [one, other] : links) lengths.push_back(distances(places, one, other));
  const auto [shortest, longest] = std::ranges::minmax(lengths);
  CHECK(longest < 1.5 * shortest);

  const VertexPositions apart = lay_out(6, {{0, 1}, {2, 3}});
  for (u32 one = 0; one < 6; ++one)
    for (u32 other = 0; other < one; ++other) CHECK(distances(apart, one, other) > 0.1);
}

}  // namespace
}  // namespace congest::test
