#include "tools/cli/comparison.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <ostream>
#include <set>

#include "sim/support/text.hpp"
#include "tools/cli/record_wording.hpp"
#include "tools/cli/result_columns.hpp"
#include "tools/cli/table.hpp"

namespace congest::cli {
namespace {

constexpr std::size_t columns_of_counts = 6;

/// A row for each that the record has, unless it has been shown.
void add_yardsticks(Table& table, const Json& record, const ResultColumns& columns,
                    std::set<std::string>& shown) {
  const CentralYardsticks& yardsticks = problem_of(record).yardsticks;
  const Json& result = record["result"];
  const double optimum =
      result.contains("optimum") && result["optimum"].is_number() ? result["optimum"].get<double>() : 0;
  for (const CentralYardsticks::Row& row : yardsticks.rows) {
    if (!result.contains(row.key) || !shown.insert(row.label).second) continue;
    std::vector<std::string> cells{row.label, "central"};
    cells.resize(columns_of_counts);
    for (const ResultField& field : columns.all()) {
      std::string& cell =
          cells.emplace_back(field.key == yardsticks.objective ? number_text(result, row.key) : "");
      if (field.key == "true_ratio" && row.is_a_solution && optimum != 0)
        cell = short_number(result[row.key].get<double>() / optimum, 5);
    }
    const bool has_column = std::ranges::count(columns.all(), yardsticks.objective, &ResultField::key) != 0;
    table.add(cells, has_column ? "" : number_text(result, row.key));
  }
}

}  // namespace

void print_comparison(std::ostream& out, const std::vector<std::string>& record_texts) {
  std::vector<Json> records;
  records.reserve(record_texts.size());
  for (const std::string& line : record_texts) records.push_back(parse_json(line));
  std::ranges::stable_sort(records, {}, [](const Json& record) {
    return record["status"] == "ok" ? record["rounds"].get<u64>() : never;
  });
  const Json& instance = records[0]["instance"];
  const std::string format = field_text(instance, "format");
  out << field_text(instance, "name") << (format == "generated" ? "" : ", read as " + format) << ": "
      << instance_text(instance) << "; " << circumstances(records[0]) << "\n\n";

  ResultColumns columns;
  for (const Json& record : records)
    if (record["status"] == "ok") columns.add(record);
  const auto side_counts = side_counts_of(records[0]);
  Table table("ll" + std::string(columns_of_counts - 2 + columns.all().size() + side_counts.size(), 'r'));
  std::vector<std::string> headings{"protocol", "network", "rounds", "messages", "bits", "longest/budget"};
  for (const ResultField& field : columns.all()) headings.push_back(printable(field.heading));
  for (const auto& [key, heading] : side_counts) headings.push_back(heading);
  table.add(headings);
  std::array<bool, 2> ran_on{};
  for (const Json& record : records) {
    const Json& result = record["result"];
    const std::string network = field_text(record["network"], "kind");
    if (record["status"] != "ok") {
      table.add(
          {field_text(record, "label"), network},
          (record["status"] == "error" ? "" : field_text(record, "status") + ": ") + error_line(record));
      continue;
    }
    ran_on.at(network == "graph" ? 0 : 1) = true;
    std::vector<std::string> cells{field_text(record, "label"),
                                   network,
                                   number_text(record, "rounds"),
                                   number_text(record, "messages"),
                                   number_text(record, "bits"),
                                   cat(number_text(record, "max_message_bits"), '/', budget_text(record))};
    for (const ResultField& field : columns.all()) cells.push_back(number_text(result, field.key));
    for (const auto& [key, heading] : side_counts) cells.push_back(number_text(record, key));
    table.add(cells, result.contains("unchecked") ? "unchecked" : "");
  }
  std::set<std::string> shown;
  for (const Json& record : records) add_yardsticks(table, record, columns, shown);
  table.print(out);
  if (ran_on[0] && ran_on[1])
    out << "\nRounds differ by network: one on the graph takes two on the incidence network.\n";
}

}  // namespace congest::cli
