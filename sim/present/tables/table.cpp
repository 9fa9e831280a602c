#include "sim/present/tables/table.hpp"

#include <algorithm>
#include <ostream>

#include "sim/present/tables/latex.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

std::size_t letters(const std::string& text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

std::string markdown_text(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    if (std::string_view("\\|*_`<>[]&~$").find(letter) != std::string_view::npos) out += '\\';
    out += letter;
  }
  return out;
}

std::string markdown_row(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = markdown_text(cell);
  return cat("| ", join(cells, " | "), " |\n");
}

std::string latex_row(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = latex_text(cell);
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
  if (!caption.empty()) out << '\n' << caption << '\n';
}

void Table::print(std::ostream& out, TableStyle style, bool may_have_notes) const {
  if (style == TableStyle::text) return print(out);
  const bool has_notes = (style == TableStyle::csv && may_have_notes) ||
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
  if (style == TableStyle::latex) write_latex_caption(out << "\\hline\n\\end{tabular}\n", caption);
  if (style == TableStyle::markdown && !caption.empty()) out << '\n' << markdown_text(caption) << '\n';
}

void Table::print_fitted(std::ostream& out, std::size_t leading) const {
  std::vector<std::vector<std::string>> cells;
  cells.reserve(rows_.size());
  for (const Row& row : rows_) cells.push_back(row.cells);
  write_fitted_latex(out, cells, alignment_, leading);
  write_latex_caption(out, caption);
}

}  // namespace congest::present
