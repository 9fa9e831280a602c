#include "sim/experiment/scenario/report_spec.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/scenario/scenario.hpp"
#include "sim/support/files/decode.hpp"

namespace congest {
namespace {

std::vector<Setting> names_at(const Setting& map, std::string_view key) {
  std::vector<Setting> names = map.find(key) == nullptr ? std::vector<Setting>() : map.find(key)->listed();
  for (const Setting& name : names) name.word();
  return names;
}

ReportSpec::Plot read_plot(const Setting& entry) {
  if (entry.type != Setting::Type::map) return {Setting::scalar(entry.word(), entry.place)};
  entry.allow_only({"field", "against", "scale", "bound", "without"});
  const Setting* field = entry.find("field");
  if (field == nullptr) entry.fail("a plot needs a field, such as {field: rounds}");
  ReportSpec::Plot plot = {Setting::scalar(field->word(), field->place)};
  if (const Setting* key = entry.find("against")) plot.against = Setting::scalar(key->word(), key->place);
  if (const Setting* scale = entry.find("scale"))
    plot.is_log = scale->as(Param::choice("scale", {"linear", "log"}, "")) == "log";
  if (const Setting* bound = entry.find("bound"))
    plot.shows_limit = bound->as(Param::choice("bound", {"true", "false"}, "")) == "true";
  plot.without = names_at(entry, "without");
  return plot;
}

}  // namespace

ReportSpec ReportSpec::read(const Setting& report) {
  report.allow_only({"labels", "plots", "columns"});
  ReportSpec spec;
  if (const Setting* labels = report.find("labels")) {
    if (labels->type != Setting::Type::map) labels->fail("labels must be a map, such as {rounds: time}");
    for (const Setting& label : labels->items) label.word();
    spec.labels = labels->items;
  }
  if (const Setting* plots = report.find("plots"))
    for (const Setting& entry : plots->listed()) spec.plots.push_back(read_plot(entry));
  spec.columns = names_at(report, "columns");
  return spec;
}

ReportSpec ReportSpec::load(const std::string& path) {
  const Setting root = parse_yaml(read_text(path, largest_scenario), path);
  require_known_keys(root);
  return root.find("report") == nullptr ? ReportSpec() : read(*root.find("report"));
}

std::string ReportSpec::text() const {
  Json report = Json::object();
  for (const Setting& label : labels) report["labels"][label.key] = label.text;
  for (const Plot& plot : plots) {
    Json entry{{"field", plot.field.text}};
    if (plot.against) entry["against"] = plot.against->text;
    if (plot.is_log) entry["scale"] = *plot.is_log ? "log" : "linear";
    if (!plot.shows_limit) entry["bound"] = false;
    for (const Setting& protocol : plot.without) entry["without"].push_back(protocol.text);
    report["plots"].push_back(entry);
  }
  for (const Setting& column : columns) report["columns"].push_back(column.text);
  return Json{{"version", scenario_version}, {"report", report}}.dump(2, ' ', false,
                                                                      Json::error_handler_t::replace) +
         '\n';
}

}  // namespace congest
