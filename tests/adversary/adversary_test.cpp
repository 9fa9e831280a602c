#include <filesystem>
#include <map>

#include "protocols/cover/central/optimum.hpp"
#include "sim/adversary/small_graphs.hpp"
#include "sim/graph/generators/generators.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

using adversary::SmallGraphs;

const std::string planted = build_path("tests/planted ");

Json only_report(const Shell& done, int status) {
  INFO(done.out << done.err);
  REQUIRE(done.status == status);
  return done.records().at(0);
}

/// The vertices' colours after so many rounds of refinement, in which a node learns its neighbours' colours.
std::vector<std::size_t> refined_colours(const Hypergraph& graph, u32 rounds) {
  std::vector<std::size_t> colours(graph.vertices());
  for (u32 round = 0; round < rounds; ++round) {
    std::vector<std::map<std::size_t, u32>> seen(graph.vertices());
    for (std::size_t pin = 0; pin < graph.pins.size(); ++pin)
      ++seen[graph.pins[pin]][colours[graph.pins[pin ^ 1]]];
    std::map<std::map<std::size_t, u32>, std::size_t> names;
    for (u32 vertex = 0; vertex < graph.vertices(); ++vertex)
      colours[vertex] = names.try_emplace(seen[vertex], names.size()).first->second;
  }
  return colours;
}

}  // namespace

TEST_CASE("all small graphs and hypergraphs are there, once each", "[adversary]") {
  const std::vector<u64> graphs{1, 2, 4, 11, 34, 156, 1044};
  for (u32 vertices = 1; vertices <= graphs.size(); ++vertices)
    CHECK(SmallGraphs::graphs(vertices).size() == graphs[vertices - 1]);
  const std::vector<u64> hypergraphs{2, 6, 40, 1992};
  for (u32 vertices = 1; vertices <= hypergraphs.size(); ++vertices)
    CHECK(SmallGraphs::hypergraphs(vertices, 9).size() == hypergraphs[vertices - 1]);

  const auto degree_sequences = [](const SmallGraphs& all) {
    std::multiset<std::multiset<u32>> sequences;
    for (u64 index = 0; index < all.size(); ++index) {
      std::vector<u32> degrees(all.vertices());
      for (const auto& edge : all[index].edges)
        for (const u32 vertex : edge.members) ++degrees[vertex];
      sequences.emplace(degrees.begin(), degrees.end());
    }
    return sequences;
  };
  const SmallGraphs theirs = SmallGraphs::from_nauty(7);
  if (theirs.size() == 0) return skip_for_want_of("nauty");
  CHECK(degree_sequences(theirs) == degree_sequences(SmallGraphs::graphs(7)));
}

TEST_CASE("planted faults are found, shrunk to their least instance, and shown again by run", "[adversary]") {
  struct Planted {
    std::string flags, kind;
    u32 vertices, edges;
    std::string status, in_text;
  };
  const Planted fault =
      GENERATE(Planted{"ties", "invalid", 2, 1, "invalid", "1–2"},
               Planted{"hubs", "budget", 21, 20, "budget_exceeded", "65 bits"},
               Planted{"heavy", "exception", 2, 1, "error", "edge weights  1000\n"},
               Planted{"peel", "stall", 3, 3, "stalled", "sequential ids, input ports"},
               Planted{"lookalikes", "confusion", 4, 3, "error", "BRANCH was taken for LEAF"},
               Planted{"forgetful", "endless", 3, 3, "round_limit", "does not end"},
               Planted{"hasty", "round_bound", 13, 12, "invalid", "source"},
               Planted{"greedy", "guarantee", 1, 0, "invalid", "guarantee"},
               Planted{"fragile", "crash", 5, 1, "", "signal 11"},
               Planted{"fragile --param how=spin --patience 1", "hang", 5, 1, "", "did not return"});
  INFO(fault.flags);
  const TemporaryFolder folder;
  const Json report = only_report(
      shell(planted + "stress --json --tries 50000 --out found --protocol " + fault.flags, folder / ""), 1);
  CHECK(report["kind"] == fault.kind);
  CHECK(report["vertices"] == fault.vertices);
  CHECK(report["hyperedges"] == fault.edges);
  CHECK_HAS(plain_text(report["text"]), fault.in_text);
  CHECK_HAS(plain_text(report["text"]), "planted run found/scenario.yaml");
  const Instance written = read_instance(folder / "found/instance.hgr");
  CHECK(written.graph.weights == std::vector<Weight>(fault.vertices, 1));
  if (fault.kind == "crash") CHECK(shell(planted + "run found/scenario.yaml", folder / "").status > 128);
  if (fault.status.empty()) return;
  const Json record = only_report(shell(planted + "run --json found/scenario.yaml", folder / ""), 1);
  CHECK(record["status"] == fault.status);
  if (fault.kind != "endless") CHECK(record["error"] == report["error"]);
  CHECK(shell(planted + "replay --verify found/run.trace", folder / "").status == 0);
  CHECK_HAS(read_file(folder / "found/run.html"), "<html");
}

