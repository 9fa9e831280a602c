#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("every row of expected.tsv matches", "[instances]") {
  const std::string folder = instances_folder();
  if (folder.empty()) return skip("the public instances are absent");
  const std::vector<std::string> lines = split(read_file(folder + "expected.tsv"), '\n');
  const std::vector<std::string> heading = split(lines[0], '\t');
  for (const std::string& line : std::span(lines).subspan(1)) {
    if (line.empty()) continue;
    std::map<std::string, std::string> row;
    std::vector<std::string> cells = split(line, '\t');
    cells.resize(heading.size());
    for (std::size_t column = 0; column < heading.size(); ++column) row[heading[column]] = cells[column];
    CAPTURE(row["file"]);
    const Shell ran = shell(cat("congest run --protocol mwhvc --json --input ", row["file"],
                                row["needs_format"].empty() ? "" : " --format " + row["format"]),
                            folder);
    if (row["optimum"] == "infeasible") {
      CHECK(ran.status == 2);
      CHECK_HAS(ran.err, "is empty, so no cover exists");
      continue;
    }
    INFO(ran.err);
    CHECK(ran.status == 0);
    CHECK((!has(ran.err, "warning") || has(ran.err, "expect a long run")));
    if (ran.status != 0) continue;
    const Json record = ran.records().at(0);
    CHECK(record["instance"]["format"] == row["format"]);
    for (const char* key : {"vertices", "hyperedges", "rank", "max_degree", "total_weight"})
      CHECK(record["instance"][key].dump() == row[key]);
    CHECK(record["rounds"].dump() == row["rounds"]);
    CHECK(record["result"]["weight"].dump() == row["weight"]);
    if (row["messages"].empty()) continue;
    CHECK(record["messages"].dump() == row["messages"]);
    CHECK(record["result"]["lower_bound"].get<double>() ==
          Approx(std::stod(row["lower_bound"])).epsilon(1e-8));
  }
}

}  // namespace
}  // namespace congest::test
