#include <filesystem>
#include <regex>

#include "sim/report/drawing.hpp"
#include "sim/report/scale.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

struct Paper {
  Shell here(const std::string& command) const { return shell(command, folder / ""); }
  Shell sweep(const std::string& more, const std::string& values = "[1, 1e3, 1e6]") const {
    write_file(folder / "s.yaml",
               cat("network: {generator: {name: random_hypergraph, n: 12}, weights: log_uniform}\n"
                   "protocols: [mwhvc, geometric]\nrepeat: 3\nsweep:\n  network.weights.max: ",
                   values, '\n', more, '\n'));
    return here("congest sweep s.yaml --out out");
  }
  std::string file(const std::string& name) const { return read_file(folder / name); }
  /// That field of the runs of geometric at one W.
  std::vector<double> values(const char* pointer, double weight) const {
    std::vector<double> found;
    for (const Json& record : parse_lines(file("out/results.jsonl")))
      if (record["protocol"] == "geometric" && record["point"]["network.weights.max"] == weight)
        found.push_back(record[Json::json_pointer(pointer)]);
    return found;
  }
  TemporaryFolder folder;
};

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// The groups of the last match.
std::vector<double> numbers_at(const std::string& text, const std::string& pattern) {
  const std::regex expression(pattern);
  std::vector<double> numbers;
  for (auto match = std::sregex_iterator(text.begin(), text.end(), expression);
       match != std::sregex_iterator(); ++match) {
    numbers.clear();
    for (std::size_t group = 1; group < match->size(); ++group)
      numbers.push_back(std::stod(match->str(group)));
  }
  return numbers;
}

TEST_CASE_METHOD(Paper, "a figure has the records' means where its axes say, and its words", "[report]") {
  sweep("report: {plots: {field: rounds, bound: false}}");
  CHECK_HAS(here("congest report out --figures f").out, "The table and 1 figure are in f");
  const std::string svg = file("f/rounds-network-weights-max.svg");
  for (const char* part : {R"(width="240.94pt")", ">largest weight W<", ">rounds<", ">geometric<", ">10⁶<"})
    CHECK_HAS(svg, part);
  const auto tick = [&](const char* text) {
    return numbers_at(svg, cat(R"re(y="([\d.]+)"[^>]*"end">)re", text, '<')).at(0) - 2.45;
  };
  const std::vector<double> line = numbers_at(
      svg, R"re(M([\d.]+),([\d.]+)L([\d.]+),([\d.]+)L([\d.]+),([\d.]+)" fill="none" stroke="#d55e00")re");
  REQUIRE(line.size() == 6);
  CHECK(line[2] == Approx((line[0] + line[4]) / 2).margin(0.02));
  for (const auto& [at, weight] : {std::pair{1U, 1.0}, {3U, 1e3}, {5U, 1e6}})
    CHECK(100 * (line[at] - tick("0")) / (tick("100") - tick("0")) ==
          Approx(mean_of(values("/rounds", weight))).margin(0.1));
  if (!present::can_write_pdf()) return skip_for_want_of("a build with cairo");
  CHECK(file("f/rounds-network-weights-max.pdf").starts_with("%PDF-1.5"));
  if (here("command -v pdftotext").status != 0) return skip_for_want_of("pdftotext");
  CHECK_HAS(here("pdftotext f/rounds*.pdf -").out, "largest weight W");
  CHECK_HAS(here("pdfinfo f/rounds*.pdf").out, " 240.945 x ");
}

TEST_CASE_METHOD(Paper, "there is a figure for each plot, key and value of the other keys", "[report]") {
  sweep("  protocols.*.epsilon: [1, 0.5]\n  seed: [4]", "[1, 9]");
  here("congest report out --figures f --plot messages,iterations");
  CHECK(here("cd f; ls messages*.svg; ls iterations*.svg | wc -l").out ==
        "messages-network-weights-max-epsilon-0-5.svg\nmessages-network-weights-max-epsilon-1.svg\n"
        "messages-protocols-epsilon-max-1.svg\nmessages-protocols-epsilon-max-9.svg\n4\n");
  CHECK_HAS(file("f/messages-protocols-epsilon-max-9.svg"), ">largest weight W = 9<");
}