TEST_CASE("with tries, searches depend on the seed alone", "[adversary]") {
  const TemporaryFolder folder;
  for (const std::string& command :
       {planted + "stress --protocol hubs --tries 9000 --out out",
        planted + "stress --protocol luby --tries 3000 --out out",
        planted + "worst --protocol kvy --vertices 9 --tries 3000 --out out.hgr"}) {
    const std::string one = shell(command + " --threads 1", folder / "").out;
    CHECK(one.size() > 100);
    CHECK(shell(command + " --threads 3", folder / "").out == one);
    CHECK(shell(command + " --seed 2", folder / "").out != one);
  }
}

TEST_CASE("stress keeps to its limits, and says what it covered", "[adversary]") {
  const TemporaryFolder folder;
  const auto stress = [&](const std::string& flags) {
    return shell(planted + "stress --json --tries 3000 --out out " + flags, folder / "");
  };
  const Json small = only_report(stress("--protocol hubs --vertices 20"), 0);
  CHECK(small["largest"]["vertices"] == 20);
  CHECK_HAS(plain_text(small["exhausted"][0]),
            "all 208 graphs of up to 6 vertices, and 226 of the 1,044 graphs of 7");
  CHECK_HAS(plain_text(small["text"]), "unchecked");
  CHECK(only_report(stress("--protocol heavy --max-weight 3"), 0)["largest"]["weight"] == 3);
  CHECK(only_report(stress("--protocol fragile --rank 4"), 0)["largest"]["rank"] == 4);
  CHECK(only_report(stress("--protocol peel --generator tree:vertices=30"), 0)["generators"] ==
        Json{{"tree", 3000}});
  CHECK(only_report(stress("--protocol cole_vishkin"), 0)["unfit"] > 0);
  CHECK(only_report(stress("--protocol leader --ids anonymous"), 1)["kind"] == "exception");
  CHECK_HAS(read_file(folder / "out/scenario.yaml"), "anonymous");

  REQUIRE(shell("congest generate ring:vertices=51 --out ring.dimacs", folder / "").status == 0);
  CHECK(only_report(stress("--protocol peel --input ring.dimacs"), 1)["vertices"] == 3);
  for (const auto& [flags, complaint] :
       {std::pair{"--protocol bfs --generator random_hypergraph", "no instance is within"},
        {"--protocol egm --weights uniform:min=2", "needs unit weights"},
        {"--seconds 1", "not both"},
        {"--trace t", "--trace does not go"},
        {"out/scenario.yaml --protocol bfs", "uses that file already"}}) {
    const Shell refused = stress(flags);
    CHECK(refused.status == 2);
    CHECK_HAS(refused.err, complaint);
  }
}

TEST_CASE("no built-in protocol fails a short stress", "[stress]") {
  const TemporaryFolder folder;
  for (const ProtocolEntry& protocol : builtins().all()) {
    const std::string flags = protocol.name == "kmw"                 ? " --param kp=1 --vertices 12"
                              : protocol.name.starts_with("astrand") ? " --policy local --vertices 4"
                              : protocol.has(Need::clique)           ? " --model clique"
                                                                     : "";
    const Json report =
        only_report(shell("congest stress --json --tries 3000 --out out --protocol " + protocol.name + flags,
                          folder / ""),
                    0);
    CHECK(report["runs"] > (protocol.has(Need::ring) ? 100 : 500));
  }
}

TEST_CASE("the line that repeats the worst run has all its settings", "[adversary]") {
  const TemporaryFolder folder;
  const std::string flags = "--max-rounds 99 --strict --measure awake";
  CHECK_HAS(
      shell("congest worst --protocol flood --vertices 6 --tries 50 --out w.hgr " + flags, folder / "").out,
      "congest run --input w.hgr --protocol flood " + flags + "\n");
}

TEST_CASE("worst finds known maxima, and its file gives them again", "[adversary]") {
  const TemporaryFolder folder;
  const auto worst = [&](const std::string& flags) {
    return only_report(shell("congest worst --json --tries 8000 --out w.hgr " + flags, folder / ""), 0);
  };
  const auto again = [&](const std::string& flags) {
    return shell("congest run --json --input w.hgr " + flags, folder / "").records().at(0);
  };
  const Json path = worst("--protocol flood --vertices 8");
  CHECK(path["best"] == 7);
  CHECK(path["random"]["median"] < 7);
  CHECK(path["bound"] >= 7);
  CHECK(again("--protocol flood")["rounds"] == 7);
  // All 10 edges, with 4 messages of 4 bits each.
  CHECK(worst("--protocol gossip --param rounds=1 --vertices 5 --maximise bits")["best"] == 160);

  const Json ratio = worst("--protocol mwhvc --vertices 6 --max-weight 50 --maximise ratio");
  const Instance found = read_instance(folder / "w.hgr");
  CHECK(ratio["best"].get<double>() == Approx(again("")["result"]["weight"].get<double>() /
                                              static_cast<double>(brute_force_optimum(found.graph))));
  CHECK((ratio["best"] > 2 && ratio["bound"] == 2.5 && measure(found).max_weight <= 50));

  const Json gap = worst("--protocol mwhvc --against kvy --param epsilon=1 --vertices 7 --rank 3");
  CHECK(gap["best"] == again("--param epsilon=1")["rounds"].get<i64>() -
                           again("--param epsilon=1 --protocol kvy")["rounds"].get<i64>());

  write_file(folder / "start.csv", "from,to,weight\na,b,0.5\nb,c,2\n");
  const Json grown = worst("--protocol bellman_ford --input start.csv --vertices 6");
  CHECK(grown["best"] > grown["start"]);
  CHECK(again("--protocol bellman_ford")["rounds"] == grown["best"]);

  for (const auto& [flags, complaint] : {std::pair{"--protocol bfs", "needs --vertices"},
                                         {"--protocol bfs --vertices 5 --rank 3", "needs a graph"},
                                         {"--protocol bfs --vertices 5 --maximise ratio", "no optimum"},
                                         {"--input start.csv --vertices 2", "outside the limit"},
                                         {"--vertices 5 --bandwidth 1", "over the budget"}}) {
    const Shell refused = shell(cat("congest worst --tries 9 --out w.hgr ", flags), folder / "");
    CHECK(refused.status == 2);
    CHECK_HAS(refused.err, complaint);
  }
}

