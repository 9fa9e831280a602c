#pragma once

#include "sim/report/tables.hpp"

namespace congest::present {

void write_report_page(std::ostream& out, const Contents& contents, const std::vector<ReportTable>& tables);

/// Whether a file that starts so is the report of some release.
bool is_report_page(std::string_view start);

}  // namespace congest::present
