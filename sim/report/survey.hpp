#pragma once

#include <set>

#include "sim/present/result_columns.hpp"

namespace congest::present {

/// What one pass over a file of records tells.
struct Survey {
  explicit Survey(std::string results);

  std::string path;
  std::string title;
  std::string version;
  std::vector<std::string> fields;  ///< The columns of results.csv.
  std::set<std::string> numeric;    ///< Those of them that a valid run has a number in.
  std::vector<std::string> swept;
  std::vector<std::string> protocols;  ///< By label.
  std::set<std::string> networks;      ///< Their kinds.
  ResultColumns findings;
  u64 runs = 0;
  u64 failed = 0;
  u64 failed_under_faults = 0;
  u64 over_a_bound = 0;
  u64 unchecked = 0;
  bool has_faults = false;

 private:
  void add(const Json& record);
};

/// The protocol's name, with what sets it apart from others of that name.
std::string label_of(const Json& record);
/// Empty if the run did not get as far as a network.
std::string network_of(const Json& record);
/// The record's fields as in results.csv, without a bound that does not hold under its policy.
void for_each_measure(const Json& record, const std::function<void(const std::string&, const Json&)>& visit);

}  // namespace congest::present
