#include "tools/cli/table.hpp"

#include <algorithm>
#include <ostream>

namespace congest::cli {
namespace {

std::size_t letters(const std::string& text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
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

}  // namespace congest::cli
