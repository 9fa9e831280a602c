#include "sim/report/survey.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/sweep/results_store.hpp"
#include "sim/present/record_cells.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

/// Null if there is none. Records may have been edited, so nothing about their shape is taken for granted.
const Json& member(const Json& object, const std::string& key) {
  static const Json nothing;
  return object.contains(key) ? object[key] : nothing;
}

std::string text_in(const Json& object, const std::string& key) {
  return member(object, key).is_null() ? "" : plain_text(object[key]);
}

bool exceeds(const Json& value, const Json& limit, double slack = 0) {
  return value.is_number() && limit.is_number() && value.get<double>() > limit.get<double>() * (1 + slack);
}

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

}  // namespace

Survey::Survey(std::string results) : path(std::move(results)) {
  for_each_record(path, [&](const Json& record, u64 /*offset*/, u64 /*length*/) { add(record); });
  if (runs == 0) throw InputError(printable(path) + ": there are no records");
  has_faults |= std::ranges::any_of(swept, [](const std::string& key) { return key.starts_with("faults"); });
}

void Survey::add(const Json& record) {
  add_columns_of(record, fields);
  if (const Json& point = member(record, "point"); point.is_object())
    for (const auto& item : point.items()) add_once(swept, item.key());
  add_once(protocols, label_of(record));
  if (!network_of(record).empty()) networks.insert(network_of(record));
  findings.add(record);
  if (record.contains("title")) title = text_in(record, "title");
  version = cat(text_in(record, "version"), " (", text_in(record, "commit"), ')');
  ++runs;
  if (record["status"] == "ok") {
    for_each_measure(record, [&](const std::string& name, const Json& value) {
      if (value.is_number() || value.is_boolean()) numeric.insert(name);
    });
  } else {
    ++failed;
  }
  const Json& result = member(record, "result");
  const auto is_over = [&](const ResultField& field) {
    return exceeds(member(result, field.key), member(result, field.limit), 1e-9);
  };
  if (exceeds(member(record, record.contains("pulses") ? "pulses" : "logical_rounds"),
              member(result, "round_bound")) ||
      std::ranges::any_of(findings.all(), is_over))
    ++over_a_bound;
  if (member(result, "unchecked") == true) ++unchecked;
  // The synchroniser hides delays, so there they excuse no failure.
  const bool met_faults = exceeds(member(record, "lost"), 0) || exceeds(member(record, "crashed"), 0) ||
                          (record.contains("delayed") && !record.contains("pulses"));
  has_faults |= met_faults;
  if (met_faults && record["status"] != "ok") ++failed_under_faults;
}

std::string label_of(const Json& record) {
  return text_in(record, record.contains("label") ? "label" : "protocol");
}

std::string network_of(const Json& record) { return text_in(member(record, "network"), "kind"); }

void for_each_measure(const Json& record, const std::function<void(const std::string&, const Json&)>& visit) {
  const std::string policy = text_in(member(record, "bandwidth"), "policy");
  // A round bound is on logical rounds, and says nothing of those that a policy or a synchroniser adds.
  const bool has_added_rounds = policy == "split" || policy == "stretch" || record.contains("pulses");
  for_each_cell(record, [&](const std::string& name, const Json& value) {
    const bool is_left_out =
        (has_added_rounds && name == "result.round_bound") || (policy == "local" && name == "bandwidth.bits");
    if (!is_left_out && !value.is_null()) visit(name, value);
  });
}

}  // namespace congest::present
