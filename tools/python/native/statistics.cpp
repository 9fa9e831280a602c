// Paired comparisons and fits of the rows of a data frame.
#include "sim/present/fitted.hpp"
#include "sim/present/paired.hpp"
#include "tools/python/native/interpreter.hpp"

namespace congest::python {
namespace {

using Names = std::vector<std::string>;

/// Each row is a JSON array with a value for each column.
void add_rows(present::Observations& runs, const Names& columns, const Names& rows) {
  for (const std::string& row : rows) {
    const Json values = parse_json(row);
    Json record = Json::object();
    for (std::size_t column = 0; column < columns.size(); ++column)
      if (!values.at(column).is_null()) record[columns[column]] = values[column];
    runs.add(record);
  }
  runs.require_numbers();
}

std::string as_json(const present::Sheet& sheet) {
  Json rows = Json::array();
  for (const std::vector<present::Sheet::Entry>& row : sheet.rows) {
    rows.push_back(Json::array());
    for (const present::Sheet::Entry& entry : row) rows.back().push_back(entry.value);
  }
  return to_line({{"columns", sheet.headings}, {"rows", rows}, {"caption", sheet.caption}});
}

std::string short_name(const std::string& name) {
  return name.substr(name.starts_with("result.") ? name.find('.') + 1 : 0);
}

std::string paired(const Names& columns, const Names& rows, const std::string& field,
                   const std::string& baseline) {
  present::Observations runs(columns, field);
  add_rows(runs, columns, rows);
  const auto name = [&](const std::string& own) { return own == runs.field ? field : own; };
  return as_json(present::PairedComparison(runs, baseline).sheet(name));
}

std::string fit(const Names& columns, const Names& rows, const std::string& field,
                const std::string& against) {
  present::Observations runs(columns, field, present::Abscissa::named(against, columns));
  add_rows(runs, columns, rows);
  return as_json(present::growth_sheet(runs, short_name));
}

}  // namespace

void bind_statistics(nb::module_& module) {
  module.def("paired", paired, WithoutGil());
  module.def("fit", fit, WithoutGil());
}

}  // namespace congest::python
