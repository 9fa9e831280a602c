#include "sim/report/contents.hpp"

#include "sim/engine/hooks/metrics.hpp"
#include "sim/present/paired.hpp"
#include "sim/report/labels.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

std::vector<std::string> fields_of_measures() {
  std::vector<std::string> fields;
  for (const detail::Metric& metric : detail::all_metrics())
    if (metric.measure != nullptr) fields.emplace_back(metric.field);
  return fields;
}

std::optional<std::size_t> index_in(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - names.begin()));
}

std::optional<double> number_of(const Cell& cell, const std::string& field, const std::string& part) {
  if (part == "sd") return cell.spread(field).deviation();
  if (part == "ci") return cell.spread(field).margin();
  const auto band = field == valid_share ? cell.band(field) : cell.spread(field).range();
  if (!band) return {};
  return part == "least" ? band->low : part == "most" ? band->high : band->estimate;
}

Json part_of(const Cell& cell, const std::string& field, const std::string& part, int digits) {
  const Spread& spread = cell.spread(field);
  if (part != "sd" && part != "ci" && !spread.texts().empty()) return join(spread.texts());
  const std::optional<double> number = number_of(cell, field, part);
  if (!number) return {};
  if (cell.band(field)) return *number;
  return short_number(*number, digits) + of_some_runs(spread.numbers(), cell.valid);
}

}  // namespace

Contents::Contents(Survey found, const ReportSpec& spec)
    : survey(std::move(found)),
      band(spec.band),
      is_wide(spec.is_wide),
      has_default_columns_(spec.columns.empty()) {
  read_labels(spec.labels);
  for (const std::string& key : survey.swept) axes.push_back({key, {axes.size()}});
  if (index_in(survey.swept, "network.instance") && has_field("instance.vertices"))
    axis_of_sizes = add_axis({"instance.vertices"});
  for (const ReportSpec::Plot& plot : spec.plots) add_plot(plot);
  if (plots.empty()) add_default_plots();
  if (const std::optional<std::size_t> axis = spec.against ? axis_named(*spec.against) : std::nullopt)
    for (PlotChoice& plot : plots) plot.against = plot.against.value_or(*axis);
  if (spec.baseline) add_pairs(*spec.baseline);
  if (spec.fit) add_fit(*spec.fit, spec.against);
  for (const PlotChoice& plot : plots) fields_in_use_.insert({plot.field, plot.limit_field});
  has_default_columns_ ? add_default_columns() : add_columns(spec.columns);
}

void Contents::gather(const RecordVisitor& also) {
  cells = gather_cells(survey, fields_in_use_, [&](const Json& record) {
    also(record);
    if (paired) paired->add(record);
    if (fitted) fitted->add(record);
    for (PlotAxis& axis : axes)
      if (axis.runs) axis.runs->add(record);
  });
  for (PlotAxis& axis : axes)
    if (axis.runs) axis.keys = axis.runs->keys_behind_x();
  if (!has_default_columns_) return;
  std::erase_if(columns, [&](const TableColumn& column) {
    return std::ranges::all_of(cells, [&](const Cell& cell) { return column.value(cell).is_null(); });
  });
}

std::string Contents::series_label(const Cell& cell) const {
  const std::string& protocol = survey.protocols[cell.protocol];
  const bool names_network = survey.networks.size() > 1 && !cell.network.empty();
  return words_for(protocol) + (names_network ? cat(" (", cell.network, ')') : "");
}

std::string Contents::words_for(const std::string& name) const {
  if (index_in(survey.protocols, name)) {
    const std::size_t params = std::min(name.find(' '), name.size());
    return label(name, label(name.substr(0, params), name.substr(0, params)) + name.substr(params));
  }
  if (name.starts_with("1/")) {
    const std::string words = words_for(name.substr(2));
    const std::string last = words.substr(words.rfind(' ') + 1);
    const bool is_symbol = last.size() <= std::string_view("ε").size();
    return label(name, is_symbol ? "1/" + last : "1 / " + words);
  }
  if (!index_in(survey.swept, name)) return field_label(name);
  const auto reads_alike = [&](const std::string& other) {
    return other != name && key_in_words(other) == key_in_words(name);
  };
  return label(name, std::ranges::any_of(survey.swept, reads_alike) ? name : key_in_words(name));
}

std::string Contents::label(const std::string& name, const std::string& fallback) const {
  const auto found = labels_.find(name);
  return found == labels_.end() ? fallback : found->second;
}

std::string Contents::field_label(const std::string& field) const {
  for (const ResultField& finding : survey.findings.all())
    if (field == "result." + finding.key) return label(field, finding.heading);
  return label(field, field_in_words(field));
}

std::string Contents::full_name(const std::string& field) const {
  return !has_field(field) && has_field("result." + field) ? "result." + field : field;
}

bool Contents::has_field(const std::string& field) const {
  return field == valid_share || index_in(survey.fields, field);
}

