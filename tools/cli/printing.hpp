// Records for people. Everything here works from the record alone, so a replay prints what the run did.
#pragma once

#include <iosfwd>
#include <vector>

#include "sim/support/json.hpp"

namespace congest::cli {

/// "1,000 vertices, 200 hyperedges, f = 30, Δ = 11, W = 100"
std::string instance_text(const Json& instance);
/// "a=1, b=2"
std::string pairs_text(const Json& object);

void print_summary(std::ostream& out, const std::string& record_text);
/// For records of one instance.
void print_comparison(std::ostream& out, const std::vector<std::string>& record_texts);

}  // namespace congest::cli
