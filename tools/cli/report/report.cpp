#include "tools/cli/report/report.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/experiment/results_store.hpp"
#include "sim/support/csv.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/files.hpp"
#include "sim/support/text.hpp"
#include "tools/cli/assets.hpp"
#include "tools/cli/record_cells.hpp"
#include "tools/cli/result_columns.hpp"

namespace congest::cli {
namespace {

std::string csv_cell(const std::string& column, const Json& value) {
  // A hash such as 12e45 would be read as a number.
  if (column == "fingerprint" || column == "run" || (column == "program" && value != "built-in"))
    return csv_text("x" + plain_text(value));
  if (value.is_null()) return "";
  if (value.is_boolean()) return value.get<bool>() ? "TRUE" : "FALSE";
  return value.is_number() ? to_line(value) : csv_text(plain_text(value));
}

/// What one pass over the records tells.
struct Survey {
  std::vector<std::string> columns;
  std::vector<std::string> swept;
  std::string title;
  std::string version;
  ResultColumns results;
};

Survey survey(const std::string& results) {
  Survey found;
  for_each_record(results, [&](const Json& record, u64 /*offset*/, u64 /*length*/) {
    add_columns_of(record, found.columns);
    const Json point = record.value("point", Json::object());
    for (const auto& item : point.items())
      if (std::ranges::count(found.swept, item.key()) == 0) found.swept.push_back(item.key());
    found.results.add(record);
    found.title = record.value("title", found.title);
    found.version = cat(record.value("version", ""), " (", record.value("commit", ""), ')');
  });
  if (found.columns.empty()) throw InputError(printable(results) + ": there are no records");
  return found;
}

void write_csv(std::ostream& out, const std::string& results, const std::vector<std::string>& columns) {
  std::map<std::string, std::size_t> index;
  std::vector<std::string> cells;
  for (const std::string& column : columns) {
    index[column] = cells.size();
    cells.push_back(csv_text(column));
  }
  out << join(cells, ",") << '\n';
  for_each_record(results, [&](const Json& record, u64 /*offset*/, u64 /*length*/) {
    std::ranges::fill(cells, "");
    for_each_cell(record, [&](const std::string& name, const Json& value) {
      cells[index.at(name)] = csv_cell(name, value);
    });
    out << join(cells, ",") << '\n';
  });
}

void write_page_data(std::ostream& out, const std::string& results, const Survey& found) {
  Json fields{{"label", "/label"},
              {"protocol", "/protocol"},
              {"status", "/status"},
              {"error", "/error"},
              {"network", "/network/kind"},
              {"rounds", "/rounds"},
              {"logicalRounds", "/logical_rounds"},
              {"messages", "/messages"},
              {"bits", "/bits"},
              {"longest", "/max_message_bits"},
              {"budget", "/bandwidth/bits"},
              {"policy", "/bandwidth/policy"},
              {"lost", "/lost"},
              {"crashed", "/crashed"},
              {"awake_rounds", "/awake_rounds"},
              {"max_link_bits", "/max_link_bits"},
              {"cut_bits", "/cut_bits"},
              {"unchecked", "/result/unchecked"},
              {"bound", "/result/round_bound"}};
  Json findings = Json::array();
  for (const ResultField& field : found.results.all()) {
    fields["result." + field.key] = (Json::json_pointer("/result") / field.key).to_string();
    findings.push_back({{"key", field.key},
                        {"heading", field.heading},
                        {"limit", field.limit},
                        {"isPlotted", field.use == ResultField::Use::plot}});
  }
  std::vector<Json::json_pointer> pointers;
  Json names = Json::array();
  for (const auto& [name, pointer] : fields.items()) {
    names.push_back(name);
    pointers.emplace_back(pointer.get<std::string>());
  }
  for (const std::string& key : found.swept) pointers.push_back(Json::json_pointer("/point") / key);
  std::string head = to_script({{"title", found.title},
                                {"version", found.version},
                                {"keys", found.swept},
                                {"fields", names},
                                {"results", findings}});
  head.pop_back();
  out << head << R"(,"rows":[)";
  const char* separator = "\n";
  for_each_record(results, [&](const Json& record, u64 /*offset*/, u64 /*length*/) {
    Json row = Json::array();
    for (const auto& pointer : pointers) row.push_back(record.contains(pointer) ? record[pointer] : Json());
    out << std::exchange(separator, ",\n") << to_script(row);
  });
  out << "]}";
}

}  // namespace

void write_report(const std::string& results, const std::string& folder) {
  const Survey found = survey(results);
  AtomicFile csv(std::filesystem::path(folder) / "results.csv");
  write_csv(csv.out(), results, found.columns);
  csv.commit();
  AtomicFile page(std::filesystem::path(folder) / "report.html");
  fill_page(page.out(), report_page(), [&] { write_page_data(page.out(), results, found); });
  page.commit();
}

}  // namespace congest::cli
