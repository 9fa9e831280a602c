#pragma once

#include "sim/model/problem.hpp"
#include "sim/support/json.hpp"

namespace congest::present {

const ProblemEntry& problem_of(const Json& record);

/// The field of the record's result as its problem has it, with the heading filled in.
ResultField result_field(const Json& record, const std::string& key);

/// The fields of `result` that a table of some records shows: those of their problems, then their own.
class ResultColumns {
 public:
  void add(const Json& record);
  const std::vector<ResultField>& all() const { return fields_; }

 private:
  std::vector<ResultField> fields_;
};

}  // namespace congest::present
