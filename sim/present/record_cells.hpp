// Records as rows of results.csv.
#pragma once

#include <functional>
#include <vector>

#include "sim/support/json.hpp"

namespace congest::present {

/// A record's values by dotted name. The scenario stays in results.jsonl.
void for_each_cell(const Json& record, const std::function<void(const std::string&, const Json&)>& visit);
/// Adds the names that are not there yet.
void add_columns_of(const Json& record, std::vector<std::string>& columns);

}  // namespace congest::present