void Contents::complain(const Setting& name, std::string_view what, const std::vector<std::string>& known) {
  complaints.push_back(cat(name.place, ": ", unknown(what, name.text, known)));
}

std::vector<std::string> Contents::short_names(bool only_numeric) const {
  std::vector<std::string> names{valid_share};
  for (const std::string& field : survey.fields)
    if (!only_numeric || survey.numeric.contains(field))
      names.push_back(field.starts_with("result.") ? field.substr(field.find('.') + 1) : field);
  return names;
}

void Contents::read_labels(const std::vector<Setting>& labels) {
  std::vector<std::string> known = short_names(false);
  for (const auto* names : {&survey.swept, &survey.protocols})
    known.insert(known.end(), names->begin(), names->end());
  for (const std::string& protocol : survey.protocols)
    known.push_back(protocol.substr(0, protocol.find(' ')));
  for (const std::string& key : survey.swept) known.push_back("1/" + key);
  known.insert(known.end(), {"network", "runs", "failed"});
  for (const Setting& given : labels) {
    labels_[given.key] = labels_[full_name(given.key)] = given.text;
    if (!index_in(known, given.key) && !has_field(given.key) && !column_named(given.key))
      complain(Setting::scalar(given.key, given.place), "name to label", known);
  }
}

std::vector<std::string> Contents::known_columns() const {
  std::vector<std::string> names = survey.fields;
  std::erase_if(names, [](const std::string& name) { return !swept_key_in(name).empty(); });
  for (const std::string& key : survey.swept) names.push_back("point." + key);
  return names;
}

std::size_t Contents::add_axis(const Abscissa& abscissa) {
  const std::size_t index = index_in(names_of(axes), abscissa.name()).value_or(axes.size());
  if (index == axes.size())
    axes.push_back({abscissa.name(), {}, Observations(known_columns(), abscissa.column, abscissa)});
  return index;
}

std::optional<std::size_t> Contents::axis_named(const Setting& name) {
  std::optional<std::size_t> index;
  attempt(name, [&] {
    const Abscissa abscissa = Abscissa::named(name.text, known_columns());
    if (!index_in(survey.swept, abscissa.name()) && !survey.numeric.contains(abscissa.column))
      throw InputError("no valid run has a number in " + quote(name.text));
    index = add_axis(abscissa);
  });
  return index;
}

void Contents::add_pairs(const Setting& name) {
  attempt(name, [&] {
    baseline = baseline_among(name.text, survey.protocols);
    paired.emplace(known_columns(), "rounds");
  });
}

void Contents::add_fit(const Setting& field, const std::optional<Setting>& against) {
  attempt(field, [&] {
    Observations runs(known_columns(), field.text,
                      Abscissa::named(against ? against->text : "", known_columns()));
    for (const std::string& column : {runs.field, runs.abscissa.column})
      if (!survey.numeric.contains(column)) throw InputError("no valid run has a number in " + quote(column));
    const std::size_t axis = add_axis(runs.abscissa);
    const auto shows_it = [&](const PlotChoice& plot) {
      return plot.field == runs.field && (plot.against ? plot.against == axis : axis < survey.swept.size());
    };
    if (std::ranges::none_of(plots, shows_it))
      plots.insert(plots.begin(), plot_of(runs.field))->against = axis;
    fitted = std::move(runs);
  });
}

void Contents::attempt(const Setting& place, const std::function<void()>& action) {
  try {
    place.blame(action);
  } catch (const InputError& error) {
    complaints.emplace_back(error.what());
  }
}

PlotChoice Contents::plot_of(const std::string& field) const {
  PlotChoice plot{field, field_label(field)};
  const auto set_limit = [&](const std::string& limit, const std::string& words) {
    if (survey.numeric.contains(limit))
      std::tie(plot.limit_field, plot.limit_label) = std::pair(limit, label(limit, words));
  };
  if (field == "rounds") set_limit("result.round_bound", "bound");
  if (field == "max_message_bits") set_limit("bandwidth.bits", "budget");
  for (const ResultField& finding : survey.findings.all()) {
    if (field != "result." + finding.key || finding.limit.empty()) continue;
    set_limit("result." + finding.limit, field_label("result." + finding.limit));
    plot.starts_at_zero = false;
  }
  return plot;
}

void Contents::add_default_plots() {
  if (survey.has_faults) plots.push_back(plot_of(valid_share));
  std::vector<std::string> fields{"rounds", "messages", "bits"};
  for (const ResultField& finding : survey.findings.all())
    if (finding.use == ResultField::Use::plot) fields.push_back("result." + finding.key);
  std::ranges::copy(fields_of_measures(), std::back_inserter(fields));
  fields.emplace_back("max_message_bits");
  for (const std::string& field : fields)
    if (survey.numeric.contains(field)) plots.push_back(plot_of(field));
}

