#include "sim/present/tables/sheet.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "sim/support/csv.hpp"
#include "sim/support/text.hpp"

namespace congest::present {

std::string fixed_text(double value, int decimals) {
  std::array<char, 340> digits{};
  std::string text(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                                std::abs(decimals == 0 ? std::round(value) : value),
                                                std::chars_format::fixed, decimals)
                                      .ptr);
  const bool is_zero = text.find_first_not_of("0.") == std::string::npos;
  for (std::size_t at = std::min(text.find('.'), text.size()); at > 3; at -= 3) text.insert(at - 3, ",");
  return (value < 0 && !is_zero ? "-" : "") + text;
}

std::string cell_text(const Json& value, int digits) {
  if (value.is_array()) {
    std::vector<std::string> items;
    for (const Json& item : value) items.push_back(printable(plain_text(item)));
    return join(items);
  }
  if (!value.is_number()) return value.is_null() ? "" : printable(plain_text(value));
  if (value.is_number_unsigned()) return grouped(value.get<u64>());
  const double number = value.get<double>();
  const double size = std::abs(number);
  if (size >= 1e18 || (size != std::floor(size) && size < 1000)) return short_number(number, digits);
  std::string text =
      fixed_text(number, std::max(0, digits - 1 - static_cast<int>(std::log10(std::max(size, 1.0)))));
  if (text.find('.') != std::string::npos) text.resize(text.find_last_not_of('0') + 1);
  return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

bool Sheet::has_numbers(std::size_t column) const {
  return std::ranges::all_of(rows, [&](const std::vector<Entry>& row) {
    return row[column].value.is_number() || row[column].value.is_null();
  });
}

Table Sheet::table(TableStyle style) const {
  const auto words = [&](const std::string& text) {
    return style == TableStyle::csv ? csv_text(text) : text;
  };
  std::string alignment;
  std::vector<std::string> texts;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    alignment += has_numbers(column) ? 'r' : 'l';
    texts.push_back(words(printable(headings[column])));
  }
  Table made(alignment);
  made.add(texts);
  for (const std::vector<Entry>& row : rows) {
    std::ranges::transform(row, texts.begin(), [&](const Entry& entry) {
      return style == TableStyle::csv && entry.value.is_number() ? to_line(entry.value) : words(entry.text);
    });
    made.add(texts);
  }
  made.caption = caption;
  return made;
}

void Sheet::print(std::ostream& out, TableStyle style) const { table(style).print(out, style, false); }

void Sheet::print_fitted(std::ostream& out) const { table(TableStyle::latex).print_fitted(out, leading); }

}  // namespace congest::present
