#include <congest/boost.hpp>

#include "protocols/paths/checkers.hpp"
#include "sim/trace/reader.hpp"
#include "tests/graph/readings.hpp"

namespace congest::test {
namespace {

/// "tail>head:weight", by the vertices' positions from 1.
std::string arcs_text(const Instance& instance) {
  std::set<std::string> arcs;
  for (const u32 arc : listed_arcs(instance))
    arcs.insert(cat(instance.graph.pins[arc] + 1, '>', instance.graph.pins[arc ^ 1] + 1, ':',
                    instance.edge_weights.of_arc(arc)));
  return join({arcs.begin(), arcs.end()}, " ");
}

const char* const one_way_streets = "from,to,weight,lanes\n1,2,4,1\n2,1,6,2\n3,2,5,3\n1,2,9,8\n";
const char* const their_arcs = "1>2:4 2>1:6 3>2:5";

Instance streets() { return parse_instance(one_way_streets, "x", {.directed = true}); }

TEST_CASE("every format that has directions gives them, and dropping them is noticed", "[formats]") {
  for (
      const char* text :
      {"# Directed graph\n1 2 4\n2 1 6\n3 2 5\n", "% asym posweighted\n1 2 4\n2 1 6\n3 2 5\n",
       "Source,Target,Type,Weight\n1,2,Directed,4\n2,1,Directed,6\n3,2,Directed,5\n",
       "p sp 3 3\na 1 2 4\na 2 1 6\na 3 2 5\n", "0 4 0\n6 0 0\n0 5 0\n",
       "%%MatrixMarket matrix coordinate integer general\n3 3 3\n1 2 4\n2 1 6\n3 2 5\n",
       "*Vertices 3\n*Arcs\n1 2 4\n2 1 6\n3 2 5\n",
       "SECTION Graph\nNodes 3\nArcs 2\nAA 1 2 4 6\nA 3 2 5\nEND\n",
       R"(<gexf><graph defaultedgetype='directed'><node id='1'/><node id='2'/><node id='3'/>
          <edge source='1' target='2' weight='4'/><edge source='2' target='1' weight='6'/>
          <edge source='3' target='2' weight='5'/></graph></gexf>)",
       R"({"nodes": [{}, {}, {}], "links": [{"source": 0, "target": 1, "weight": 4}, {"source": 1, "target": 0, "weight": 6}, {"source": 2, "target": 1, "weight": 5}], "directed": true})"}) {
    CAPTURE(text);
    CHECK(arcs_text(parse_instance(text, "x", {.directed = true})) == their_arcs);
    CHECK(arcs_text(parse_instance(text, "x")) == "1>2:4 3>2:5");
    CHECK(parse_instance(text, "x").directions == Directions::dropped);
  }
  CHECK(parse_instance("digraph { a -> b -> a }", "x").directions == Directions::none);
  CHECK(arcs_text(parse_instance("*Vertices 3\n*Arcs\n2 1 3\n3 2 9\n*Edges\n1 2 4\n", "x",
                                 {.directed = true})) == "1>2:4 2>1:3 3>2:9");
  CHECK(arcs_text(parse_instance("graph { a -- b }", "x", {.directed = true})) == "1>2:1 2>1:1");
  CHECK(arcs_text(parse_instance("to_stop,from_stop,w\n2,1,4\n2,3,5\n", "x", {.directed = true})) ==
        "1>2:4 3>2:5");
  CHECK_HAS(refusal("p hs 3 1\n1 2 3\n", "x", {.directed = true}), "--directed needs a graph");

  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS> own(2);
  add_edge(1, 0, own);
  CHECK(from_boost(own).directions == Directions::dropped);
  const boost::static_property_map<int> ones(1);
  CHECK(arcs_text(from_boost(own, ones, ones, Directions::kept)) == "2>1:1");
}

TEST_CASE("the writers keep arcs and the inputs of edges, or refuse", "[formats]") {
  const TemporaryFolder folder;
  CHECK(arcs_text(streets()) == their_arcs);
  CHECK(streets().edge_inputs.at(0).values == std::vector<double>{1, 2, 3, 3});
  for (const std::string name : {"x.graphml", "x.gml", "x.dot", "x.json", "x.csv", "x.edges", "x.col"}) {
    write_instance(streets(), folder / name, "");
    CAPTURE(read_file(folder / name));
    const Instance back = read_instance(folder / name, {.directed = true});
    CHECK(arcs_text(back) == their_arcs);
    if (name != "x.edges" && name != "x.col")
      CHECK(back.edge_inputs.at(0).values == streets().edge_inputs[0].values);
    CHECK(read_instance(folder / name).directions == Directions::dropped);
  }
  for (const char* name : {"x.hgr", "x.g6"})
    CHECK_HAS(error_of([&] { write_instance(streets(), folder / name, ""); }), "cannot hold directions");
}

/// Each node says what it is given at its ports, in an order that does not depend on theirs.
struct Surveyor {
  static Description describe() {
    return {.name = "surveyor", .needs = {Need::directed, Need::edge_weights}};
  }
  struct State {
    std::set<std::string> ports;
  };
  explicit Surveyor(Setup& setup)
      : lanes(setup.edge_input<u32>("lanes")), toll(setup.edge_input("toll", 0.5)) {}
  void step(Node& node, State& me) const {
    for (Port port = 0; port < node.degree(); ++port)
      me.ports.insert(cat(node.is_in(port) ? "<" : "",
                          node.is_out(port) ? cat('>', node.arc_weight(port)) : "", '/',
                          node.input(lanes, port), '/', node.input(toll, port)));
    node.halt();
  }
  static std::string output(const State& me) { return join({me.ports.begin(), me.ports.end()}, " "); }
  static Verdict check(const Finished& /*run*/, const std::vector<std::string>& outputs) {
    return Verdict::invalid(join(outputs, " | "));
  }

