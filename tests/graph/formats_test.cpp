#include "tests/graph/readings.hpp"

namespace congest::test {
namespace {

std::string graphml(const std::string& keys, const std::string& body) {
  return cat("<?xml version='1.0'?>\n<graphml>", keys, "\n<graph>", body, "</graph></graphml>\n");
}

TEST_CASE("each format is detected and read, however it was saved", "[formats]") {
  const std::vector<std::pair<std::string, std::string>> samples{
      {"2 3\n5 6\n7 2 1 2\n2 3\n2\n", "orlib: 1-2 3-2 | 5 6 7"},
      {"2 3\n5 1 1\n6 2 2 1\n7 1 2\n", "rail: 1-2 2-3 | 5 6 7"},
      {"4 2\n1 2 3\n2 3 4\n", "steiner: 1-2-3 2-3-4 | 1 1 1 1"},
      {"% note\n2 3 11\n9 1 2\n9 2 3\n0\n2.5\n1e3\n", "hmetis: 1-2 2-3 | 0 2.5 1000"},
      {"c x\np hs 3 2\n1 2 3\n\nc y\n2\n", "pace: 1-2-3 2 | 1 1 1"},
      {"p ds 3 1\n1 2\n", "pace: 1-2 2-1 3 | 1 1 1"},
      {"p td 3 3\n1 2\n2 1\n3 3\n", "pace: 1-2 3 | 1 1 1"},
      {"c\np col 3 2\nn 2 7\ne 1 2\ne 2 3\n", "dimacs: 1-2 2-3 | 1 7 1"},
      {"3 2 011\n4 2 9\n5 1 9 3 9\n6 2 9\n", "metis: 1-2 2-3 | 4 5 6"},
      {"4 2\n3\n\n1 4\n3\n", "metis: 1-3 3-4 | 1 1 1 1"},
      {"%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 2\n2 1 -.5\n3 2 1e-3\n",
       "mtx: 2-1 3-2 | 1 1 1"},
      {"%%MatrixMarket matrix array integer general\n2 3\n1\n0\n1\n1\n0\n4\n", "mtx-rows: 1-2 2-3 | 1 1 1"},
      {"%%MatrixMarket weightedmatrix coordinate pattern general\n1 2 2 2\n1 1\n1 2\n8\n9\n",
       "mtx-rows: 1-2 | 8 9"},
      {"# SNAP\n0 70\n70 0\n5 70\n", "edgelist: 0-70 5-70 | 1 1 1"},
      {graphml("<key id='k' for='node' attr.name='weight'><default>2</default></key>",
               "<hyperedge><endpoint node='a'/><endpoint node='b'/><endpoint node='c'/></hyperedge>\n<node "
               "id='a'/><node id='b'><data key='k'>0.5</data></node><node id='c'/>"),
       "graphml: a-b-c | 2 0.5 2"},
      {"/* x */ strict Graph g {\na [weight=3]; a -- {b \"c d\"}\n}\n", "dot: a-b a-c d | 3 1 1"},
      {"{\"incidences\": [{\"edge\": 1, \"node\": \"a\", \"weight\": -1}, {\"edge\": 1, \"node\": "
       "2}],\n\"nodes\": [{\"node\": 2, \"attrs\": {\"weight\": 0.1}}]}\n",
       "hif: a-2 | 1 0.1"},
      {"p sp 3 2\na 1 2 5\na 3 2 1\n", "dimacs: 1-2 3-2 | 1 1 1"},
      {"p edge 2 1\nv 2 0.5\ne 1 2\n", "dimacs: 1-2 | 1 0.5"},
      {"p edge 2 1\nv 1 7 8\nv 2 9 9\ne 1 2\n", "dimacs: 1-2 | 1 1"},
      {"p tdp 3 1\n1 3\n", "pace: 1-3 | 1 1 1"},
      {"3 2\n2.5 0 1\n4 2 1 0\n", "sets: 0-1 0-1 1 | 2.5 4"},
      {"edge,node\ne,7\nf,3\ne,3\n", "incidence: 7-3 3 | 1 1"},
      {"% bip unweighted\n1 1\n2 1\n", "edgelist: left:1-right:1 left:2-right:1 | 1 1 1"},
      {"#x.py\n# GMT today\n#\na b c\nb\nc\nd\n", "adjlist: a-b a-c | 1 1 1 1"},
      {"* note\nNAME m\nROWS\n N cost\n G r1\n L r2\nCOLUMNS\n M 'MARKER' 'INTORG'\n x cost 2 r1 1\n y r1 "
       "1.0\n y r2 -1\n M 'MARKER' 'INTEND'\n"
       " z cost 0.5 r2 -1\nRHS\n rhs r1 1 r2 -1\nBOUNDS\n UP b x 1\n BV b z\nENDATA\n",
       "mps: x-y y-z | 2 0 0.5"},
      {"\\* model *\\\nMinimize\n obj: 2x(1) + 1e1 e2\n + z + 0\nSubject To\n a: x(1) + e2\n >= 1\n -1 z - "
       "e2 + 0 x(1) <= -1\nBounds\n 0 <= z <= 1\n"
       " e2 <= 1\nGenerals\n z e2\nBinaries\n x(1)\nEnd\n",
       "lp: x(1)-e2 z-e2 | 2 10 1"},
      {"33D32945 STP File\nSECTION Comment\nName \"x\"\nEND\nSection Graph\nNodes 2\nEdges 1\nE 1 2 "
       "4\nEnd\nSECTION NodeWeights\nNW 3\nNW 4\nEND\nEOF\n",
       "stp: 1-2 | 3 4"},
      {"Creator \"x\"\ngraph\n[ edge [ source 5 target 6 ] # c\nnode [ id 5 label \"a&#233;&quot;\" graphics "
       "[ id 1 ] ]\nnode [ id 6 label \"b\" weight 2.E-01 ] ]\n",
       "gml: aé\"-b | 1 0.2"},
      {"<gexf><graph><attributes class='node'><attribute id='0' "
       "title='Weight'><default>2</default></attribute></attributes>\n<nodes><node id='a'><nodes><node "
       "id='b'>"
       "<attvalues><attvalue for='0' value='5'/></attvalues></node></nodes></node></nodes><edges><edge "
       "source='a' target='b'/></edges></graph></gexf>\n",
       "gexf: a-b | 2 5"},
      {"% c\n*Network n\n*Vertices 3\n1 \"a b\"\n2 c\n3 d\n*Arcslist\n1 2 3\n*Matrix\n0 0 0\n0 0 2\n0 0 0\n",
       "pajek: a b-c a b-d c-d | 1 1 1"},
      {"{\"links\": [{\"source\": 0, \"target\": 1}],\n\"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\", "
       "\"weight\": 3}]}\n",
       "node-link: a-b | 1 3"},
      {"DQc\n", "graph6: 0-2 1-3 0-4 3-4 | 1 1 1 1 1"},
      {":Fa@x^\n", "graph6: 0-1 0-2 1-2 5-6 | 1 1 1 1 1 1 1"}};
  for (const auto& [text, expected] : samples) {
    CAPTURE(text);
    CHECK(reading(text) == expected);
    CHECK(reading(text.substr(0, text.size() - 1)) == expected);
    CHECK(reading("\xef\xbb\xbf" + join(split(text, '\n'), " \t\r\n")) == expected);
    std::string wide = "\xff\xfe";
    for (const char letter : text) wide += {letter, '\0'};
    CHECK(reading(wide) == expected);
  }
}

TEST_CASE("edge lists are read as people write them", "[formats]") {
  for (const char* text :
       {"10,20\n20,30\n", "10;20\n20;30\n;\n", "10\t20\n20 30 # last\n", "u,v\n10, 20\n20, 30\n",
        "\"10\",\"20\"\n\"20\",\"30\"\n", "My network, 2024\n\nfrom;to\n10;20\n20;30\n",
        "sep=,\nfirst,second\n10,20,\n20,30,\n", ",weight,Target,Source\n0,0.5,20,10\n1,0.5,30,20\n",
        "3 2\n10 20\n20 30\n", "3\n10 20\n20 30\n", "Road map\n010 20\n20 30\n"}) {
    CAPTURE(text);
    CHECK(reading(text) == "edgelist: 10-20 20-30 | 1 1 1");
  }
  CHECK(reading("source,target\n\"Smith, \"\"J\"\"\",Zo\xeb\nNew York,Zo\xeb\n") ==
        "edgelist: Smith, \"J\"-Zoë New York-Zoë | 1 1 1");
  CHECK(reading("u v\nv w\n") == "edgelist: u-v v-w | 1 1 1");
  CHECK(reading("1 2 0.5\n", "file", {"edgelist"}) == "edgelist: 1-2 | 1 1");
  CHECK_HAS(refusal("10,20\n20,3O\n"), "file:2: '3O' stands among numbered vertices");
  CHECK_HAS(refusal("10,20\n20\n30,10\n"), "file:2: an edge needs two vertices");
}

TEST_CASE("faults that users of other tools reported", "[formats]") {
  SECTION("a vertex twice in one hyperedge") { CHECK(reading("1 3\n1 2 1 3\n") == "hmetis: 1-2-3 | 1 1 1"); }
  SECTION("a METIS file taken for hMETIS") {
    const std::string triangle = "3 3 0\n2 3\n1 3\n1 2\n";
    CHECK(reading(triangle) == "metis: 1-2 1-3 2-3 | 1 1 1");
    CHECK(reading(triangle, "x.hgr") == "hmetis: 2-3 1-3 1-2 | 1 1 1");
  }
  SECTION("comments at the end") {
    CHECK(reading("1 3\n1 2 3 % here\n% and here") == "hmetis: 1-2-3 | 1 1 1");
  }
  SECTION("vertex 0 in a format that counts from 1") {
    CHECK_HAS(refusal("2 3\n1 2\n0 1\n", "x.hgr"),
              "x.hgr:3: expected a vertex from 1 to 3, but found 0; this format counts from 1");
  }
  SECTION("one-vertex edges") {
    CHECK(reading("p edge 2 2\ne 1 1\ne 1 2\n") == "dimacs: 1 1-2 | 1 1");
    CHECK(reading("p edge 2 2\ne 1 1\ne 1 2\n", "file", {.drop_self_loops = true}) == "dimacs: 1-2 | 1 1");
  }
  SECTION("isolated vertices lost") {
    CHECK(reading("p edge 4 1\ne 1 2\n") == "dimacs: 1-2 | 1 1 1 1");
    CHECK(reading("graph { z; a -- b }") == "dot: a-b | 1 1 1");
  }
  SECTION("a banner with one percent sign") {
    CHECK(reading("%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n") == "mtx: 1-2 | 1 1");
  }
  SECTION("a GraphML key without a type") {
    CHECK(
        reading(graphml(
            "<key id='d' for='node'/>",
            "<node id='a'><data key='d'><node/></data></node><node id='b'/><edge source='a' target='b'/>")) ==
        "graphml: a-b | 1 1");
  }
  SECTION("a directed DOT file") {
    CHECK(reading("digraph { a -> b -> c; b -> a }") == "dot: a-b b-c | 1 1 1");
  }
}

TEST_CASE("where two readings fit, the extension or the user decides", "[formats]") {
  const std::string both = "2 3\n1 2\n1 3\n";
  CHECK_HAS(refusal(both),
            "--format hmetis (3 vertices, 2 hyperedges) or --format edgelist (3 vertices, 3 edges)");
  CHECK(reading(both, "x.hgr.gz") == "hmetis: 1-2 1-3 | 1 1 1");
  CHECK(reading(both, "x.edges") == "edgelist: 2-3 1-2 1-3 | 1 1 1");
  CHECK(reading("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "file",
                {"mtx-rows"}) == "mtx-rows: 1-2 1 | 1 1");
}

TEST_CASE("a bad file is refused with its line and the cause", "[formats]") {
  const std::vector<std::array<std::string, 3>> cases{
      {"x.hgr", "3 4\n1 2\n2 3\n", "x.hgr:3: the file ends after 2 of the 3 hyperedges"},
      {"x", "9 4\n1 2\n2 3\n3 4\n", "x:4: the file ends after 3 of the 9 hyperedges"},
      {"x.hgr", "1 4\n1 2 3\n2 3 4\n", "x.hgr:3: more data than the header's 1 hyperedges"},
      {"x.hgr", "1 2 10\n1 2\n5\n-3\n", "x.hgr:4: the weight '-3' is negative"},
      {"x.hgr", "1 2 10\n1 2\nfive\n3\n", "x.hgr:3: the weight 'five' is not a number"},
      {"x.hgr", "1 2 10\n1 2\n2e18\n0.5\n", "limit of 10^18"},
      {"x.txt", "2 3\n5 6 7\n2 1 2\n3 3\n", "x.txt:4: the file ends after 1 of the 2 rows"},
      {"x.txt", "2 30\n5 1 1\n6 2 2 1\n7 1 2\n", "x.txt:4: the file ends after"},
      {"x", "a\x01 b\n", "control character"},
      {"x", "p edge 3 2\ne 1 2\n", "x:2: the file ends after 1 of the 2 edges"},
      {"x", "p edge 3 1\ne 1 2\ne 2 3\n", "announces 1 edge, but there are 2"},
      {"x", "p max 3 1\n", "x:1: the kind of problem is 'max'"},
      {"x.graph", "3 2\n2\n1 3\n1\n", "x.graph:4: vertex 2 lists 3, but not the other way round"},
      {"x", "%%MatrixMarket matrix coordinate pattern general\n3 2 2\n1 1\n3 2\n", "hyperedge 2 is empty"},
      {"x", graphml("", "<node id='a'/>\n<edge source='a' target='b'/>"), "x:4: no node has the id 'b'"},
      {"x", "<graphml>\n<graph>\n<node", "x:3: bad XML"},
      {"x", "graph {\na -- b\nc -- ;\n}", "x:3: bad DOT syntax"},
      {"x", "graph {\na -- b\n", "x:2: the file ends before"},
      {"x", "graph {\na\nb [weight=-1]}", "x:3: the weight '-1' is negative"},
      {"x", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "x:3: no node has the id '2'"},
      {"x", "graph [\nnode [ id 1 ]\n", "x:2: the file ends before a closing ]"},
      {"x", "graph [ " + join(std::vector<std::string>(5000, "a [ "), ""), "nested deeper"},
      {"x", "*Vertices 2\n*Edges\n1 3\n", "x:3: expected a vertex from 1 to 2"},
      {"x", "*Vertices 900000000\n", "in a file of 20 bytes"},
      {"x", ":~~?~~~~~\n", "past the limit"},
      {"x.g6", "DQ\n", "wrong length for 5 vertices"},
      {"x", "DQc\nDQc\n", "x:2: a second graph"},
      {"x", "SECTION Graph\nNodes 2\nEdges 2\nE 1 2 1\nEND\n", "announces 2 edges, but there are 1"},
      {"x", "Minimize\nx + y\nst\nr7: x + 2 y >= 1\nBinary\nx y\nEnd\n",
       "x:4: the row 'r7' has the coefficient 2"},
      {"x", "Minimize\nx + y\nst\nr7: x + y = 1\nBinary\nx y\nEnd\n", "x:4: the row 'r7' is = 1"},
      {"x", "Minimize\nx + y\nst\nr7: x + y + x >= 2\nBinary\nx y\nEnd\n", "x:4: the row 'r7' is >= 2"},
      {"x", "Minimize\nx + y\nst\nx + y >= 1\nBinary\nx\nEnd\n", "x:2: the variable 'y' is continuous"},
      {"x", "Minimize\nx\nst\nx >= 1\nBounds\nx = 0\nBinary\nx\nEnd\n",
       "x:6: the bounds of the variable 'x'"},
      {"x", "Maximize\nx\nst\nx >= 1\nBinary\nx\nEnd\n", "x:1: the objective is maximised"},
      {"x", "Minimize\nx + y\nst\nx + y >= 1\n", "the file ends before End"},
      {"x", "NAME\nROWS\n N c\n E r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 1\nENDATA\n", "x:4: the row 'r' is = 1"},
      {"x", "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nENDATA\n", "x:4: the row 'r' is >= 0"},
      {"x", "<!DOCTYPE graphml SYSTEM 'g.dtd'>\n<graphml><graph>&e;</graph></graphml>",
       "x:2: the entity 'e'"},
      {"x", "{\"incidences\": [],\n\"edges\": [{\"edge\": \"e\"}]}", "x:2: hyperedge 'e' is empty"},
      {"x", "{\"incidences\": [],\n\"node\": []}", "x:2: unknown field 'node'; did you mean 'nodes'?"},
      {"x", "{\"incidences\": [\n{\"edge\": 1}]}", "x:2: a record in 'incidences' lacks the field 'node'"},
      {"x", "{\"incidences\": [\n{\"edge\"", "x:2: bad JSON"},
      {"x", "\n\n", "the file is empty"},
      {"x.hgr", "1 4000000000\n1 2\n", "past the limit of 1,000,000,000"},
      {"x", "1 4000000000\n1 2 3\n", "past the limit of 1,000,000,000"},
      {"x", "p edge 900000000 0\n", "in a file of 19 bytes"},
      {"x", "graph " + std::string(5000, '{'), "nested deeper"},
      {"x", "{\"metadata\": {\"a\": " + std::string(5000, '['), "nested deeper"},
      {"x", "<graphml>" + join(std::vector<std::string>(5000, "<a>"), ""), "nested deeper"}};
  for (const auto& [name, text, expected] : cases) CHECK_HAS(refusal(text, name), expected);
  CHECK(reading("graph { a -- b }") == "dot: a-b | 1 1");
}

TEST_CASE("a graph can be posed as dominating set, and weights can come from a file", "[formats]") {
  CHECK(reading("a b\nb c\n", "file", {.dominating_set = true}) == "edgelist: a-b b-a-c c-b | 1 1 1");
  CHECK_HAS(refusal("p hs 3 1\n1 2 3\n", "file", {.dominating_set = true}), "needs a graph");
  Instance instance = parse_instance("a b\nb c\n", "file");
  parse_weights(instance, "3\n1\n2\n", "w");
  CHECK(instance.graph.weights == std::vector<Weight>{3, 1, 2});
  parse_weights(instance, "name,cost\nc,0.25\na,1\nb,2\n", "w");
  CHECK(instance.graph.weights == std::vector<Weight>{100, 200, 25});
  for (const auto& [text, expected] :
       {std::pair{"1\n2\n", "w:2: the file ends without a weight for vertex 'c'"},
        {"a 1\nd 2\n", "w:2: file has no vertex 'd'"},
        {"a 1\na 2\n", "w:2: a second weight"},
        {"1\n2\n3\n4\n", "w:4: more weights"},
        {"1\n-2\n3\n", "w:2: the weight '-2'"}})
    CHECK_HAS(error_of([&, text = text] { parse_weights(instance, text, "w"); }), expected);
}

TEST_CASE("what is written reads back as the same instance", "[formats]") {
  const TemporaryFolder folder;
  for (const Generator& generator : all_generators()) {
    Instance instance = generate_instance(generator.name, {}, 3);
    assign_weights(instance, "uniform", {{"min", "0"}, {"max", "1e18"}}, 3);
    for (const std::string name : {"x.hgr", "x.graphml", "x.json", "x.col", "x.dot", "x.gml"}) {
      CAPTURE(generator.name, name);
      const std::string error = error_of([&] { write_instance(instance, folder / name, ""); });
      const bool holds_it =
          why_not_a_graph(instance).empty() || (name != "x.col" && name != "x.dot" && name != "x.gml");
      CHECK((holds_it ? parse_instance(read_file(folder / name), "nameless").graph == instance.graph
                      : has(error, "only simple graphs")));
    }
  }
}

TEST_CASE("edge lists and graph6 are written with isolated vertices, and refuse what they cannot hold",
          "[formats]") {
  const TemporaryFolder folder;
  for (const char* vertices : {"1", "5", "63", "200"}) {
    Instance instance = generate_instance("gnp", {{"vertices", vertices}, {"degree", "1"}}, 3);
    write_instance(instance, folder / "x.g6", "");
    CHECK(parse_instance(read_file(folder / "x.g6"), "nameless").graph == instance.graph);
    assign_edge_weights(instance, "uniform", {{"max", "5"}}, 3);
    for (const char* name : {"x.edges", "x.csv", "x.tsv", "x.gml"}) {
      write_instance(instance, folder / name, "");
      CAPTURE(read_file(folder / name));
      const Instance back = parse_instance(read_file(folder / name), "nameless");
      CHECK(back.graph == instance.graph);
      CHECK(back.edge_weights.values == instance.edge_weights.values);
      CHECK(warnings(read_file(folder / name)).empty());
    }
  }
  CHECK_HAS(error_of([&] { write_instance(graph_g(), folder / "x.csv", ""); }),
            "cannot hold the weights of vertices");
}

TEST_CASE("DOT is read as Graphviz reads it, within the limits", "[formats]") {
  CHECK(reading("graph { c; a:p:n -- {b {c}} -- d, e [x=<<i>-</i>>][y=\"}\"]; \"f\" + \"g\" -- -.5 }") ==
        "dot: a-c a-b c-d c-e b-d b-e fg--.5 | 1 1 1 1 1 1 1");
  CHECK(reading(
            "graph { a; node [weight=2]; subgraph s { node [weight=3]; a; b } c; subgraph s { d } -- c }") ==
        "dot: a-c b-c d-c | 1 3 2 3");
  CHECK(parse_instance("strict graph { a -- b [weight=1]; b -- a [weight=5] }", "x").edge_weights.text(0) ==
        "5");
  CHECK_HAS(warnings("graph { 2a -- b }"), "'2a' starts with a number");
  std::vector<std::string> names;
  names.reserve(5000);
  for (int name = 0; name < 5000; ++name) names.push_back(cat('n', name));
  CHECK(parse_instance(cat("graph {", join(names, " -- "), '}'), "x").graph.hyperedges() == 4999);
  CHECK_HAS(refusal(cat("graph {\n{", join(names, " "), "} -- {", join(names, " "), "}}")),
            "file:2: the number of edges is 25,000,000");
}

TEST_CASE("weights with too many digits are rounded to the finest scale that fits", "[formats]") {
  CHECK(reading("1 2 10\n1 2\n0.1234567890123456789\n100.5\n") == "hmetis: 1-2 | 0.123456789012346 100.5");
  CHECK(reading("1 2 10\n1 2\n100.5\n0.1234567890123456789\n") == "hmetis: 1-2 | 100.5 0.123456789012346");
  CHECK(reading("1 2 10\n1 2\n1e18\n0.5\n") == "hmetis: 1-2 | 1000000000000000000 1");
  CHECK_HAS(shell("printf '1 2 10\\n1 2\\n1e18\\n0.5\\n' | congest info -").err,
            "warning: stdin: the weights are rounded to 0 decimals");
}

}  // namespace
}  // namespace congest::test
