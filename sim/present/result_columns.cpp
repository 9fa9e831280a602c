#include "sim/present/result_columns.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace congest::present {

const ProblemEntry& problem_of(const Json& record) {
  if (record.contains("problem")) return problem_named(plain_text(record["problem"]));
  // Records of release 0.1.0 name only their protocol.
  for (const ProblemEntry& problem : registered_problems())
    if (std::ranges::count(problem.built_in_protocols, record.value("protocol", "")) != 0) return problem;
  return problem_named("");
}

ResultField result_field(const Json& record, const std::string& key) {
  const ProblemEntry& problem = problem_of(record);
  const auto listed = std::ranges::find(problem.fields, key, &ResultField::key);
  ResultField field = listed != problem.fields.end() ? *listed : ResultField{key};
  const auto& yardsticks = problem.yardsticks.rows;
  if (key == "valid" || key == "unchecked" || key == "round_bound" ||
      std::ranges::count(yardsticks, key, &CentralYardsticks::Row::key) != 0)
    field.use = ResultField::Use::record;
  if (field.heading.empty()) std::ranges::replace(field.heading = key, '_', ' ');
  return field;
}

void ResultColumns::add(const Json& record) {
  if (!record.contains("result") || !record["result"].is_object()) return;
  const auto offer = [&](const std::string& key) {
    if (!record["result"].contains(key) || std::ranges::count(fields_, key, &ResultField::key) != 0) return;
    if (ResultField field = result_field(record, key); field.use != ResultField::Use::record)
      fields_.push_back(std::move(field));
  };
  for (const ResultField& field : problem_of(record).fields) offer(field.key);
  for (const auto& item : record["result"].items()) offer(item.key());
}

}  // namespace congest::present
