// The parts of a record in words.
#pragma once

#include <string>
#include <vector>

#include "sim/support/json.hpp"

namespace congest::present {

/// An amount in full, and a ratio to five digits. Empty if the key is absent.
std::string number_text(const Json& object, const std::string& key);
std::string field_text(const Json& object, const char* key);
/// Without the traceback that may follow.
std::string error_line(const Json& record);
/// "seed 1, shuffled ids, loss 0.1"
std::string circumstances(const Json& record);
std::string budget_text(const Json& record);
/// The keys and headings of what only some runs count, if this one does.
std::vector<std::pair<std::string, std::string>> side_counts_of(const Json& record);
/// "1,000 vertices, 200 hyperedges, f = 30, Δ = 11, W = 100"
std::string instance_text(const Json& instance);
/// Which columns or attributes gave what, and which gave nothing. Empty if the instance had none.
std::string columns_text(const Json& instance);
/// "a=1, b=2"
std::string pairs_text(const Json& object);

}  // namespace congest::present
