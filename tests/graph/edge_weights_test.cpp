#include <congest/boost.hpp>

#include "tests/helpers.hpp"

namespace congest::test {
namespace {

std::string weights_of(const Instance& instance) {
  std::vector<std::string> texts;
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge)
    texts.push_back(instance.edge_weights.text(edge));
  return instance.edge_weights.fault.empty() ? join(texts, " ") : instance.edge_weights.fault;
}
std::string weights_in(const std::string& text, const ReadOptions& options = {}) {
  return weights_of(parse_instance(text, "x", options));
}

std::string weighted_graphml(const std::string& keys, const std::string& edges) {
  return cat("<graphml>", keys, "<graph><node id='a'/><node id='b'/><node id='c'/>", edges,
             "</graph></graphml>");
}

TEST_CASE("every format that has edge weights gives them, and of repeats the lightest", "[formats]") {
  for (
      const std::string& text : std::vector<std::string>{
          "source,target,weight\na,b,7\nb,c,-0.25\nb,a,2.5\n",
          "Weight;year;From;To\n2,5;1999;1;2\n-0,25;2001;2;3\n",
          "left\tright\tcost\n1\t2\t2.5\n2\t3\t-25e-2\n", "p edge 3 3\ne 1 2 2.5\ne 2 3 -.25\ne 2 1 3\n",
          "3 2 1\n2 2.5\n1 2.50 3 -0.25\n2 -0.25\n", "2 3 11\n2.5 1 2\n-0.25 1 2 3\n1\n1\n1\n",
          "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 1 1e-30\n1 2 9\n3 2 -0.25\n2 1 2.5\n",
          "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2.5\n0\n0\n-0.25\n0\n",
          "graph { edge [weight=2.5]; a -- b; b -- c [weight=-0.25]; b -- a [weight=8] }",
          weighted_graphml("<key id='k' for='edge' attr.name='weight'><default>2.5</default></key>",
                           "<edge source='a' target='b'><data key='k'>6</data></edge><edge source='b' "
                           "target='c'><data key='k'> -0.25 </data></edge><edge source='b' target='a'/>"),
          R"({"edges": [{"edge": 1, "weight": 2.5}, {"edge": 2, "attrs": {"weight": -0.25}}], "incidences": [{"edge": 1, "node": 1}, {"edge": 2, "node": 1}]})"}) {
    CAPTURE(text);
    CHECK(weights_in(text) == "2.5 -0.25");
  }
  CHECK(weights_in("u;v;weight\n1;2;4.000\n2;3;1.000,5\n3;4;0,5\n") == "4000 1000.5 0.5");
  CHECK(weights_in("u;v;weight\n1;2;4.125\n2;3;1.5\n") == "4.125 1.5");
  CHECK(weights_in("1 2 0.5\n2 3 4\n", {"edgelist"}) == "0.5 4");
  CHECK(weights_in("p edge 3 2\ne 1 2\ne 2 3 0.5\n") == "1 0.5");
  CHECK(weights_in("u,v,w\n1,1,9\n1,2,5\n", {.drop_self_loops = true}) == "5");
  CHECK_FALSE(parse_instance("u,v,w\n1,2,5\n", "x", {.dominating_set = true}).has_edge_weights());
}

TEST_CASE("edge weights that cannot be used stop only the protocols that need them", "[formats]") {
  ProtocolEntry weighted = builtins().at("flood");
  weighted.needs.push_back(Need::edge_weights);
  for (const auto& [text, expected] :
       {std::pair{"u,v,weight\n1,2,3\n2,3,heavy\n", "x:3: the edge weight 'heavy' is not a number"},
        {"u,v,weight\n1,2,3\n2,3,\n", "x:3: the edge has no weight"},
        {"u,v,weight\n1,2,2,5\n", "x:2: the line has more fields than the heading"},
        {"u,v,weight\n1,2,2e18\n", "past the limit of 10^18"},
        {"u,v,weight\n1,2,-0.5\n", "cannot take negative edge weights, but the edge 1–2 weighs -0.5"},
        {"3 2 1\n2 4\n1 4 3 5\n2 6\n", "x:4: an edge of vertex 3 has another weight at its other end"},
        {"%%MatrixMarket matrix coordinate complex symmetric\n2 2 1\n2 1 1 1\n", "a complex number"}}) {
    const Instance instance = parse_instance(text, "x");
    CHECK(run_named("flood", instance).status == Status::ok);
    CHECK_HAS(error_of([&] { run(weighted, instance); }), expected);
  }
}

TEST_CASE("edge weights with too many digits are rounded, and that is said", "[formats]") {
  const Instance instance = parse_instance("u,v,w\n1,2,1000.5\n2,3,0.1234567890123456789\n", "x");
  CHECK(weights_of(instance) == "1000.5 0.12345678901235");
  CHECK_HAS(instance.edge_weights.warning, "rounded to 14 decimals");
  CHECK(parse_instance("u,v,w\n1,2,1e18\n2,3,0\n", "x").edge_weights.warning.empty());
}

TEST_CASE("rules weigh the edges of every generator, and the writers keep them", "[formats]") {
  const TemporaryFolder folder;
  for (const Generator& generator : all_generators()) {
    Instance instance = generate_instance(generator.name, {}, 3);
    assign_edge_weights(instance, "uniform", {{"min", "5"}, {"max", "1e6"}}, 3);
    REQUIRE(instance.has_edge_weights());
    CHECK(std::ranges::min(instance.edge_weights.values) >= 5);
    instance.edge_weights.values[0] = -12345;
    instance.edge_weights.decimals = 2;
    for (const std::string name : {"x.hgr", "x.graphml", "x.json", "x.col", "x.dot"}) {
      if (!why_not_a_graph(instance).empty() && (name == "x.col" || name == "x.dot")) continue;
      CAPTURE(generator.name, name);
      write_instance(instance, folder / name, "");
      CHECK(weights_in(read_file(folder / name)) == weights_of(instance));
    }
  }
  CHECK(
      shell("congest generate path --param vertices=4 --edge-weights geometric:max=9 --format dimacs --out -")
          .out == "p edge 4 3\ne 1 2 1\ne 2 3 3\ne 3 4 9\n");
}

TEST_CASE("Boost graphs give and get edge weights", "[formats]") {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property,
                        boost::property<boost::edge_weight_t, double>>
      own(3);
  add_edge(0, 1, 4.0, own);
  add_edge(1, 0, 0.1, own);
  add_edge(1, 2, -2.0, own);
  const Instance instance = from_boost(own);
  CHECK(weights_of(instance) == "0.1 -2");
  const BoostNetwork back = to_boost(PortGraph(instance, NetworkKind::graph));
  CHECK(get(boost::edge_weight, back, edge(2, 1, back).first) == -20);

  struct Road {
    int length;
  };
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Road> bundled(2);
  add_edge(0, 1, {7}, bundled);
  CHECK(weights_of(from_boost(bundled, get(&Road::length, bundled))) == "7");
  CHECK_FALSE(from_boost(bundled).has_edge_weights());
}

}  // namespace
}  // namespace congest::test
