// A reading accounts for the whole input: its columns, attributes, separator and shape.
#include "tests/graph/readings.hpp"

namespace congest::test {
namespace {

using NamedEdges = std::map<std::set<std::string>, std::string>;

NamedEdges named_edges(const Instance& instance) {
  NamedEdges edges;
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge) {
    std::set<std::string> ends;
    for (const u32 vertex : instance.graph.members(edge)) ends.insert(instance.vertex_name(vertex));
    edges[ends] = instance.edge_weights.text(edge);
  }
  return edges;
}

template <class Item>
Item any_of(std::initializer_list<Item> items, Random& random) {
  return items.begin()[random.below(items.size())];
}

/// A graph without isolated vertices, and the names of its vertices.
struct DrawnGraph {
  explicit DrawnGraph(Random& random, bool has_words) {
    const u64 order = 5 + random.below(u64{40});
    for (u64 vertex = 1; vertex <= order; ++vertex) names.push_back(cat(has_words ? "town" : "", vertex));
    const bool has_decimals = random.coin();
    for (u64 drawn = 0; drawn < 3 * order; ++drawn) {
      const u64 one = drawn % order;
      const u64 other = (one + 1 + random.below(order - 1)) % order;
      edges[{names[one], names[other]}] = cat(200 + random.below(u64{700}), has_decimals ? ".5" : "");
    }
  }
  std::vector<std::string> names;
  NamedEdges edges;
};

/// Follows the advice of the warnings, each piece once. Empty if the file is refused.
std::optional<Instance> read_as_advised(const std::string& text, const std::string& true_weight) {
  ReadOptions options;
  try {
    const std::string said = warnings(text, "x.csv");
    if (const std::size_t at = said.find("--columns source="); at != std::string::npos) {
      const std::vector<std::string> pairs = split(said.substr(at + 10, said.find('\n', at) - at - 10), ',');
      options.columns = {pairs[0].substr(7), pairs[1].substr(7)};
    }
    const Instance instance = parse_instance(text, "x.csv", options);
    if (!has(instance.edge_weights.warning, true_weight)) return instance;
  } catch (const InputError&) {
    return {};
  }
  options.columns.weight = true_weight;
  return parse_instance(text, "x.csv", options);
}

TEST_CASE(
    "a table with shuffled, extra and renamed columns is read right, or refused, or its warning leads there",
    "[formats]") {
  using Names = std::pair<const char*, const char*>;
  u64 refused = 0;
  for (u64 seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const DrawnGraph graph(random, random.coin());
    const auto [source, target] = any_of<Names>({{"source", "target"},
                                                 {"From", "To"},
                                                 {"stop1", "stop2"},
                                                 {"from_town", "to_town"},
                                                 {"here", "there"}},
                                                random);
    const std::string weight = any_of({"weight", "Length", "DIST", "minutes"}, random);
    std::vector<std::vector<std::string>> columns{{source}, {target}, {weight}, {"edge_id"},
                                                  {"year"}, {"kind"}, {"score"}};
    for (const auto& [ends, value] : graph.edges) {
      const bool is_turned = random.coin();
      const std::array<std::string, 7> cells{is_turned ? *ends.begin() : *ends.rbegin(),
                                             is_turned ? *ends.rbegin() : *ends.begin(),
                                             value,
                                             cat(columns[0].size()),
                                             cat(1990 + random.below(u64{30})),
                                             any_of({"road", "rail"}, random),
                                             cat("0.", 1 + random.below(u64{98}))};
      for (std::size_t column = 0; column < cells.size(); ++column)
        columns[column].push_back(cells.at(column));
    }
    for (std::size_t column = columns.size() - 1; column >= 3; --column)
      if (random.coin()) columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(column));
    for (std::size_t column = 1; column < columns.size(); ++column)
      std::swap(columns[column], columns[random.below(column + 1)]);
    const std::string separator = any_of({",", ";", "\t", " ", "|"}, random);
    std::string text = source == std::string("source") && random.coin() ? "# " : "";
    for (std::size_t row = 0; row < columns[0].size(); ++row)
      for (const auto& column : columns)
        text += column[row] + (&column == &columns.back() ? "\n" : separator);
    CAPTURE(seed, text.substr(0, 200));
    const auto instance = read_as_advised(text, weight);
    refused += instance ? 0U : 1U;
    if (instance) CHECK((named_edges(*instance) == graph.edges));
    CHECK((named_edges(parse_instance(text, "x.csv", {.columns = {source, target, weight}})) == graph.edges));
  }
  CHECK(refused < 100);
}