  EdgeInput<u32> lanes;
  EdgeInput<double> toll;
};

TEST_CASE("a node reads the arcs and the inputs at its ports", "[inputs]") {
  const auto survey = [](const Instance& instance, u64 seed = 1) {
    return run(protocol<Surveyor>(), instance,
               {.seed = seed, .ids = IdScheme::shuffled, .ports = PortOrder::shuffled})
        .error;
  };
  for (u64 seed = 1; seed < 5; ++seed)
    CHECK(survey(streets(), seed) == "<>4/1/0.5 | </3/0.5 <>6/2/0.5 | >5/3/0.5");
  CHECK(survey(parse_instance(one_way_streets, "x")) == "<>4/1/0.5 | <>4/1/0.5 <>5/3/0.5 | <>5/3/0.5");
  for (const auto& [text, error] :
       {std::pair{"u,v,w,lanes\n1,2,1,\n2,3,1,2\n", "at the edge 1–2 it is missing"},
        {"u,v,w,lanes\n1,2,1,1.5\n", "it is 1.5, and no integer"},
        {"u,v,w,lanes\n1,2,1,two\n", "not all its values are numbers"},
        {"u,v,lanes\n1,2,1\n", "taken as their weight"},
        {"u,v,w,lane\n1,2,1,1\n", "has only lane"}})
    CHECK_HAS(error_of([&, text = text] { survey(parse_instance(text, "x")); }), error);
}

TEST_CASE("the checkers follow the arcs", "[checkers]") {
  const Instance instance = streets();
  const Shape shape = measure(instance);
  const Finished finished{instance, shape, 1, 1, NetworkKind::graph, {}, Params({}, {})};
  CHECK(check_reach(finished, 0, {true, true, false}).valid());
  CHECK_HAS(check_reach(finished, 0, {true, true, true}).fault, "no arcs lead there");
  CHECK_FALSE(check_reach_among_survivors(finished, 0, {true, true, true}).valid());
  CHECK(check_shortest_paths(finished, 2, {11, 5, 0}, {0, 1, no_port}).valid());
  CHECK_HAS(check_shortest_paths(finished, 2, {9, 5, 0}).fault, "is 11, not 9");
  CHECK_HAS(check_shortest_paths(finished, 0, {0, 4, 9}).fault, "is infinite, not 9");

  // Node 3 is as near as node 2, but its arc leads the other way.
  const Instance square = parse_instance("1 2\n1 3\n2 4\n4 3\n", "x.edges", {.directed = true});
  const Finished around{square, shape, 1, 1, NetworkKind::graph, {}, Params({}, {})};
  for (const Port parent : {0U, 1U}) {
    CHECK(check_bfs(around, 0, {{0, no_port}, {1, 0}, {1, 0}, {2, parent}}).valid() == (parent == 0));
    CHECK(check_shortest_paths(around, 0, {0, 1, 1, 2}, {no_port, 0, 0, parent}).valid() == (parent == 0));
  }
}

TEST_CASE("only protocols that follow arcs take --directed, and those that follow paths warn without it",
          "[cli]") {
  const TemporaryFolder folder;
  write_file(folder / "g.dot", "digraph { a -> b -> c; d -> a; d -> e -> c }");
  const auto run = [&](const std::string& words) {
    return shell("congest " + words + " --input g.dot", folder / "");
  };
  for (const char* protocol : {"flood", "bellman_ford"}) {
    CHECK(run(cat("run --json --directed --protocol ", protocol)).records().at(0)["result"]["reached"] == 3);
    const Json crashed =
        run(cat("run --json --directed --source d --crash a@1 --protocol ", protocol)).records().at(0);
    CHECK((crashed["status"] == "ok" && crashed["result"]["reached"] == 3));
    CHECK_HAS(run(cat("run --protocol ", protocol)).err, "--directed keeps the directions");
  }
  CHECK_HAS(run("run --protocol apsp").err, "its edges are followed both ways");
  CHECK(run("run --protocol luby").err.empty());
  for (const char* words :
       {"run --protocol bfs", "run", "stress --protocol flood", "run --problem dominating_set"}) {
    CAPTURE(words);
    CHECK(run(cat(words, " --directed")).status == 2);
  }
}

TEST_CASE("version 6 of the trace opens, with its arcs and the inputs of its edges", "[trace]") {
  const std::string fixture = source_path("tests/fixtures/v6/bellman_ford.trace");
  CHECK(shell(cat("congest replay --verify '", fixture, '\'')).status == 0);
  const TraceReader trace(fixture);
  CHECK(arcs_text(trace.instance()) == their_arcs);
  CHECK(trace.instance().edge_inputs.at(0).values == streets().edge_inputs[0].values);
}

}  // namespace
}  // namespace congest::test
