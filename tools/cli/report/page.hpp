#pragma once

#include "tools/cli/report/contents.hpp"

namespace congest::cli {

void write_report_page(std::ostream& out, const Contents& contents);

}  // namespace congest::cli
