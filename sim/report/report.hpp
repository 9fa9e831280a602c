#pragma once

#include "sim/experiment/scenario/report_spec.hpp"
#include "sim/present/tables/sheet.hpp"

namespace congest::present {

/// Where a sweep's folder keeps its scenario's `report`.
inline constexpr const char* report_spec_file = "congest-report.json";

struct ReportOrder {
  std::string results;  ///< A file of records.
  std::string folder;
  ReportSpec spec{};
  std::string figures{};  ///< Their folder, if they are wanted.
  double millimetres = 0;
};

struct WrittenReport {
  std::size_t figures = 0;
  std::vector<Sheet> findings{};  ///< The paired comparison and the fit, if the spec asks for them.
};

/// Writes results.csv, report.html and any figures. If the spec has a name that the records lack, it throws
/// InputError and writes nothing.
WrittenReport write_report(const ReportOrder& order);

/// For the end of a sweep, where such a name is only worth a warning. It also stores the spec. Returns the
/// number of runs that failed after a fault.
u64 publish_sweep(const std::string& results, const std::string& folder, const ReportSpec& spec);

}  // namespace congest::present
