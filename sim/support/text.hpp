#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

/// At most `digits` significant digits, without trailing zeros.
std::string short_number(double value, int digits = 6);
/// The fewest digits that read back as the same double.
std::string exact_number(double value);
/// 1234567 as "1,234,567".
std::string grouped(u64 value);
/// "1 bit", "2 bits".
std::string counted(u64 count, std::string_view noun, std::string_view plural = {});
std::string hex(u64 value);

namespace detail {
inline void append(std::string& out, std::string_view text) { out += text; }
inline void append(std::string& out, char letter) { out += letter; }
inline void append(std::string& out, double value) { out += short_number(value); }
void append(std::string& out, std::integral auto value) { out += std::to_string(value); }
}  // namespace detail

template <class... Parts>
std::string cat(const Parts&... parts) {
  std::string out;
  (detail::append(out, parts), ...);
  return out;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");
std::vector<std::string> split(std::string_view text, char separator);
/// Parted by blanks and tabs.
std::vector<std::string_view> words_of(std::string_view line);
std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
/// Control characters as \xNN, so that a user's text cannot steer the terminal.
std::string printable(std::string_view text);
/// A user's text for a message: printable, in quotes, and cut if long.
std::string quote(std::string_view text);
/// Empty for 0, and for what is no code point.
std::string utf8_of(u32 code);
/// The length of the longest prefix that is well-formed UTF-8.
std::size_t utf8_prefix(std::string_view text);

/// "unknown key 'sed'; did you mean 'seed'?", or with the whole list when nothing is near.
std::string unknown(std::string_view what, std::string_view name, const std::vector<std::string>& known);

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace congest
