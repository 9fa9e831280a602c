// Which columns of a table hold the ends of the edges. Files and Python's data frames go by the same rules.
#pragma once

#include <array>

#include "sim/graph/formats/text/rows.hpp"

namespace congest::formats {

/// What an edge's weight may be called, in order of preference.
inline constexpr std::array<std::string_view, 8> weight_names{"weight", "weights", "w",        "cost",
                                                              "length", "dist",    "distance", "value"};
bool is_weight_name(std::string_view name);

using ColumnPair = std::array<std::size_t, 2>;

/// The columns of the two ends, if the heading has usual names for them.
std::optional<ColumnPair> end_columns(const std::vector<std::string_view>& heading);

struct EdgeColumns {
  ColumnPair ends{0, 1};
  std::optional<std::size_t> weight{};  ///< What gives the weights if no usual name does.
  bool is_certain = false;              ///< The user or the heading has named the ends.
  std::string doubt{};                  ///< With the flag that gives the other reading.
};

/// `heading` is empty if there is none. Throws InputError if the user names a column that is not there.
EdgeColumns choose_edge_columns(const std::vector<std::string_view>& heading, const std::vector<Row>& sample,
                                const Source& source);

/// Its name, or else its number from 1.
std::string column_name(const std::vector<std::string_view>& heading, std::size_t column);

}  // namespace congest::formats
