#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "sim/present/tables/table.hpp"

namespace congest::present {

/// A row for each protocol at each point of a sweep, with the means over its valid repetitions. Plain text
/// has a table for each point, and the other styles a column for each swept key. With a baseline, the others'
/// rounds are compared with its own in pairs.
void print_comparison(std::ostream& out, const std::vector<std::string>& record_texts, TableStyle style,
                      const std::string& baseline = "");

}  // namespace congest::present
