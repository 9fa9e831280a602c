#include "sim/report/report.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/present/record_cells.hpp"
#include "sim/report/figures.hpp"
#include "sim/report/page.hpp"
#include "sim/support/csv.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

std::string csv_cell(const std::string& column, const Json& value) {
  // A hash such as 12e45 would be read as a number.
  if (column == "fingerprint" || column == "run" || (column == "program" && value != "built-in"))
    return csv_text("x" + plain_text(value));
  if (value.is_null()) return "";
  if (value.is_boolean()) return value.get<bool>() ? "TRUE" : "FALSE";
  return value.is_number() ? to_line(value) : csv_text(plain_text(value));
}

void gather_and_write_csv(Contents& contents, std::ostream& out) {
  std::map<std::string, std::size_t> index;
  std::vector<std::string> cells;
  for (const std::string& column : contents.survey.fields) {
    index[column] = cells.size();
    cells.push_back(csv_text(column));
  }
  out << join(cells, ",") << '\n';
  contents.gather([&](const Json& record) {
    std::ranges::fill(cells, "");
    for_each_cell(record, [&](const std::string& name, const Json& value) {
      cells[index.at(name)] = csv_cell(name, value);
    });
    out << join(cells, ",") << '\n';
  });
}

void require_csv_and_page_replaceable(const std::filesystem::path& folder) {
  constexpr std::string_view advice = "choose another folder with --out";
  require_replaceable(
      folder / "results.csv",
      [](std::string_view text) { return text.starts_with("schema,version,commit,"); }, advice);
  require_replaceable(folder / "report.html", is_report_page, advice);
}

WrittenReport write_files(Contents& contents, const ReportOrder& order) {
  const std::filesystem::path folder = order.folder;
  require_csv_and_page_replaceable(folder);
  if (!folder.empty()) make_folder(folder);
  AtomicFile csv(folder / "results.csv");
  gather_and_write_csv(contents, csv.out());
  const std::vector<ReportTable> tables = tables_of(contents);
  WrittenReport written{
      order.figures.empty() ? 0 : write_figures(contents, tables, order.figures, order.millimetres)};
  for (const ReportTable& table : tables)
    if (table.is_finding) written.findings.push_back(table.sheets[0]);
  csv.commit();
  AtomicFile page(folder / "report.html");
  write_report_page(page.out(), contents, tables);
  page.commit();
  return written;
}

}  // namespace

WrittenReport write_report(const ReportOrder& order) {
  Contents contents(Survey(order.results), order.spec);
  if (!contents.complaints.empty()) throw InputError(contents.complaints[0]);
  return write_files(contents, order);
}

u64 publish_sweep(const std::string& results, const std::string& folder, const ReportSpec& spec) {
  Contents contents(Survey(results), spec);
  for (const std::string& complaint : contents.complaints)
    log::warning(complaint + " (left out of the report)");
  write_files(contents, {results, folder});
  const std::filesystem::path stored = std::filesystem::path(folder) / report_spec_file;
  if (!spec.empty() || std::filesystem::exists(stored)) {
    AtomicFile file(stored);
    file.out() << spec.text();
    file.commit();
  }
  return contents.survey.failed_under_faults;
}

}  // namespace congest::present
