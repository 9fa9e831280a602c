#pragma once

#include "sim/report/contents.hpp"

namespace congest::present {

struct ReportTable {
  std::string name;  ///< Of its files.
  std::string title;
  std::vector<Sheet> sheets;
  bool is_finding = false;  ///< A paired comparison or a fit.

  std::string markdown() const;
  /// If it is fitted, it is cut into as many parts as an article's page needs.
  std::string latex(bool is_fitted) const;
};

/// The findings, the wide table if it is wanted, and last the long one, with a row for each cell.
std::vector<ReportTable> tables_of(const Contents& contents);

}  // namespace congest::present
