// The searches `stress` and `worst`, from what the user asks for to their files and reports.
#pragma once

#include "sim/experiment/run/request.hpp"

namespace congest::present {

struct SearchRequest : detail::Request {
  std::string command;
  ParamValues search;  ///< Of `search_params`.
  std::string out;
  /// If not, the files are gone before anyone reads the report, so its text names none.
  bool keeps_files = true;
};

/// What the command takes besides the keys of a scenario.
std::vector<Param> search_params(std::string_view command);

/// A report is JSON, with its `text` for people. Stress gives one for each protocol.
void for_each_stress_report(const SearchRequest& request, const Registry& registry,
                            const std::function<void(const Json&)>& visit);
Json worst_report(SearchRequest request, const Registry& registry);

}  // namespace congest::present