void Contents::add_plot(const ReportSpec::Plot& wanted) {
  const std::string field = full_name(wanted.field.text);
  if (!has_field(field)) return complain(wanted.field, "field to plot", short_names(true));
  if (field != valid_share && !survey.numeric.contains(field)) {
    complaints.push_back(cat(wanted.field.place, ": no valid run has a number in ", quote(field)));
    return;
  }
  PlotChoice plot = plot_of(field);
  plot.is_log = wanted.is_log;
  plot.shows_limit = wanted.shows_limit;
  if (wanted.against) {
    plot.against = axis_named(*wanted.against);
    if (!plot.against) return;
  }
  for (const Setting& name : wanted.without) {
    bool is_known = false;
    for (std::size_t protocol = 0; protocol < survey.protocols.size(); ++protocol) {
      if (!cat(survey.protocols[protocol], ' ').starts_with(name.text + ' ')) continue;
      plot.without.insert(protocol);
      is_known = true;
    }
    if (!is_known) complain(name, "protocol", survey.protocols);
  }
  plots.push_back(plot);
}

std::optional<TableColumn> Contents::column_named(const std::string& name) {
  const auto column = [&](const std::string& heading, std::function<Json(const Cell&)> value) {
    return TableColumn{label(name, heading), std::move(value)};
  };
  const auto text_or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  if (const auto key = index_in(survey.swept, name))
    return TableColumn{.heading = words_for(name),
                       .value = [key](const Cell& cell) { return cell.point[*key]; },
                       .digits = 15,
                       .tells_rows_apart = true};
  if (name == "protocol")
    return TableColumn{
        .heading = label(name, name),
        .value = [this](const Cell& cell) { return words_for(survey.protocols[cell.protocol]); },
        .tells_rows_apart = true};
  if (name == "network") return column(name, [=](const Cell& cell) { return text_or_null(cell.network); });
  if (name == "runs") return column(name, [](const Cell& cell) { return cell.valid; });
  if (name == "failed")
    return column(name, [=](const Cell& cell) {
      return text_or_null(cell.failed == 0
                              ? ""
                              : cat(cell.failed, cell.failed == 1 ? ", " : ", such as ", cell.first_failure));
    });
  std::string field = full_name(name);
  std::string part;
  for (const char* suffix : {"least", "most", "sd", "ci"}) {
    if (has_field(field) || !name.ends_with(cat('.', suffix))) continue;
    field = full_name(name.substr(0, name.rfind('.')));
    part = suffix;
  }
  if (!has_field(field)) return {};
  fields_in_use_.insert(field);
  const int digits = field.starts_with("result.") ? 6 : 4;
  return TableColumn{label(name, part.empty() ? field_label(field) : cat(field_label(field), ", ", part)),
                     [=](const Cell& cell) { return part_of(cell, field, part, digits); }, digits, field,
                     part};
}

void Contents::add_default_columns() {
  const auto add = [&](const std::string& name, const std::string& heading = "") {
    std::optional<TableColumn> column = column_named(name);
    if (!column) return;
    if (!heading.empty() && !labels_.contains(name)) column->heading = heading;
    columns.push_back(*column);
  };
  for (const std::string& key : survey.swept) add(key);
  for (const char* name : {"protocol", "network", "runs"}) add(name);
  if (survey.has_faults) {
    add(valid_share, "valid share");
    add("valid_share.least", "share low");
    add("valid_share.most", "share high");
  }
  add("rounds", "mean rounds");
  if (band == ReportSpec::Band::range) {
    add("rounds.least", "least");
    add("rounds.most", "most");
  } else {
    band == ReportSpec::Band::sd ? add("rounds.sd", "sd") : add("rounds.ci", "ci");
  }
  add("result.round_bound.most", label("result.round_bound", "round bound"));
  for (const char* name : {"messages", "bits"}) add(name);
  add("max_message_bits.most", label("max_message_bits", "longest"));
  for (const std::string& name : fields_of_measures()) add(name);
  for (const ResultField& finding : survey.findings.all()) add("result." + finding.key);
  add("failed");
  for (const char* name : {survey.has_faults ? valid_share : "", "rounds"})
    if (const std::optional<TableColumn> column = column_named(name)) wide_columns.push_back(*column);
}

void Contents::add_columns(const std::vector<Setting>& names) {
  // Without these, nothing would tell the rows apart.
  std::vector<std::string> leading = survey.swept;
  if (survey.protocols.size() > 1) leading.emplace_back("protocol");
  for (const std::string& name : leading)
    if (std::ranges::count(names, name, &Setting::text) == 0) columns.push_back(column_named(name).value());
  std::vector<std::string> known = short_names(false);
  known.insert(known.end(), survey.swept.begin(), survey.swept.end());
  known.insert(known.end(), {"network", "runs", "failed"});
  for (const Setting& name : names) {
    const std::optional<TableColumn> column = column_named(name.text);
    column ? columns.push_back(*column) : complain(name, "column", known);
    if (column && !column->tells_rows_apart) wide_columns.push_back(*column);
  }
}

}  // namespace congest::present