TEST_CASE("the worst cases under configs/ have the counts that the manual gives", "[adversary]") {
  const auto records = [](const std::string& name) {
    return shell("congest run --json configs/worst/" + name + ".yaml", source_path("")).records();
  };
  for (const auto& [name, rounds, bound] :
       {std::tuple{"rounds", 32, 64}, {"rounds_fine", 224, 340}, {"rounds_rank4", 60, 180}}) {
    const Json record = records(name).at(0);
    CHECK((record["rounds"] == rounds && record["result"]["round_bound"] == bound));
  }
  for (const auto& [name, ratio] :
       {std::pair{"ratio", 2.4999}, {"ratio_fine", 2.046}, {"ratio_rank4", 4.21}}) {
    const u64 optimum =
        brute_force_optimum(read_instance(source_path(cat("configs/worst/", name, ".hgr"))).graph);
    CHECK(records(name).at(0)["result"]["weight"].get<double>() / static_cast<double>(optimum) ==
          Approx(ratio).margin(5e-4));
  }
  const std::vector<Json> race = records("against_kvy");
  CHECK((race.at(0)["rounds"] == 16 && race.at(1)["rounds"] == 20));
}

TEST_CASE("the small solver agrees with brute force", "[adversary]") {
  for (u64 seed = 0; seed < 300; ++seed) {
    const Hypergraph graph = small_instance(seed, seed % 2 == 0).graph;
    CHECK(static_cast<u64>(small_optimum(graph).value()) == brute_force_optimum(graph));
  }
}

TEST_CASE("cluster trees have their known sizes and counts", "[adversary]") {
  struct Row {
    u32 k, delta, vertices, edges, degree, mwhvc_rounds, mwhvc_weight, kvy_rounds, kvy_weight;
  };
  const Row row = GENERATE(Row{1, 5, 36, 155, 25, 16, 10, 4, 11}, Row{2, 4, 2080, 28224, 64, 32, 912, 8, 912},
                           Row{3, 3, 8424, 179253, 81, 40, 4671, 8, 7101});
  const Instance tree = generate_instance("cluster_tree", {{"k", cat(row.k)}, {"delta", cat(row.delta)}}, 1);
  CHECK(std::tuple(tree.vertices(), tree.hyperedges(), measure(tree).max_degree) ==
        std::tuple(row.vertices, row.edges, row.degree));
  CHECK(why_not_a_graph(tree).empty());
  const RunResult mwhvc = run_named("mwhvc", tree);
  const RunResult kvy = run_named("kvy", tree);
  CHECK((mwhvc.rounds == row.mwhvc_rounds && field(mwhvc, "weight") == row.mwhvc_weight));
  CHECK((kvy.rounds == row.kvy_rounds && field(kvy, "weight") == row.kvy_weight));
}

TEST_CASE("in a cluster tree, the first two clusters look alike for k rounds and no longer", "[adversary]") {
  for (const auto& [k, delta] : {std::pair{1U, 5U}, {2U, 4U}, {3U, 3U}, {4U, 2U}}) {
    const Hypergraph graph =
        generate_instance("cluster_tree", {{"k", cat(k)}, {"delta", cat(delta)}}, 1).graph;
    // The first edge joins the first vertices of C0 and of C1, which is δ times smaller.
    const u32 first_of_c1 = graph.pins[1];
    const std::vector<std::size_t> colours = refined_colours(graph, k);
    CHECK(std::set(colours.begin(), colours.begin() + first_of_c1 + first_of_c1 / delta).size() == 1);
    const std::vector<std::size_t> later = refined_colours(graph, k + 1);
    CHECK(later[0] != later[first_of_c1]);
    CHECK(std::ranges::count_if(graph.pins, [&](u32 vertex) { return vertex >= first_of_c1; }) >=
          graph.hyperedges());
  }
}

}  // namespace congest::test
