// The pages of tools/web, with their styles and scripts inlined at build time.
#pragma once

#include <functional>
#include <ostream>
#include <string_view>

namespace congest::present {

std::string_view viewer_page();
std::string_view report_page();

/// Writes the page, with what `write_data` writes in the place of its data.
inline void fill_page(std::ostream& out, std::string_view page, const std::function<void()>& write_data) {
  constexpr std::string_view mark = "{{data}}";
  const std::size_t at = page.find(mark);
  out << page.substr(0, at);
  write_data();
  out << page.substr(at + mark.size());
}

}  // namespace congest::present
