#include "sim/present/record_wording.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/engine/hooks/metrics.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/support/text.hpp"

namespace congest::present {

std::string number_text(const Json& object, const std::string& key) {
  if (!object.contains(key)) return "";
  const Json& value = object[key];
  if (value.is_number_unsigned()) return grouped(value.get<u64>());
  const bool is_ratio = key.ends_with("ratio") || key == "guarantee";
  if (!value.is_number()) return printable(plain_text(value));
  // Ten digits of a large bound could round it past a whole weight.
  const auto real = value.get<double>();
  return std::abs(real) >= 1e9 ? exact_number(real) : short_number(real, is_ratio ? 5 : 10);
}

std::string field_text(const Json& object, const char* key) { return printable(plain_text(object.at(key))); }

std::string error_line(const Json& record) {
  const std::string error = plain_text(record.value("error", Json("")));
  return printable(error.substr(0, error.find("\nTraceback")));
}

std::string circumstances(const Json& record) {
  std::string line = "seed " + field_text(record, "seed");
  for (const detail::SettingRow& row : detail::settings_table()) {
    if (row.brief == nullptr) continue;
    const Json::json_pointer setting("/scenario/" + join(split(row.key, '.'), "/"));
    if (!record.contains(setting) || record.contains(Json::json_pointer(cat("/point/", row.key)))) continue;
    std::string brief = row.brief;
    if (const std::size_t gap = brief.find("{}"); gap != std::string::npos)
      brief.replace(gap, 2, printable(plain_text(record[setting])));
    line += ", " + brief;
  }
  if (record.contains("point")) line += ", " + pairs_text(record["point"]);
  return line;
}

std::string budget_text(const Json& record) {
  const Json& bandwidth = record.at("bandwidth");
  return bandwidth.at("policy") == "local" ? "∞" : number_text(bandwidth, "bits");
}

std::vector<std::pair<std::string, std::string>> side_counts_of(const Json& record) {
  std::vector<std::pair<std::string, std::string>> counts;
  for (const detail::Metric& metric : detail::all_metrics())
    if (record.contains(metric.field) &&
        (!metric.is_in_every_record() || record.contains("/scenario/faults"_json_pointer)))
      counts.emplace_back(metric.field, join(split(metric.field, '_'), " "));
  return counts;
}

std::string instance_text(const Json& instance) {
  return cat(counted(instance.at("vertices"), "vertex", "vertices"), ", ",
             counted(instance.at("hyperedges"), "hyperedge"),
             instance.contains("arcs") ? cat(" (", counted(instance["arcs"], "arc"), ')') : "",
             ", f = ", number_text(instance, "rank"), ", Δ = ", number_text(instance, "max_degree"),
             ", W = ", number_text(instance, "max_weight"),
             instance.contains("max_edge_weight")
                 ? ", edge weights up to " + number_text(instance, "max_edge_weight")
                 : "");
}

std::string columns_text(const Json& instance) {
  const Json columns = instance.value("columns", Json::object());
  std::vector<std::string> parts;
  if (columns.contains("source"))
    parts.push_back(cat("ends: ", field_text(columns, "source"), ", ", field_text(columns, "target")));
  for (const auto& [key, words] :
       {std::pair{"weight", "edge weights: "}, {"vertex_weight", "vertex weights: "}})
    if (columns.contains(key)) parts.push_back(words + field_text(columns, key));
  for (const auto& [key, words] :
       {std::pair{"unused", "unused: "}, {"unused_at_vertices", "unused at the vertices: "}})
    if (columns.contains(key))
      parts.push_back(words + printable(join(columns[key].get<std::vector<std::string>>())));
  return join(parts, "; ");
}

std::string pairs_text(const Json& object) {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : object.items())
    pairs.push_back(printable(cat(key, '=', plain_text(value))));
  return join(pairs);
}

}  // namespace congest::present
