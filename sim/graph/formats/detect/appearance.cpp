// What a text looks like, whatever its format.
#include <algorithm>

#include "sim/graph/formats/detect/contest.hpp"
#include "sim/graph/formats/text/rows.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {

std::vector<u64> header_numbers(const Source& source) {
  Scanner in(source);
  std::vector<u64> numbers;
  try {
    if (in.seek_token())
      while (!in.line_done() && numbers.size() < 5) numbers.push_back(in.integer(""));
  } catch (const ReadError&) {
    return {};
  }
  return numbers;
}

std::string appearance(const Source& source) {
  Rows rows(source);
  std::size_t least = std::string::npos;
  std::size_t most = 0;
  bool all_numbers = true;
  for (const Row& row : rows.peek(1000)) {
    least = std::min(least, row.fields.size());
    most = std::max(most, row.fields.size());
    all_numbers = all_numbers && std::ranges::all_of(row.fields, [](std::string_view field) {
                    return parse_real(field).has_value();
                  });
  }
  if (most == 0) return "text without rows of data";
  const std::string separator = rows.separator() == ' '    ? "blanks"
                                : rows.separator() == '\t' ? "tabs"
                                                           : cat('\'', rows.separator(), '\'');
  return cat("lines of ", least == most ? "" : cat(least, " to "),
             counted(most, all_numbers ? "number" : "word"), most == 1 ? "" : ", parted by " + separator);
}

}  // namespace congest::formats
