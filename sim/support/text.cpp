#include "sim/support/text.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>
#include <numeric>

namespace congest {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string short_number(double value, int digits) {
  std::array<char, 48> text{};
  const auto end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits);
  return {text.begin(), end.ptr};
}

std::string exact_number(double value) {
  std::array<char, 32> text{};
  return {text.begin(), std::to_chars(text.begin(), text.end(), value).ptr};
}

std::string grouped(u64 value) {
  std::string text = std::to_string(value);
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, 1, ',');
  return text;
}

std::string counted(u64 count, std::string_view noun, std::string_view plural) {
  if (count == 1) return cat("1 ", noun);
  return plural.empty() ? cat(grouped(count), ' ', noun, 's') : cat(grouped(count), ' ', plural);
}

std::string hex(u64 value) {
  std::string text(16, '0');
  for (auto digit = text.rbegin(); value != 0; value >>= 4) *digit++ = "0123456789abcdef"[value & 15];
  return text;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string out;
  for (std::size_t i = 0; i < parts.size(); ++i) out.append(i == 0 ? "" : separator).append(parts[i]);
  return out;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == separator) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  return parts;
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (std::size_t start = line.find_first_not_of(" \t"); start != std::string_view::npos;) {
    const std::size_t end = line.find_first_of(" \t", start);
    words.push_back(line.substr(start, end - start));
    start = line.find_first_not_of(" \t", end);
  }
  return words;
}

std::string_view trim(std::string_view text) {
  const auto is_space = [](char letter) {
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n';
  };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string out(text);
  for (char& letter : out)
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  return out;
}

std::string printable(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    const auto code = static_cast<u8>(letter);
    out += code < 32 || code == 127 ? cat("\\x", hex(code).substr(14)) : cat(letter);
  }
  return out;
}

std::string quote(std::string_view text) {
  const std::string_view shown = text.substr(0, utf8_prefix(text.substr(0, 60)));
  return cat('\'', printable(shown), shown.size() < text.size() ? "...'" : "'");
}

std::string utf8_of(u32 code) {
  if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return "";
  if (code < 0x80) return {static_cast<char>(code)};
  const u32 further = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string bytes{static_cast<char>(0xFF80U >> further | code >> 6 * further)};
  for (u32 left = further; left > 0; --left)
    bytes += static_cast<char>(0x80 | (code >> 6 * (left - 1) & 0x3F));
  return bytes;
}

std::size_t utf8_prefix(std::string_view text) {
  namespace utf = boost::locale::utf;
  const char* end = text.data() + text.size();
  for (const char* at = text.data(); at != end;) {
    const char* start = at;
    const auto code = utf::utf_traits<char>::decode(at, end);
    if (code == utf::illegal || code == utf::incomplete) return static_cast<std::size_t>(start - text.data());
  }
  return text.size();
}

std::string unknown(std::string_view what, std::string_view name, const std::vector<std::string>& known) {
  const std::string typed = lowercase(name.substr(0, 60));
  const auto distance = [&](const std::string& other) { return edit_distance(typed, lowercase(other)); };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  const std::string opening = cat("unknown ", what, ' ', quote(name));
  if (nearest == known.end()) return opening + "; there are none";
  if (distance(*nearest) <= std::max<std::size_t>(2, typed.size() / 3))
    return cat(opening, "; did you mean '", *nearest, "'?");
  return cat(opening, "; known: ", join(known));
}

}  // namespace congest
