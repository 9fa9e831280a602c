#include "sim/report/tables.hpp"

#include <cmath>
#include <sstream>

#include "sim/present/fitted.hpp"
#include "sim/present/paired.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

std::string runs_behind(const Contents& contents) {
  std::vector<const Cell*> cells;
  cells.reserve(contents.cells.size());
  for (const Cell& cell : contents.cells) cells.push_back(&cell);
  return runs_text(cells);
}

/// What a column has, unless that is a mean.
std::string meaning_of(const TableColumn& column) {
  if (column.field == valid_share) return column.part.empty() ? "" : "an end of its 95% interval (Wilson's)";
  return column.part == "sd"      ? "the standard deviation"
         : column.part == "ci"    ? "half the width of the 95% interval of the mean"
         : column.part == "least" ? "the least value"
         : column.part == "most"  ? "the largest value"
                                  : "";
}

Sheet long_sheet(const Contents& contents) {
  Sheet sheet{.caption = cat("Means over ", runs_behind(contents), '.')};
  std::vector<std::string> meanings;
  for (const TableColumn& column : contents.columns) {
    if (column.tells_rows_apart && sheet.leading == sheet.headings.size()) ++sheet.leading;
    sheet.headings.push_back(column.heading);
    if (!meaning_of(column).empty())
      meanings.push_back(cat("“", printable(column.heading), "” is ", meaning_of(column)));
  }
  if (!meanings.empty()) sheet.caption += cat(' ', join(meanings, "; "), '.');
  for (const Cell& cell : contents.cells) {
    sheet.rows.emplace_back();
    for (const TableColumn& column : contents.columns)
      sheet.rows.back().emplace_back(column.value(cell), column.digits);
  }
  return sheet;
}

/// The smallest gets three digits, or two if the largest would then have more than five. Zeros that all end
/// in are left off.
int decimals_for(const std::vector<double>& values, const std::vector<double>& spreads) {
  std::vector<int> exponents;
  for (const double value : values)
    if (value != 0) exponents.push_back(static_cast<int>(std::floor(std::log10(std::abs(value)))));
  if (exponents.empty()) return 0;
  const auto [least, most] = std::ranges::minmax(exponents);
  int decimals = std::clamp((most - least > 2 ? 1 : 2) - least, 0, 12);
  const auto ends_in_zero = [&](double value) { return fixed_text(value, decimals).ends_with('0'); };
  while (decimals > 0 && std::ranges::all_of(values, ends_in_zero) &&
         std::ranges::all_of(spreads, ends_in_zero))
    --decimals;
  return decimals;
}

/// One column of the long table, laid out with a column for each protocol.
class WideSheet {
 public:
  WideSheet(const Contents& contents, const TableColumn& column)
      : contents_(contents),
        column_(column),
        is_mean_(!column.field.empty() && column.field != valid_share && column.part.empty()),
        shows_band_(is_mean_ && contents.band != ReportSpec::Band::range) {}

  Sheet make() {
    const Survey& survey = contents_.survey;
    Sheet sheet{.leading = survey.swept.size()};
    std::ranges::transform(survey.swept, std::back_inserter(sheet.headings), contents_.naming());
    sheet.headings.resize(sheet.leading + survey.protocols.size());
    std::vector<std::vector<double>> numbers(survey.protocols.size());
    std::vector<std::vector<double>> reaches(numbers.size());
    for (const Cell& cell : contents_.cells) {
      if (const Json value = value_at(cell); value.is_number()) numbers[cell.protocol].push_back(value);
      reaches[cell.protocol].push_back(reach_at(cell).value_or(0));
      if (cell.valid != 0 || sheet.headings[sheet.leading + cell.protocol].empty())
        sheet.headings[sheet.leading + cell.protocol] = contents_.series_label(cell);
    }
    std::vector<int> decimals(numbers.size());
    std::ranges::transform(numbers, reaches, decimals.begin(), decimals_for);
    std::map<std::string, std::size_t> places;
    for (const Cell& cell : contents_.cells) {
      const auto [place, is_new] = places.try_emplace(to_line(cell.point), sheet.rows.size());
      if (is_new) {
        sheet.rows.emplace_back();
        for (const Json& value : cell.point) sheet.rows.back().emplace_back(value, 15);
        sheet.rows.back().resize(sheet.headings.size(), {{}, "–"});
      }
      if (!value_at(cell).is_null())
        sheet.rows[place->second][sheet.leading + cell.protocol] = entry_at(cell, decimals[cell.protocol]);
    }
    sheet.caption = caption();
    return sheet;
  }

