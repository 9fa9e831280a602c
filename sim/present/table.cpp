#include "sim/present/table.hpp"

#include <algorithm>
#include <ostream>
#include <span>

#include "sim/support/text.hpp"

namespace congest::present {
namespace {

std::size_t letters(const std::string& text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

using Replacement = std::pair<std::string_view, std::string_view>;

/// Puts a backslash before each of the `special` letters.
std::string with_escapes(std::string_view text, std::string_view special,
                         std::span<const Replacement> replacements = {}) {
  std::string out;
  while (!text.empty()) {
    const auto found = std::ranges::find_if(
        replacements, [&](const Replacement& pair) { return text.starts_with(pair.first); });
    const bool is_replaced = found != replacements.end();
    if (!is_replaced && special.find(text[0]) != std::string_view::npos) out += '\\';
    out += is_replaced ? found->second : text.substr(0, 1);
    text.remove_prefix(is_replaced ? found->first.size() : 1);
  }
  return out;
}

std::string markdown_row(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = with_escapes(cell, "\\|*_`<>[]&~$");
  return cat("| ", join(cells, " | "), " |\n");
}

std::string latex_row(std::vector<std::string> cells) {
  // A row that begins with [ or * would be taken for an option of the line break before it.
  static const std::vector<Replacement> replacements{{"\\", "\\textbackslash{}"},
                                                     {"~", "\\textasciitilde{}"},
                                                     {"^", "\\textasciicircum{}"},
                                                     {"<", "\\textless{}"},
                                                     {">", "\\textgreater{}"},
                                                     {"|", "\\textbar{}"},
                                                     {"[", "{[}"},
                                                     {"*", "{*}"},
                                                     {"--", "-{}-"},
                                                     {"±", "$\\pm$"},
                                                     {"∞", "$\\infty$"},
                                                     {"Δ", "$\\Delta$"},
                                                     {"ε", "$\\varepsilon$"},
                                                     {"α", "$\\alpha$"},
                                                     {"×", "$\\times$"},
                                                     {"…", "\\dots{}"},
                                                     {"→", "$\\to$"},
                                                     {"≤", "$\\le$"},
                                                     {"≥", "$\\ge$"}};
  for (std::string& cell : cells) cell = with_escapes(cell, "&%$#_{}", replacements);
  return join(cells, " & ") + " \\\\\n";
}

}  // namespace

void Table::print(std::ostream& out, const char* indent) const {
  std::vector<std::size_t> widths(alignment_.size());
  for (const Row& row : rows_)
    for (std::size_t column = 0; column < row.cells.size(); ++column)
      widths[column] = std::max(widths[column], letters(row.cells[column]));
  for (const Row& row : rows_) {
    std::string line = indent;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      const std::string padding(widths[column] - letters(row.cells[column]), ' ');
      line += (alignment_[column] == 'r' ? padding + row.cells[column] : row.cells[column] + padding) + "  ";
    }
    line += row.remark;
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}

void Table::print(std::ostream& out, TableStyle style) const {
  if (style == TableStyle::text) return print(out);
  const bool has_notes = style == TableStyle::csv ||
                         std::ranges::any_of(rows_, [](const Row& row) { return !row.remark.empty(); });
  const std::string alignment = has_notes ? alignment_ + 'l' : alignment_;
  const bool has_long_note =
      std::ranges::any_of(rows_, [](const Row& row) { return row.remark.size() > 30; });
  if (style == TableStyle::latex)
    out << "\\begin{tabular}{" << (has_long_note ? alignment_ + "p{12em}" : alignment) << "}\n\\hline\n";
  for (const Row& row : rows_) {
    const bool is_heading = &row == rows_.data();
    std::vector<std::string> cells = row.cells;
    cells.resize(alignment_.size());
    if (has_notes) cells.push_back(is_heading ? "note" : row.remark);
    if (style == TableStyle::csv) out << join(cells, ",") << '\n';
    if (style == TableStyle::latex) out << latex_row(cells) << (is_heading ? "\\hline\n" : "");
    if (style == TableStyle::markdown) out << markdown_row(cells);
    if (style == TableStyle::markdown && is_heading) {
      for (const char side : alignment) out << (side == 'r' ? "| ---: " : "| --- ");
      out << "|\n";
    }
  }
  if (style == TableStyle::latex) out << "\\hline\n\\end{tabular}\n";
}

}  // namespace congest::present
