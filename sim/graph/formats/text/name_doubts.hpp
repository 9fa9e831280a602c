#pragma once

#include <string>
#include <vector>

namespace congest::formats {

/// Nearly any text is an edge list, but the vertices then get names that show it: lists of other vertices,
/// brackets and keywords. Says what is odd about the first such name, or "".
std::string doubt_about_names(const std::vector<std::string>& names);

}  // namespace congest::formats
