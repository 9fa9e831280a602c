#include "sim/present/record_cells.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/support/text.hpp"

namespace congest::present {

void for_each_cell(const Json& record, const std::function<void(const std::string&, const Json&)>& visit) {
  for (const auto& [key, value] : record.items()) {
    if (key == "scenario" || key == "facts" || key == "title") continue;
    if (key == "phases" && value.is_array()) {
      for (const Json& phase : value)
        for (const char* count : {"rounds", "messages", "bits"})
          if (phase.contains("name") && phase.contains(count))
            visit(cat("phases.", plain_text(phase["name"]), '.', count), phase[count]);
      continue;
    }
    if (!value.is_object()) {
      visit(key, value);
      continue;
    }
    for (const auto& [inner, cell] : value.items()) visit(cat(key, '.', inner), cell);
  }
}

void add_columns_of(const Json& record, std::vector<std::string>& columns) {
  // A new column goes after the one before it in its record, which keeps a group together.
  auto place = columns.begin();
  for_each_cell(record, [&](const std::string& name, const Json& /*value*/) {
    auto known = place != columns.end() && *place == name ? place : std::ranges::find(columns, name);
    if (known == columns.end()) known = columns.insert(place, name);
    place = known + 1;
  });
}

}  // namespace congest::present
