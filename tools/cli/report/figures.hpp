#pragma once

#include "tools/cli/report/contents.hpp"

namespace congest::cli {

/// Writes a figure for each plot, swept key and value of the other keys, as SVG and PDF, and the table as
/// LaTeX and Markdown. Returns the number of figures.
std::size_t write_figures(const Contents& contents, const std::string& folder, double millimetres);

}  // namespace congest::cli
