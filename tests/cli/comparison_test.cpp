#include "tests/helpers.hpp"

namespace congest::test {
namespace {

/// For a table without quotes.
std::vector<std::map<std::string, std::string>> csv_rows(const std::string& text) {
  const std::vector<std::string> lines = split(trim(text), '\n');
  const std::vector<std::string> headings = split(lines.at(0), ',');
  std::vector<std::map<std::string, std::string>> rows(lines.size() - 1);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::vector<std::string> cells = split(lines[row + 1], ',');
    REQUIRE(cells.size() == headings.size());
    for (std::size_t column = 0; column < cells.size(); ++column) rows[row][headings[column]] = cells[column];
  }
  return rows;
}

TEST_CASE("repetitions make one table, of the means over the valid runs", "[cli]") {
  const std::string command = "congest compare --generator gnp:n=30 --protocol luby --repeat 20 --loss 0.01";
  double valid = 0;
  double sum = 0;
  double squares = 0;
  for (const Json& record : shell(command + " --json").records()) {
    if (record["status"] != "ok") continue;
    ++valid;
    sum += record["messages"].get<double>();
    squares += std::pow(record["messages"].get<double>(), 2);
  }
  REQUIRE(valid > 1);
  REQUIRE(valid < 20);
  const auto rows = csv_rows(shell(command + " --table csv").out);
  REQUIRE(rows.size() == 1);
  CHECK(std::stod(rows[0].at("valid")) == valid);
  CHECK(rows[0].at("runs") == "20");
  CHECK(std::stod(rows[0].at("messages")) == Approx(sum / valid));
  CHECK(std::stod(rows[0].at("messages sd")) ==
        Approx(std::sqrt((squares - sum * sum / valid) / (valid - 1))));
  CHECK(shell(command + " | grep -c '^luby .*/20 .* ± '").out == "1\n");
}

TEST_CASE("a baseline is compared in pairs, without those in which a run failed", "[cli]") {
  const std::string command =
      "congest compare --generator gnp:n=30 --protocol luby,ghaffari --repeat 30 --loss 0.01";
  const std::vector<Json> records = shell(command + " --json").records();
  double pairs = 0;
  double sum = 0;
  double losses = 0;
  for (std::size_t run = 0; run < records.size(); run += 2) {
    if (records[run]["status"] != "ok" || records[run + 1]["status"] != "ok") continue;
    const double difference = records[run + 1]["rounds"].get<double>() - records[run]["rounds"].get<double>();
    ++pairs;
    sum += difference;
    losses += difference > 0 ? 1 : 0;
  }
  REQUIRE(pairs < 30);
  const auto rows = csv_rows(shell(command + " --baseline luby --table csv").out);
  CHECK(rows.at(0).at("wins").empty());
  CHECK(std::stod(rows.at(1).at("rounds diff")) == Approx(sum / pairs));
  CHECK(std::stod(rows.at(1).at("losses")) == losses);
  CHECK_HAS(shell(command + " --baseline ghaffari").out,
            cat(" fewer rounds. Left out because a run failed: ", 30 - pairs, " pairs of luby.\n"));
  const Shell mistaken = shell(command + " --baseline lubi");
  CHECK((mistaken.status == 2 && mistaken.out.empty()));
  CHECK_HAS(mistaken.err, "did you mean 'luby'?");
  CHECK_HAS(
      shell("congest compare --generator ring --protocol bfs,bfs:source=1 --repeat 3 --baseline bfs:source=1")
          .out,
      "bfs ties in every pair.");
}

TEST_CASE("an exported table has a column for each swept key", "[cli]") {
  const TemporaryFolder folder;
  write_file(folder / "s.yaml",
             "network: {generator: path}\nprotocols: [flood]\nsweep: {network.generator.n: [5, 2000]}");
  const auto rows = csv_rows(shell("congest compare s.yaml --table csv", folder / "").out);
  const std::vector<Json> records = shell("congest compare s.yaml --json", folder / "").records();
  REQUIRE(rows.size() == 2);
  CHECK(rows[1].at("network.generator.n") == "2000");
  for (std::size_t row = 0; row < 2; ++row)
    CHECK(rows[row].at("rounds") == to_line(records.at(row)["rounds"]));
}

TEST_CASE("Markdown and LaTeX tables escape what they must", "[cli]") {
  const std::string command =
      "congest compare --generator path:n=3 --protocol bellman_ford --policy local --table ";
  const std::string markdown = shell(command + "markdown").out;
  CHECK(markdown.starts_with("| protocol | network | rounds |"));
  CHECK_HAS(markdown, "|\n| --- | --- | ---: |");
  CHECK_HAS(markdown, "\n| bellman\\_ford | graph | ");
  const std::string latex = shell(command + "latex").out;
  CHECK(latex.starts_with("\\begin{tabular}{llrrrr"));
  CHECK_HAS(latex, "\\hline\nbellman\\_ford & graph & ");
  CHECK_HAS(latex, "/$\\infty$");
  CHECK_HAS(shell(command + "latx").err, "did you mean 'latex'");
  CHECK(shell(command + "csv --outputs -").status == 2);
  CHECK_HAS(shell("congest compare --generator ring --protocol kvy --bandwidth 1 --table markdown").out,
            "| over the budget |\n");
}

TEST_CASE("run --html writes the page that replay would", "[cli]") {
  const TemporaryFolder folder;
  const auto here = [&](const std::string& command) { return shell(command, folder / ""); };
  CHECK(here("congest run --generator ring:n=5 --trace t --html a.html && congest replay t --html b.html && "
             "cmp a.html b.html")
            .status == 0);
  CHECK(here("mkdir own tmp; TMPDIR=tmp congest run --generator ring --protocol luby,bfs --html own/p.html "
             ">/dev/null; ls own tmp")
            .out == "own:\np.bfs.html\np.luby.html\n\ntmp:\n");
  CHECK_HAS(read_file(folder / "own/p.bfs.html"), R"("protocol":"bfs")");
  CHECK(here("congest run --generator ring --trace same --html same").status == 2);
  CHECK(here("congest run --generator ring --html absent/p.html").out.empty());
}

}  // namespace
}  // namespace congest::test
