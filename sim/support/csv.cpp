#include "sim/support/csv.hpp"

#include "sim/support/text.hpp"

namespace congest {

std::string csv_text(std::string text) {
  // A spreadsheet would run such a cell as a formula.
  if (const std::string_view start = trim(text);
      !text.empty() && (start.find_first_of("=+-@") == 0 || text[0] == '\t' || text[0] == '\r'))
    text = cat('\'', text);
  // Our own reader of tables also knows bars and comments.
  if (text.find_first_of(",;\"\n\r\t|#%") == std::string::npos && !text.starts_with("//")) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace congest