TEST_CASE("a matrix is read right with and without names and a count", "[formats]") {
  for (u64 seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const bool names_columns = random.coin();
    const bool names_rows = random.coin();
    const DrawnGraph graph(random, (names_columns || names_rows) && (!names_columns || random.coin()));
    const std::string separator = any_of({",", ";", "\t", " "}, random);
    const std::string nothing = any_of({"0", "0.0", "inf", "NA"}, random);
    const std::string corner = !names_rows ? ""
                               : separator == " "
                                   ? any_of({"", "id "}, random)
                                   : any_of({separator, "name" + separator, std::string()}, random);
    std::string text = random.coin() ? cat(graph.names.size(), '\n') : "";
    if (names_columns) text += corner + join(graph.names, separator) + '\n';
    for (const std::string& row : graph.names) {
      std::vector<std::string> cells(names_rows ? 1 : 0, row);
      for (const std::string& column : graph.names)
        cells.push_back(graph.edges.contains({row, column}) ? graph.edges.at({row, column}) : nothing);
      text += join(cells, separator) + '\n';
    }
    CAPTURE(seed, text.substr(0, 400));
    CHECK((named_edges(parse_instance(text, "x.txt")) == graph.edges));
    CHECK(warnings(text, "x.txt").empty());
  }
  CHECK(reading(",a,b,c\nc,0,1,0\na,0,2,0\nb,2,0,1\n", "x", {"matrix"}) == "matrix: c-b a-b | 1 1 1");
  CHECK(reading("1 1 0\n0 1 0\n0 0 1\n", "x", {"matrix-rows"}) == "matrix-rows: 1-2 2 3 | 1 1 1");
  CHECK_HAS(refusal("0 1 1\n1 0\n1 1 0\n", "x", {"matrix"}), "x:2: the row has 2 fields, and others have 3");
  CHECK_HAS(refusal("4\n0 1 1\n1 0 1\n1 1 0\n", "x", {"matrix"}), "announces 4 rows");
  CHECK_HAS(warnings("7 2 3 4\n5 6 7 8\n9 1 2 3\n4 5 6 7\n", "x.csv"), "--format matrix");
}

TEST_CASE("each usual name of a weight counts in every format, and the rest are inputs or unused",
          "[formats]") {
  const std::string name =
      GENERATE("weight", "Weights", "W", "cost", "LENGTH", "dist", "distance", "value", "minutes");
  for (
      const std::string& text :
      {cat("from,to,lanes,", name, ",kind\na,b,2,7,road\n"),
       cat("a b {'lanes': 2, '", name, "': 7, 'kind': 'x, y'}\n"),
       cat("graph { edge [lanes=2]; a -- b [", name, "=7, kind=road] }"),
       cat("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 lanes 2 ", name,
           " 7 kind \"road\" ] ]"),
       cat("<graphml><key id='l' for='edge' attr.name='lanes'><default>2</default></key><key id='d' "
           "for='edge' attr.name='",
           name,
           "'/><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data key='d'>7</data><data "
           "key='kind'>road</data></edge></graph></graphml>"),
       cat("<gexf><graph><attributes class='edge'><attribute id='0' title='", name,
           "'/></attributes><node id='a'/><node id='b'/><edge source='a' target='b'>"
           "<attvalue for='lanes' value='2'/><attvalue for='0' value='7'/><attvalue for='kind' "
           "value='road'/></edge></graph></gexf>"),
       cat(R"({"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "lanes": 2, "kind": "road", ")",
           name, R"(": 7}]})"),
       cat(R"({"edges": [{"edge": 1, "attrs": {"lanes": 2, "kind": "road", ")", name,
           R"(": 7}}], "incidences": [{"edge": 1, "node": 1}]})")}) {
    CAPTURE(text);
    if (name == "minutes") CHECK_HAS(parse_instance(text, "x").edge_weights.warning, "minutes");
    const Instance instance =
        parse_instance(text, "x", {.columns = {.weight = name == "minutes" ? name : ""}});
    CHECK(instance.edge_weights.values == std::vector<i64>{7});
    CHECK(instance.columns.used.weight == name);
    CHECK(std::set(instance.columns.unused.begin(), instance.columns.unused.end()) ==
          std::set<std::string>{"kind", "lanes"});
    REQUIRE(names_of(instance.edge_inputs) == std::vector<std::string>{"lanes"});
    CHECK(instance.edge_inputs[0].values == std::vector<double>{2});
    const Instance unweighted = parse_instance(text, "x", {.columns = {.weight = "none"}});
    CHECK((!unweighted.has_edge_weights() && unweighted.edge_weights.warning.empty()));
  }
}

