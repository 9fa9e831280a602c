// What speaks against a table that has been read as an edge list.
#pragma once

#include <string>
#include <vector>

#include "sim/graph/formats/text/rows.hpp"

namespace congest::formats {

/// Nearly any text is an edge list, but the vertices then get names that show it: lists of other vertices,
/// brackets and keywords. Says what is odd about the first such name, or "".
std::string doubt_about_names(const std::vector<std::string>& names);

/// Says what is odd about the rows and the graph that they gave, or "".
std::string doubt_about_shape(const Hypergraph& graph, const Row& first, u64 lines, bool has_heading);

}  // namespace congest::formats
