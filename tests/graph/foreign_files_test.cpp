// Files as other programs write them.
#include "sim/graph/formats/readers.hpp"
#include "sim/support/files/decode.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("every row of the cases' expected.tsv holds", "[foreign]") {
  const std::string folder = source_path(GENERATE("tests/fixtures/cases/", "tests/fixtures/readings/"));
  const std::vector<std::string> lines = split(read_file(folder + "expected.tsv"), '\n');
  const std::vector<std::string> heading = split(lines[0], '\t');
  CHECK(lines.size() > 40);
  for (const std::string& line : std::span(lines).subspan(1)) {
    if (line.empty()) continue;
    std::map<std::string, std::string> row;
    const std::vector<std::string> cells = split(line, '\t');
    for (std::size_t column = 0; column < cells.size(); ++column) row[heading.at(column)] = cells[column];
    const std::string& verdict = row["verdict"];
    const std::string& word = row["word"];
    const auto run_with = [&](const std::string& flags) {
      return shell(cat("congest run --json --input ", row["file"],
                       row["spanning_forest"].empty() ? "" : " --protocol boruvka", flags),
                   folder);
    };
    const auto is_right = [&](const Shell& ran) {
      if (ran.status != 0 || row["vertices"].empty()) return false;
      const Json record = ran.records().at(0);
      const Json& found = record["instance"];
      return found["vertices"].dump() == row["vertices"] && found["hyperedges"].dump() == row["hyperedges"] &&
             found["rank"].dump() == row["rank"] &&
             found["total_weight"].get<double>() == Approx(std::stod(row["total_weight"])).epsilon(1e-10) &&
             (row["spanning_forest"].empty() ||
              record["result"]["weight"] == std::stod(row["spanning_forest"]));
    };
    const Shell ran = run_with("");
    CAPTURE(line, ran.err, ran.out);
    if (is_right(ran)) continue;
    CHECK(verdict != "read");
    CHECK_HAS(ran.err, verdict == "told" ? "--format " + word : word);
    if (verdict == "told") CHECK(is_right(run_with(" --format " + word)));
    if (verdict == "refused") CHECK(ran.status == 2);
    if (verdict == "doubted")
      CHECK((ran.status == 2 || has(ran.err, "--format") || has(ran.err, "--columns") ||
             has(ran.err, "--separator")));
  }
}

TEST_CASE("a solution keeps a name that starts with a percent sign, and the summary names the format",
          "[foreign]") {
  const Shell ran = shell("congest run --input pct.dot --solution -", source_path("tests/fixtures/cases"));
  CHECK_HAS(ran.out, "\n%a\n");
  CHECK_HAS(ran.out, "read as          dot\n");
}

/// The first thing in which the instance is not the graph, or "".
std::string difference(const Instance& instance, const Json& graph) {
  const auto is_near = [](double found, const Json& due) {
    return found == Approx(due.get<double>()).epsilon(1e-9).margin(1e-12);
  };
  if (instance.graph.vertices() != graph["nodes"].size() ||
      instance.graph.hyperedges() != graph["edges"].size())
    return "the counts";
  for (u32 vertex = 0; vertex < instance.graph.vertices(); ++vertex) {
    const std::string name = instance.vertex_name(vertex);
    if (!graph["nodes"].contains(name) ||
        !is_near(instance.in_user_units(static_cast<double>(instance.graph.weights[vertex])),
                 graph["nodes"][name]))
      return "the vertex " + name;
  }
  std::map<std::set<std::string>, double> weights;
  for (u32 edge = 0; edge < instance.graph.hyperedges(); ++edge) {
    std::set<std::string> ends;
    for (const u32 vertex : instance.graph.members(edge)) ends.insert(instance.vertex_name(vertex));
    weights[ends] = std::stod(instance.edge_weights.text(edge));
  }
  for (const Json& edge : graph["edges"]) {
    const auto found = weights.find({edge[0].get<std::string>(), edge[1].get<std::string>()});
    if (found == weights.end() || !is_near(found->second, edge[2])) return "the edge " + edge.dump();
  }
  return instance.edge_weights.fault;
}

TEST_CASE(
    "what NetworkX and pandas write is read back equal, and under a bland name never silently as something "
    "else",
    "[foreign]") {
  const auto has_both = [](const char* python) {
    return shell(cat(python, " -c 'import networkx, pandas'")).status == 0;
  };
  const char* const python = has_both("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
  if (!has_both(python)) return skip_for_want_of("NetworkX and pandas");
  const TemporaryFolder folder;
  const Shell written =
      shell(cat(python, " -W ignore ", source_path("tests/graph/write_graphs.py"), ' ', folder / "", " 300"));
  INFO(written.err);
  REQUIRE(written.status == 0);
  u64 files = 0;
  u64 in_doubt = 0;
  u64 bland_and_right = 0;
  for (const Json& graph : written.records()) {
    const std::string path = graph["path"];
    const std::string text = read_text(path);
    // "" if the file is read right, "warned" or "refused" if it is not and that is said, and else what is
    // wrong.
    const auto outcome = [&](const std::string& name) -> std::string {
      try {
        const std::string wrong = difference(parse_instance(text, name), graph);
        return wrong.empty() || formats::detect_and_read({text, name}).warnings.empty() ? wrong : "warned";
      } catch (const InputError&) {
        return "refused";
      }
    };
    CAPTURE(path, text.substr(0, 300));
    ++files;
    const std::string named = outcome(path);
    // Nothing can tell whether the first of a few bare pairs holds counts.
    const bool may_hold_counts = graph["edges"].size() < 21 &&
                                 words_of(text.substr(0, text.find('\n'))).size() <= 2 && named == "warned";
    in_doubt += may_hold_counts ? 1 : 0;
    if (!may_hold_counts) CHECK(named == "");
    for (const char* bland : {"graph.txt", "graph.dat", "graph"}) {
      const std::string found = outcome(bland);
      CAPTURE(bland, found);
      CHECK((found.empty() || found == "warned" || found == "refused"));
      bland_and_right += found.empty() ? 1U : 0U;
    }
  }
  CHECK(files > 4000);
  CHECK(in_doubt * 500 < files);
  CHECK(bland_and_right * 100 > 3 * files * 97);
}

}  // namespace
}  // namespace congest::test
