#include "tests/graph/readings.hpp"

namespace congest::test {
namespace {

TEST_CASE("evidence tells triples from weighted edges, and doubt is said", "[formats]") {
  const std::string fano = "7 7\n1 2 3\n1 4 5\n1 6 7\n2 4 6\n2 5 7\n3 4 7\n3 5 6\n";
  CHECK(warnings(fano).empty());
  const std::string gset = "4 3\n1 2 1\n2 3 1\n1 3 1\n";
  for (const char* name : {"G14", "G.14", "g.txt"}) {
    CHECK(reading(gset, name) == "edgelist: 1-2 2-3 1-3 | 1 1 1 1");
    CHECK(warnings(gset, name).empty());
  }
  const std::string either = "4 2\n1 2 3\n2 3 4\n";
  CHECK_HAS(warnings(either),
            "--format steiner (4 vertices, 2 hyperedges), but the content also fits --format edgelist (4 "
            "vertices, 2 edges)");
  CHECK(reading(either, "x.edges") == "edgelist: 1-2 2-3 | 1 1 1 1");
  CHECK_HAS(warnings("5 6 7\n6 7 8\n5 8 9\n"), "also fits --format hyperedges (5 vertices, 3 hyperedges)");
  CHECK(warnings("5 6 0.5\n6 7 8\n").empty());
  CHECK_HAS(warnings("3 3 0\n2 3\n1 3\n1 2\n", "x.hgr"), "also fits --format metis");
}

TEST_CASE("advice leads to the right reading, or is not given", "[formats]") {
  for (const char* lists : {"11 12 13\n13 14\n12 14 15 16\n11 16\n", "13 14\n11 12 13\n12 14 15 16\n11 16\n",
                            "a,b,c\nc,d\nb,d,e,f\na,f\n"}) {
    CAPTURE(lists);
    const std::string error = refusal(lists, "x.txt");
    CHECK_HAS(error, "--format hyperedges (6 vertices, 4 hyperedges)");
    CHECK_HAS(error, "lines of 2 to 4");
    for (const char* wrong : {"--format edgelist", "orlib", "rail"}) CHECK_FALSE(has(error, wrong));
    CHECK((lists[0] == 'a' || reading(lists, "x.dat").starts_with("hyperedges")));
  }
  for (const char* damaged :
       {"4 5\n1 2 3\n3 4\n2 4 5\n",
        "3 30\n1 1 1 1 1 1 1 1 1 1\n1 2 3 4 5 6 7 8 9 10\n2 3 4 5 6 7 8 9 1 11\n2 1 2\n",
        "9 9 10\n1 2 3\n4 5 6\n"})
    for (const char* name : {"x", "x.dat"}) {
      CAPTURE(damaged, name);
      CHECK_HAS(refusal(damaged, name), "the file ends after");
      CHECK_FALSE(has(refusal(damaged, name), "--format"));
    }
}

TEST_CASE("look-alikes of an edge list are refused by name, whatever the file's", "[formats]") {
  const std::map<std::string, std::string> kinds{
      {"# a\nb 1\nc 2\n# b\nc 1\n", "LGL"},
      {"1 a\n2 b\n#\n1 2\n", "TGF"},
      {"a pp b\nb pp c\nc pp a\n", "SIF"},
      {"NAME: x\nTYPE: TSP\nDIMENSION: 2\n1 2\n", "TSPLIB"},
      {"?SNDlib native format; type: network\nNODES (\n", "SNDlib"},
      {"dl n=2 format=edgelist1\ndata:\n1 2\n", "UCINET"},
      {"&DI?AO?\n", "digraph6"},
      {"a 1\nb {}\nb 0\n", "attributes"},
      {"{\"nodes\": [], \"adjacency\": []}", "adjacency"},
      {"<!DOCTYPE html>\n<html>Not found</html>", "web page"}};
  for (const auto& [text, word] : kinds) CHECK_HAS(refusal(text, "x.txt"), word);
}

TEST_CASE("tables are read by RFC 4180, and as R and spreadsheets write them", "[formats]") {
  for (const char* text : {"note\tsource\ttarget\n\t1\t2\nx y\t2\t3\n", "\"u\" \"v\"\n\"7\" 1 2\n\"9\" 2 3\n",
                           ",0,1\n0,1,2\n1,2,3\n", "from,to\n1,2E+00\n2.0,3\n",
                           "from,to,note\n1,2,\"a\n\n#b,\"\"c\"\"\"\n2,3,\"C:\\\"\n", "1\t\t2\n2\t\t3\n",
                           "from,to\n# a remark\n1,2\n2,3 # another\n"}) {
    CAPTURE(text);
    CHECK(reading(text) == "edgelist: 1-2 2-3 | 1 1 1");
  }
  CHECK(reading("My title here\n1, 2\n2, 3\n") == "edgelist: 1-2 2-3 | 1 1 1");
  CHECK(reading("from,to\n1,2\n# the end, really\n") == "edgelist: 1-2 | 1 1");
  CHECK_HAS(warnings("from,to\na,b\n# 1,b\n"), "'# 1,b' is taken as data");
  CHECK_HAS(warnings("4 7\n3 1\n1 3\n1 2\n5 3\n"), "read as with --format hmetis");
  CHECK(reading("from;to\n#a,b;c #1\n") == "edgelist: #a,b-c #1 | 1 1");
  CHECK(reading("from to\n1 a b\n2 b c\n") == "edgelist: a-b b-c | 1 1 1");
  CHECK_HAS(warnings("from to\n1 2 7\n2 3 9\n"), "one field more than the heading");
  CHECK_HAS(warnings("a,b\n#red,b\nb,a\n"), "'#red,b' is taken as a comment");
  CHECK_HAS(refusal("from\tto\tw\na\t\t3\n"), "file:2: a vertex's name is empty");
  for (const char* text : {"from,to\na,b\n#REF!,b\n", "a b\nb c\n#DIV/0! b\n", "a b\nb c\nc #N/A\n"})
    CHECK_HAS(refusal(text), "file:3: '#");
  CHECK_HAS(refusal("from,to\na,\"b\nc,d\n"), "file:2: a quote is not closed");
  CHECK_HAS(parse_instance("u,v,w\n1,2,#DIV/0!\n", "x").edge_weights.fault, "x:2: the edge weight '#DIV/0!'");
}

TEST_CASE("weights and inputs go through the same tables", "[formats]") {
  Instance instance = parse_instance("5 6\n6 70\n", "g");
  for (const char* text :
       {"Weight;town;node\n2,5;a, b;6\n1;;5\n1.000;c;70\n", ",weight\n70,1E+03\n5.0,1\n6,2.5\n",
        ",0\n70,1000\n5,1\n6,2.5\n", "\"x\"\n\"5\" 1\n\"6\" 2.5\n\"70\" 1000\n",
        ",node,weight\n0,5,1\n1,6,2.5\n2,70,1000\n", "cost\tid\tnote\n1\t5\t\n2.5\t6\t#1\n1e3\t70\n",
        "Weights\nid,cost,town\n5,1,x\n6,2.5,y\n70,1000,z\n", "weight\n1\n2.5\n1000\n"}) {
    CAPTURE(text);
    parse_weights(instance, text, "w");
    CHECK(instance.graph.weights == std::vector<Weight>{10, 25, 10000});
  }
  for (const char* text :
       {"1\n#DIV/0!\n3\n", "node,weight\n5,#DIV/0!\n6,1\n70,1\n", "5 1\n6 #DIV/0!\n70 1\n"})
    CHECK_HAS(error_of([&] { parse_weights(instance, text, "w"); }),
              "w:2: the weight '#DIV/0!' is not a number");
  parse_inputs(instance, "\"node\"\t\"a\"\t\"b\"\n\"1\"\t5.0\t\t4\n\"2\"\t6\t1\t2\n", "in");
  CHECK(instance.inputs.find("b")->by_node == std::vector<std::string>{"4", "2", ""});
  CHECK_HAS(error_of([&] { parse_inputs(instance, "node,a\n5,#N/A\n", "in"); }), "in:2: '#N/A'");
}

TEST_CASE("an archive gives its one instance", "[formats]") {
  const TemporaryFolder folder;
  const Shell packed = shell(
      "mkdir g; printf '2 3\\n1 2\\n1 3\\n' > g/é.hgr; echo two words > g/README; echo a b c > g/notes.txt; "
      "for kind in v7 ustar gnu oldgnu pax; do tar cf $kind.tar --format $kind g; done; tar cjf a.tbz g; zip "
      "-qr a.zip g; "
      "gzip -k g/é.hgr; zip -qj nested.zip g/*.gz; zstd -q --long=31 < g/é.hgr > a.hgr.zst; bzip2 -1 < "
      "g/é.hgr > a.hgr.bz2; "
      "cp g/é.hgr g/b.hgr; zip -qr two.zip g; zip -qjP secret locked.zip g/b.hgr; "
      "head -c 200 a.zip > cut.zip; head -c 30 a.hgr.bz2 > cut.bz2; head -c 1030 v7.tar > cut.tar",
      folder / "");
  REQUIRE(packed.err == "");
  for (const char* name : {"v7.tar", "ustar.tar", "gnu.tar", "oldgnu.tar", "pax.tar", "a.tbz", "a.zip",
                           "nested.zip", "a.hgr.zst", "a.hgr.bz2"}) {
    CAPTURE(name);
    CHECK(read_instance(folder / name).format == "hmetis");
  }
  const auto error = [&](const char* name) { return error_of([&] { read_instance(folder / name); }); };
  CHECK_HAS(error("two.zip"), "several files");
  CHECK_HAS(error("locked.zip"), "encrypted");
  for (const char* name : {"cut.zip", "cut.bz2", "cut.tar"}) CHECK_HAS(error(name), "cut short");
  for (const char* name : {"nested.zip", "a.hgr.bz2"})
    CHECK_HAS(error_of([&] { unpack(read_file(folder / name), "x", 10); }), "past the limit of 10 bytes");
}

TEST_CASE("a JSON scenario may have a letter as a surrogate pair", "[formats]") {
  const TemporaryFolder folder;
  write_file(folder / "s.json", R"({"title": "\ud83d\uDE00 \\ud83d", "network": {"generator": "ring"}})");
  CHECK(shell("congest run --json s.json", folder / "").records().at(0)["title"] == "😀 \\ud83d");
}

}  // namespace
}  // namespace congest::test
