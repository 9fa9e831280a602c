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

  /// What is shown around a mean.
  enum class Band : u8 { range, sd, ci95 };

  std::vector<Setting> labels;  ///< Each one's key is what it names.
  std::vector<Plot> plots;
  std::vector<Setting> columns;
  Band band = Band::range;
  bool is_wide = false;               ///< The table has a column for each protocol.
  std::optional<Setting> against{};   ///< For the fit, and for the plots that have none of their own.
  std::optional<Setting> baseline{};  ///< The others' rounds are compared with its own in pairs.
  std::optional<Setting> fit{};       ///< A field.

  static ReportSpec read(const Setting& report);
  /// Takes one key of `report`, in the place of what it had.
  void set(const Setting& value);
  /// From a scenario's file, of which nothing else is checked but its version.
  static ReportSpec load(const std::string& path);

  bool empty() const { return text() == ReportSpec().text(); }
  /// A scenario with nothing else, for `load`.
  std::string text() const;
};

}  // namespace congest
