#pragma once

#include "sim/graph/formats/text/edge_columns.hpp"

namespace congest::formats {

/// What stands above the edges of an edge list, and where their parts are.
struct EdgeLayout {
  std::vector<std::string> heading{};  ///< Empty without one.
  EdgeColumns columns{};
  std::optional<u64> vertex_count{};
  std::optional<u64> edge_count{};
  bool is_konect = false;
  bool has_two_sides = false;         ///< Each numbers its own vertices.
  std::optional<bool> is_directed{};  ///< Empty unless a comment says.

  std::vector<std::string_view> names() const { return {heading.begin(), heading.end()}; }
};

/// Reads up to the first edge. The draft gets the notes on what was skipped.
EdgeLayout read_edge_layout(const Source& source, Rows& rows, Draft& draft);

/// As in the files of SNAP.
inline constexpr std::string_view directed_comment = "# Directed graph";

/// An edge list cannot mention a vertex without edges, so those that we write count them in a comment.
std::string count_comment(u32 vertices);
std::optional<u64> count_in_comment(std::string_view line);

}  // namespace congest::formats
