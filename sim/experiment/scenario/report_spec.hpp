// A scenario's `report`. Its names stay settings: only the records can tell whether they exist.
#pragma once

#include <optional>

#include "sim/experiment/scenario/setting.hpp"

namespace congest {

struct ReportSpec {
  struct Plot {
    Setting field;
    std::optional<Setting> against{};
    std::optional<bool> is_log{};
    bool shows_limit = true;
    std::vector<Setting> without{};  ///< Protocols.
  };

  std::vector<Setting> labels;  ///< Each one's key is what it names.
  std::vector<Plot> plots;
  std::vector<Setting> columns;

  static ReportSpec read(const Setting& report);
  /// From a scenario's file, of which nothing else is checked but its version.
  static ReportSpec load(const std::string& path);

  bool empty() const { return labels.empty() && plots.empty() && columns.empty(); }
  /// A scenario with nothing else, for `load`.
  std::string text() const;
};

}  // namespace congest
