#include "sim/experiment/scenario/report_spec.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/scenario/scenario.hpp"
#include "sim/experiment/scenario/values.hpp"
#include "sim/support/files/decode.hpp"

namespace congest {
namespace {

constexpr std::array band_names{"range", "sd", "ci95"};

std::vector<Setting> names_in(const Setting& value) {
  std::vector<Setting> names = value.listed();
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
  if (const Setting* without = entry.find("without")) plot.without = names_in(*without);
  return plot;
}

}  // namespace

ReportSpec ReportSpec::read(const Setting& report) {
  report.allow_only({"labels", "plots", "columns", "band", "layout", "against", "baseline", "fit"});
  ReportSpec spec;
  for (const Setting& value : report.items) spec.set(value);
  return spec;
}

void ReportSpec::set(const Setting& value) {
  if (value.key == "labels") {
    if (value.type != Setting::Type::map) value.fail("labels must be a map, such as {rounds: time}");
    for (const Setting& label : value.items) label.word();
    labels = value.items;
  } else if (value.key == "plots") {
    plots.clear();
    for (const Setting& entry : value.listed()) plots.push_back(read_plot(entry));
  } else if (value.key == "columns") {
    columns = names_in(value);
  } else if (value.key == "band") {
    band = values::enum_named<Band>(value, band_names);
  } else if (value.key == "layout") {
    is_wide = values::one_of(value, {"long", "wide"}) == "wide";
  } else {
    (value.key == "against"    ? against
     : value.key == "baseline" ? baseline
                               : fit) = Setting::scalar(value.word(), value.place);
  }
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
  if (band != Band::range) report["band"] = band_names.at(static_cast<std::size_t>(band));
  if (is_wide) report["layout"] = "wide";
  for (const auto& [key, name] : {std::pair{"against", &against}, {"baseline", &baseline}, {"fit", &fit}})
    if (*name) report[key] = (*name)->text;
  return Json{{"version", scenario_version}, {"report", report}}.dump(2, ' ', false,
                                                                      Json::error_handler_t::replace) +
         '\n';
}

}  // namespace congest
