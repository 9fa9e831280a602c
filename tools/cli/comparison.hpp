#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace congest::cli {

/// For records of one instance.
void print_comparison(std::ostream& out, const std::vector<std::string>& record_texts);

}  // namespace congest::cli
