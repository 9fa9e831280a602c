#pragma once

#include <array>

#include "sim/graph/formats/text/rows.hpp"

namespace congest::formats {

/// What stands above the edges of an edge list, and where their parts are.
struct EdgeLayout {
  std::array<std::size_t, 2> columns{0, 1};
  std::optional<std::size_t> weight_column{};
  std::size_t heading_width = 0;  ///< 0 without a heading.
  std::optional<u64> vertex_count{};
  std::optional<u64> edge_count{};
  bool is_konect = false;
  bool has_two_sides = false;  ///< Each numbers its own vertices.
};

/// Reads up to the first edge. The draft gets the notes on what was skipped.
EdgeLayout read_edge_layout(const Source& source, Rows& rows, Draft& draft);

/// The columns of the two ends, if the heading names them.
std::optional<std::array<std::size_t, 2>> end_columns(const std::vector<std::string_view>& heading);

/// An edge list cannot mention a vertex without edges, so those that we write count them in a comment.
std::string count_comment(u32 vertices);
std::optional<u64> count_in_comment(std::string_view line);

}  // namespace congest::formats
