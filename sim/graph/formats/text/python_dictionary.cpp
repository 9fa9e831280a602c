#include "sim/graph/formats/text/python_dictionary.hpp"

#include "sim/support/text.hpp"

namespace congest::formats {

void for_each_entry(std::string_view dictionary, const EntryVisitor& visit) {
  int depth = 0;
  std::string_view key;
  for (std::size_t at = 0, start = 1; at < dictionary.size(); ++at) {
    const char letter = dictionary[at];
    if (depth == 1 && (letter == ':' || letter == ',' || letter == '}')) {
      std::string_view piece = trim(dictionary.substr(start, at - start));
      start = at + 1;
      if (piece.starts_with("np.") && piece.ends_with(')'))
        piece = piece.substr(0, piece.size() - 1).substr(piece.find('(') + 1);
      if (piece.size() >= 2 && piece[0] == '\'') piece = piece.substr(1, piece.size() - 2);
      if (letter != ':' && !key.empty()) visit(key, piece);
      key = letter == ':' ? piece : "";
    }
    depth += letter == '{' || letter == '[' || letter == '('   ? 1
             : letter == '}' || letter == ']' || letter == ')' ? -1
                                                               : 0;
    if (letter != '\'' && letter != '"') continue;
    for (++at; at < dictionary.size() && dictionary[at] != letter;) at += dictionary[at] == '\\' ? 2U : 1U;
  }
}

}  // namespace congest::formats
