#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <optional>

#include "sim/experiment/scenario/report_spec.hpp"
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
  /// The mean, and what is shown around it. Empty unless all valid runs have the field. Those that do can be
  /// unlike the rest, as are the runs that lost no message.
  std::optional<Interval> band(std::string_view field, ReportSpec::Band kind = {}) const;
};

/// Such as "10 runs", or "3 to 10 valid runs".
std::string runs_text(const std::vector<const Cell*>& cells);

/// In the order of their first runs. They keep only `fields`, and refer to those names. `also` sees
/// each of their records, which spares it a pass of its own.
std::vector<Cell> gather_cells(const Survey& survey, const std::set<std::string>& fields,
                               const RecordVisitor& also);

}  // namespace congest::present