TEST_CASE_METHOD(Paper, "a scenario's report is kept with the results, and can change without new runs",
                 "[report]") {
  sweep("", "[1e3]");
  CHECK_HAS(sweep("report:\n  labels: {network.weights.max: '<W> & \"co\"', geometric: 10%, size: cover}\n"
                  "  columns: [size.most, rounds.sd]",
                  "[1e3]")
                .out,
            "(6 from before)");
  CHECK(here("congest report out --figures f").status == 0);
  const std::vector<double> rounds = values("/rounds", 1e3);
  double squares = 0;
  for (const double count : rounds) squares += std::pow(count - mean_of(rounds), 2);
  CHECK_HAS(file("f/table.tex"),
            R"(\textless{}W\textgreater{} \& "co" & protocol & cover, most & rounds, sd \\)");
  CHECK_HAS(file("f/table.tex"), cat("1,000 & 10\\% & ", std::ranges::max(values("/result/size", 1e3)), " & ",
                                     short_number(std::sqrt(squares / 2), 4), " \\\\"));
  write_file(folder / "other.yaml", R"(report: {labels: {rounds: "a<b & c\x01\uFFFF"}})");
  CHECK(here("congest report out --figures f --scenario other.yaml").status == 0);
  CHECK_HAS(here("congest report out --figures other.yaml").err, "other.yaml: cannot create the folder");
  CHECK_HAS(here("cat f/rounds*.svg").out, R"(>a&lt;b &amp; c\x01?<)");
  sweep("", "[1e3]");
  here("congest report out --figures f");
  CHECK_HAS(file("f/table.md"), "| largest weight W | protocol | network | runs | mean rounds |");
}

TEST_CASE_METHOD(Paper, "version 1 of a stored report opens", "[report]") {
  const std::string stored = source_path("tests/fixtures/v1");
  CHECK(here(cat("congest report --out . --figures f '", stored, '\'')).status == 0);
  CHECK(file("f/table.md").starts_with("| largest weight W | protocol | time |"));
}

TEST_CASE_METHOD(Paper, "a wrong name in a report is pointed out, and costs no run", "[report]") {
  for (const auto& [report, complaint] :
       {std::pair{"plots: [roudns]", "unknown field to plot 'roudns'; did you mean 'rounds'?"},
        {"plots: [status]", "no valid run has a number in 'status'"},
        {"plots: [{field: bits, against: network.weight.max}]", "did you mean 'network.weights.max'?"},
        {"plots: [{field: bits, without: mwvhc}]", "did you mean 'mwhvc'?"},
        {"columns: [wieght]", "unknown column 'wieght'; did you mean 'weight'?"},
        {"labels: {geometrik: G}", "did you mean 'geometric'?"}}) {
    const Shell swept = sweep(cat("report: {", report, '}'));
    CHECK(swept.status == 0);
    CHECK_HAS(swept.err, "warning: s.yaml:6: ");
    CHECK_HAS(swept.err, complaint);
    const Shell refused = here("congest report out --figures f");
    CHECK(refused.status == 2);
    CHECK_HAS(refused.err, complaint);
    CHECK(!std::filesystem::exists(folder / "f"));
  }
  for (const char* report :
       {"report: {plot: [rounds]}", "report: {labels: [a]}", "report: {plots: [{scale: log}]}",
        "report: {columns: [[a]]}", "  report.columns: [rounds, bits]"}) {
    const Shell refused = sweep(report);
    CHECK(refused.status == 2);
    CHECK_HAS(refused.err, "s.yaml:6: ");
  }
}

TEST_CASE_METHOD(Paper, "one point, categories and failed runs make sound figures", "[report]") {
  for (const char* more : {"", "  network.generator: [ring, star]", "  bandwidth.bits: [1, 64]",
                           "  faults.loss: [0, 1]", "report: {plots: {field: lost, scale: log}}"}) {
    CAPTURE(more);
    here("rm -rf out f");
    sweep(more, "[1]");
    CHECK(here("congest report out --figures f").status == 0);
    CHECK(here("cat f/*.svg | grep -c -E 'nan|inf|[,\"LM]-[0-9]'").out == "0\n");
    CHECK(here("ls f/*.svg").status == 0);
  }
}