 private:
  Json value_at(const Cell& cell) const {
    const Spread& spread = cell.spread(column_.field);
    const std::optional<Interval> range = is_mean_ && spread.texts().empty() ? spread.range() : std::nullopt;
    return range ? Json(range->estimate) : column_.value(cell);
  }

  std::optional<double> reach_at(const Cell& cell) const {
    if (!shows_band_) return {};
    const Spread& spread = cell.spread(column_.field);
    return contents_.band == ReportSpec::Band::sd ? spread.deviation() : spread.margin();
  }

  Sheet::Entry entry_at(const Cell& cell, int decimals) {
    const Json value = value_at(cell);
    if (!value.is_number()) return Sheet::Entry(value);
    const Spread& spread = cell.spread(column_.field);
    std::string text = fixed_text(value, decimals);
    if (const std::optional<double> reach = reach_at(cell)) text += " ± " + fixed_text(*reach, decimals);
    const bool is_partial = is_mean_ && spread.numbers() < cell.valid + cell.failed;
    has_partial_ |= is_partial;
    return {value, is_partial ? "† " + text : text};
  }

  std::string caption() const {
    std::string heading = printable(column_.heading);
    if (heading.find_first_not_of("abcdefghijklmnopqrstuvwxyz") > 1 && !heading.empty())
      heading[0] = static_cast<char>(std::toupper(heading[0]));
    if (column_.field == valid_share) {
      const auto [least, most] =
          std::ranges::minmax(contents_.cells, {}, [](const Cell& cell) { return cell.valid + cell.failed; });
      const u64 fewest = least.valid + least.failed;
      return cat(heading, ": ", column_.part.empty() ? "" : meaning_of(column_) + ", ", "over ",
                 fewest < most.valid + most.failed ? "at least " : "", counted(fewest, "run"), '.');
    }
    if (column_.field.empty()) return heading + '.';
    const char* const mean = !shows_band_                             ? "the mean"
                             : contents_.band == ReportSpec::Band::sd ? "mean ± standard deviation"
                                                                      : "the mean with its 95% interval";
    return cat(heading, ": ", is_mean_ ? mean : meaning_of(column_), ", over ", runs_behind(contents_), '.',
               has_partial_ ? " † Runs that failed or lack the field are left out." : "");
  }

  const Contents& contents_;
  const TableColumn& column_;
  bool is_mean_;
  bool shows_band_;
  bool has_partial_ = false;
};

/// The ends of the exponent's interval stand next to it, so they can do with short headings.
Sheet for_print(Sheet sheet) {
  for (std::string& heading : sheet.headings)
    if (heading.starts_with("exponent_")) heading.erase(0, heading.find('_') + 1);
  return sheet;
}

}  // namespace

std::string ReportTable::markdown() const {
  std::ostringstream text;
  for (const Sheet& sheet : sheets)
    sheet.print(text << (&sheet == sheets.data() ? "" : "\n"), TableStyle::markdown);
  return text.str();
}

std::string ReportTable::latex(bool is_fitted) const {
  std::ostringstream text;
  for (const Sheet& sheet : sheets)
    is_fitted ? for_print(sheet).print_fitted(text) : sheet.print(text, TableStyle::latex);
  return text.str();
}

std::vector<ReportTable> tables_of(const Contents& contents) {
  std::vector<ReportTable> tables;
  if (contents.paired)
    tables.push_back({"paired",
                      "Paired with " + contents.words_for(contents.baseline),
                      {PairedComparison(*contents.paired, contents.baseline).sheet(contents.naming())},
                      true});
  if (contents.fitted)
    tables.push_back({"growth", "Growth", {growth_sheet(*contents.fitted, contents.naming())}, true});
  if (contents.is_wide) {
    tables.push_back({"table", "By protocol", {}});
    for (const TableColumn& column : contents.wide_columns)
      tables.back().sheets.push_back(WideSheet(contents, column).make());
  }
  tables.push_back({contents.is_wide ? "all-points" : "table", "All points", {long_sheet(contents)}});
  return tables;
}

}  // namespace congest::present
