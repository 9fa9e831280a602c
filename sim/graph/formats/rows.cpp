#include "sim/graph/formats/rows.hpp"

#include <algorithm>
#include <array>

#include "sim/support/decimal.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

bool starts_comment(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

/// The separator of one line, or 0 if it has a single field. Of several, the one listed first wins, since
/// a comma may be a decimal one and a blank part of a name.
char separator_of(std::string_view line) {
  constexpr std::string_view candidates = ";\t,| ";
  std::size_t best = candidates.size();
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') quoted = !quoted;
    if (quoted) continue;
    if (line[at] == ' ' || line[at] == '\t') {
      const std::size_t after = line.find_first_not_of(" \t", at);
      if (line[after] == '#' || line[after] == '%') break;
      // Blanks around another separator are padding.
      if (line[after] == ',' || line[at - 1] == ',') continue;
    }
    best = std::min(best, candidates.find(line[at]));
  }
  return best < candidates.size() ? candidates[best] : '\0';
}

}  // namespace

bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

void read_decimal_commas(std::vector<std::string>& cells) {
  // Empty unless it is a number whose points, if any, part thousands.
  const auto with_point = [](const std::string& cell) -> std::string {
    const std::size_t comma = std::min(cell.find(','), cell.size());
    std::string number;
    for (std::size_t at = 0; at < cell.size(); ++at) {
      if (cell[at] == '.' && (at >= comma || (comma - at) % 4 != 0)) return "";
      if (cell[at] != '.') number += cell[at] == ',' ? '.' : cell[at];
    }
    return Decimal::parse(number) ? number : "";
  };
  const auto has_comma = [&](const std::string& cell) {
    return cell.find(',') != std::string::npos && !with_point(cell).empty();
  };
  if (std::ranges::none_of(cells, has_comma)) return;
  for (std::string& cell : cells)
    if (std::string number = with_point(cell); !number.empty()) cell = std::move(number);
}

// The first rows vote, later ones winning a tie, so that a title does not decide.
Rows::Rows(const Source& source) : source_(source) {
  std::array<int, 128> votes{};

  std::string_view rest = source.text;
  for (int seen = 0; seen < 200 && !rest.empty();) {
    const std::size_t length = std::min(rest.find('\n'), rest.size());
    const std::string_view line = trim(rest.substr(0, length));
    rest.remove_prefix(std::min(length + 1, rest.size()));
    if (line.empty() || starts_comment(line)) continue;
    ++seen;
    const char vote = separator_of(line);

    if (vote != '\0' && ++votes.at(static_cast<u8>(vote)) >= votes.at(static_cast<u8>(separator_)))
      separator_ = vote;
  }
}

bool Rows::next() {
  fields_.clear();
  while (fields_.empty() && next_start_ < source_.text.size()) {
    row_start_ = next_start_;
    const std::size_t end = std::min(source_.text.find('\n', row_start_), source_.text.size());
    next_start_ = end + 1;
    const std::string_view line = source_.text.substr(row_start_, end - row_start_);
    if (!starts_comment(trim(line))) cut(line);
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  }
  return !fields_.empty();
}

void Rows::cut(std::string_view line) {
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
  const bool by_blanks = separator_ == ' ' || separator_ == '\t';
  // Hand-edited lines in a file with tabs often have blanks instead.
  const bool blanks_part = separator_ == ' ' || (separator_ == '\t' && separator_of(trim(line)) != '\t');
  const auto parts = [&](char letter) { return letter == separator_ || (blanks_part && is_blank(letter)); };
  const auto skip_blanks = [&] {
    while (!line.empty() && is_blank(line[0])) line.remove_prefix(1);
  };
  for (skip_blanks(); !line.empty(); skip_blanks()) {
    if (line[0] == '"') {
      fields_.push_back(take_quoted(line));
    } else {
      std::size_t length = 0;
      for (; length < line.size() && !parts(line[length]); ++length)
        if (length > 0 && is_blank(line[length - 1]) && (line[length] == '#' || line[length] == '%')) break;
      fields_.push_back(trim(line.substr(0, length)));
      line.remove_prefix(length);
    }
    skip_blanks();
    if (line.starts_with('#') || line.starts_with('%')) return;
    if (by_blanks || line.empty()) continue;
    if (line[0] != separator_)
      source_.fail(row_start_, cat("expected '", separator_, "' after the closing quote"));
    line.remove_prefix(1);
  }
}

std::string_view Rows::take_quoted(std::string_view& line) {
  std::size_t close = line.find('"', 1);
  while (close != std::string_view::npos && line.substr(close).starts_with("\"\""))
    close = line.find('"', close + 2);
  if (close == std::string_view::npos) source_.fail(row_start_, "a quote is not closed on its line");
  const std::string_view inside = line.substr(1, close - 1);
  line.remove_prefix(close + 1);
  if (inside.find('"') == std::string_view::npos) return trim(inside);
  std::string& field = unescaped_.emplace_back();
  for (std::size_t at = 0; at < inside.size(); at += inside[at] == '"' ? 2U : 1U) field += inside[at];
  return field;
}

}  // namespace congest::formats