TEST_CASE("the command line names columns and the separator, and says what it used", "[formats]") {
  const TemporaryFolder folder;
  write_file(folder / "g.csv", "line,a,b,minutes,fare\n7,x,y,5,1\n7,y,z,6,2\n");
  write_file(folder / "g.gml",
             "graph [ node [ id 1 size 4 ] node [ id 2 size 5 ] edge [ source 1 target 2 ] ]");
  write_file(folder / "g.txt", "a:b\nb:c\n");
  const auto run = [&](const std::string& words) { return shell("congest " + words, folder / ""); };
  const std::string ends = " --columns source=a,target=b";
  CHECK_HAS(run("info g.csv" + ends + ",weight=FARE").out,
            "ends: a, b; edge weights: fare; unused: line, minutes.");
  CHECK_HAS(run("run --protocol boruvka --input g.csv" + ends).err,
            "every edge weighs 1, although there are the columns line, minutes, fare");
  CHECK_FALSE(has(run("run --protocol luby --input g.csv" + ends).err, "warning"));
  CHECK_HAS(run("run --input g.gml --columns vertex_weight=size").out, "vertex weights: size");
  CHECK_HAS(run("info g.txt --separator :").out, "3 vertices, 2 hyperedges");
  for (const auto& [words, error] :
       {std::pair{"info g.csv --columns weight=minute", "did you mean 'minutes'?"},
        {"info g.csv --columns source=a", "name both"},
        {"info g.csv --columns source=a,target=a", "the same column"},
        {"info g.csv --columns wieght=fare", "did you mean 'weight'?"},
        {"info g.csv --separator comma", "blank, tab, or one character"},
        {"info g.gml --columns source=a,target=b", "go with a table"},
        {"run --generator ring --columns weight=w", "goes with a file"}}) {
    CHECK(run(words).status == 2);
    CHECK_HAS(run(words).err, error);
  }
  write_file(folder / "s.yaml",
             "network: {file: g.csv, columns: {source: a, target: b}}\nprotocols: [boruvka]\nsweep: "
             "{network.columns.weight: [minutes, fare]}\n");
  const std::vector<Json> records = run("run s.yaml --json").records();
  CHECK((records.at(0)["result"]["weight"] == 11 && records.at(1)["result"]["weight"] == 3));
}

TEST_CASE("a key of GraphML may follow its first use", "[formats]") {
  const std::string graph =
      "<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data key='d0'>7</data></edge>"
      "</graph><key id='d0' for='edge' attr.name='length'/></graphml>";
  CHECK(parse_instance(graph, "x").edge_weights.text(0) == "7");
}

TEST_CASE("a scenario's columns hold for the file that --input names", "[formats]") {
  const TemporaryFolder folder;
  write_file(folder / "a.csv", "source,target,weight,toll\na,b,1,2\n");
  write_file(folder / "b.csv", "source,target,weight,toll\na,b,3,4\n");
  write_file(folder / "s.yaml", "network: {file: a.csv, columns: {weight: toll}}\nprotocols: [boruvka]\n");
  CHECK(shell("congest run s.yaml --input b.csv --json", folder / "").records().at(0)["result"]["weight"] ==
        4);
  CHECK(shell("congest run s.yaml --generator ring", folder / "").status == 0);
}

TEST_CASE("what speaks against an edge list is said", "[formats]") {
  for (const auto& [text, words] :
       {std::pair{"1 3 5\n2 5 4\n3 4 1\n4 1 3\n5 2 3\n6 2 5\n", "although the first counts the rows"},
        {"e 1 2\ne 2 3\ne 3 1\ne 3 4\n", "--columns source=2,target=3"},
        {"name,lat,lon\nA,1.5,2.5\nB,3.5,4.5\nC,5.5,6.5\n", "no two edges meet"},
        {"A\nB 5\nC 9 3\nD 2 4 1\n", "skipped at the top"},
        {"edge(a,b).\nedge(a,c).\n", "another format"},
        {"a,b;c\nb,c\nc,a\n", "a list of them"},
        {"begin net\na b\nb c\nend net\n", "another format"},
        {"1 -> 2\n2 -> 3\n", "--"},
        {"x,1 y,2\nx,1 z,3\n", "--separator blank"},
        {"a b\n%1 a\nb a\n", "is taken as a comment"},
        {"3 4 9\n7 8 5\n8 9 5\n9 6 5\n", "counts"}}) {
    CAPTURE(text);
    CHECK_HAS(warnings(text), words);
  }
}

TEST_CASE("numbers and letters are read as the formats describe them", "[formats]") {
  CHECK(parse_instance("graph [ node [ id 1 label \"M&uuml;nster&yuml;&Agrave;\" ] ]", "x").vertex_name(0) ==
        "MünsterÿÀ");
  const Instance tiny =
      parse_instance("u,v,w\n1,2,1e-300\n2,3,1.50000000000000000000000000000000000000001\n", "x");
  CHECK((tiny.edge_weights.text(0) == "0" && tiny.edge_weights.text(1) == "1.5"));
  CHECK_HAS(tiny.edge_weights.warning, "rounded");
  CHECK_HAS(parse_instance("u,v,w\n1,2,1e300\n", "x").edge_weights.fault, "past the limit");
  CHECK(reading("%%MatrixMarket matrix array real general\n2 2\n0\ninf\nnan\n0\n") == "mtx: | 1 1");
}

}  // namespace
}  // namespace congest::test
