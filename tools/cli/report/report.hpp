#pragma once

#include <string>

namespace congest::cli {

/// Writes results.csv and report.html to the folder, from a file of records alone, one record at a time.
void write_report(const std::string& results, const std::string& folder);

}  // namespace congest::cli
