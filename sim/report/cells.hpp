#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <optional>

#include "sim/present/spread.hpp"
#include "sim/report/survey.hpp"

namespace congest::present {

/// No field of a record, but plotted and listed like one. Its band is Wilson's 95% interval.
inline constexpr const char* valid_share = "valid_share";

using RecordVisitor = std::function<void(const Json&)>;

/// One protocol at one point, over its repetitions.
struct Cell {
  std::vector<Json> point;  ///< In the order of the survey's keys.
  std::size_t protocol = 0;
  std::string network{};
  u64 valid = 0;
  u64 failed = 0;
  std::string first_failure{};
  std::map<std::string_view, Spread> spreads{};  ///< Of the valid runs.

  const Spread& spread(std::string_view field) const;
  /// Empty unless all valid runs have the field. Those that do can be unlike the rest, as are the runs that
  /// lost no message.
  std::optional<Band> band(std::string_view field) const;
};

/// In the order of their first runs. They keep only `fields`, and refer to those names. `also` sees
/// each record, which spares it a pass of its own.
std::vector<Cell> gather_cells(const Survey& survey, const std::set<std::string>& fields,
                               const RecordVisitor& also);

}  // namespace congest::present
