#pragma once

#include "sim/report/tables.hpp"

namespace congest::present {

/// Writes a figure for each plot, swept key and value of the other keys, as SVG and PDF, and the tables as
/// LaTeX and Markdown. Returns the number of figures.
std::size_t write_figures(const Contents& contents, const std::vector<ReportTable>& tables,
                          const std::string& folder, double millimetres);

}  // namespace congest::present