TEST_CASE_METHOD(Paper, "bands, intervals and the wide table have the records' numbers", "[report]") {
  sweep("report: {band: ci95, columns: [rounds, rounds.ci]}", "[1e3, 1e6]");
  const std::vector<double> rounds = values("/rounds", 1e6);
  double squares = 0;
  for (const double count : rounds) squares += std::pow(count - mean_of(rounds), 2);
  const double margin = 4.302652729749 * std::sqrt(squares / 2 / 3);
  here("congest report out --figures f");
  CHECK_HAS(file("f/table.md"),
            cat("| ", short_number(margin, 4), " |\n\nMeans over 3 runs. “rounds, ci” is half the width"));
  CHECK_HAS(file("f/rounds-network-weights-max.svg"), ">Means of 3 runs; bands are 95% intervals");
  CHECK(here("congest report out --figures f --layout wide --band sd").status == 0);
  CHECK(file("f/table.md").starts_with("| largest weight W | mwhvc | geometric |\n"));
  const std::vector<double> last =
      numbers_at(file("f/table.md"), R"re(1,000,000 .* ([\d.]+) ± ([\d.]+) \|\n)re");
  CHECK(last.at(0) == Approx(mean_of(rounds)).margin(0.5));
  CHECK(last.at(1) == Approx(std::sqrt(squares / 2)).margin(0.5));
  CHECK_HAS(file("f/table.md"), "Rounds: mean ± standard deviation, over 3 runs.");
  CHECK_HAS(here("congest report out --band ci99").err, "--band: band must be range, sd or ci95");
}

TEST_CASE_METHOD(Paper, "a protocol's label also names its variants", "[report]") {
  write_file(
      folder / "s.yaml",
      "network: {generator: ring}\nprotocols: [mwhvc, {mwhvc: {alpha: 2}}, {kvy: {P: 1}}, {kvy: {P: 2}}]\n"
      "report: {labels: {mwhvc: Ours, kvy: KVY, kvy P=2: two}, layout: wide}");
  CHECK(here("congest sweep s.yaml --out out && congest report out --figures f").err.empty());
  CHECK(file("f/table.md").starts_with("| Ours | Ours alpha=2 | KVY P=1 | two |"));
}

TEST_CASE_METHOD(Paper, "flood is linear on paths and sqrt on grids, and geometric is log in W", "[report]") {
  const auto fitted = [&](const std::string& scenario, const std::string& flags) {
    write_file(folder / "s.yaml", scenario);
    return here(
        cat("rm -rf out; congest sweep s.yaml --out out >/dev/null && congest report out --fit rounds "
            "--table csv ",
            flags));
  };
  CHECK_HAS(
      fitted(
          "network: {generator: path}\nprotocols: [flood]\nsweep: {network.generator.n: [10, 40, 160, 640]}",
          "")
          .out,
      "\nflood,linear,linear,");
  CHECK_HAS(fitted("protocols: [flood]\nsweep:\n  network.generator: [{name: grid, rows: 4, columns: 4}, "
                   "{name: grid, rows: 8, columns: 8},\n"
                   "    {name: grid, rows: 16, columns: 16}, {name: grid, rows: 40, columns: 40}]",
                   "--against instance.vertices --figures f")
                .out,
            "\nflood,sqrt,sqrt,");
  CHECK_HAS(file("f/rounds-instance-vertices.svg"), "flood: sqrt.");
  const Shell two_keys = fitted(
      "network: {generator: random_hypergraph, weights: log_uniform}\nprotocols: [geometric]\nrepeat: 10\n"
      "sweep: {network.weights.max: {from: 1, to: 1e12, factor: 100}, protocols.*.epsilon: [1, 0.5]}",
      "");
  CHECK_HAS(two_keys.err, "say what to fit against: network.weights.max, protocols.*.epsilon");
  const std::string by_weight = here("congest report out --fit rounds --against max --table csv").out;
  for (const char* row : {"\n1,geometric,log,", "\n0.5,geometric,log,"}) CHECK_HAS(by_weight, row);
  CHECK_HAS(here("congest report out --fit rounds --against 1/epsilon").out, "too few points: 2");
  CHECK_HAS(here("congest report out --fit status --against max").err,
            "no valid run has a number in 'status'");
}

TEST_CASE("a scale spans its values, with a few ticks that differ", "[report]") {
  const std::vector<double> ends{0, 1e-9, 0.3, 1, 1.0001, 2, 29, 1000, 123456, 1e18};
  for (const double least : ends) {
    for (const double most : ends) {
      for (const bool is_log : {false, true}) {
        if (is_log && least * most == 0) continue;
        CAPTURE(least, most, is_log);
        const present::Scale scale({least, most}, is_log);
        std::set<std::string> texts;
        for (const auto& [value, text] : scale.ticks()) {
          texts.insert(text);
          CHECK(std::abs(scale.share(value) - 0.5) <= 0.5 + 1e-9);
        }
        CHECK(std::max(std::abs(scale.share(least) - 0.5), std::abs(scale.share(most) - 0.5)) < 0.5);
        CHECK(texts.size() == scale.ticks().size());
        CHECK((texts.size() >= 2 && texts.size() <= 10));
      }
    }
  }
}

}  // namespace
}  // namespace congest::test
