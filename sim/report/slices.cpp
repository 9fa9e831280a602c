#include "sim/report/slices.hpp"

#include <cmath>

#include "sim/present/fitted.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

/// Letters, digits and hyphens, which LaTeX and any file system take.
std::string slug(const std::string& text) {
  std::string name;
  for (const char letter : lowercase(text)) {
    const bool is_kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    if (is_kept || (!name.empty() && !name.ends_with('-'))) name += is_kept ? letter : '-';
  }
  name.resize(std::min<std::size_t>(name.size(), 150));
  return name.substr(0, name.find_last_not_of('-') + 1);
}

std::vector<Spot> spots_on(const statistics::Curve& curve, double from, double to) {
  constexpr int steps = 32;
  std::vector<Spot> spots;
  for (int step = 0; step <= steps; ++step) {
    const double x = from * std::pow(to / from, static_cast<double>(step) / steps);
    spots.push_back({x, curve.at(x)});
  }
  return spots;
}

}  // namespace

Slices::Slices(const Contents& contents) : contents_(contents) {
  for (std::size_t key = 0; key < contents.survey.swept.size(); ++key) {
    const auto differs = [&](const Cell& cell) { return cell.point[key] != contents.cells[0].point[key]; };
    if (std::ranges::any_of(contents.cells, differs)) varied_.push_back(key);
  }
  std::vector<std::size_t> usual = varied_;
  if (contents.axis_of_sizes && !contents.axes[*contents.axis_of_sizes].keys.empty())
    usual.insert(usual.begin(), *contents.axis_of_sizes);
  for (std::size_t plot = 0; plot < contents.plots.size(); ++plot) {
    if (contents.plots[plot].against || usual.empty()) {
      add_slices(plot, contents.plots[plot].against);
    } else {
      for (const std::size_t axis : usual) add_slices(plot, axis);
    }
  }
}

std::vector<std::size_t> Slices::held_keys(std::optional<std::size_t> axis) const {
  std::vector<std::size_t> held = varied_;
  std::erase_if(held, [&](std::size_t key) { return axis && contents_.axes[*axis].keys.contains(key); });
  return held;
}

void Slices::add_slices(std::size_t plot, std::optional<std::size_t> axis) {
  const PlotChoice& choice = contents_.plots[plot];
  const std::vector<std::size_t> keys = held_keys(axis);
  std::map<std::string, std::size_t> places;
  for (const Cell& cell : contents_.cells) {
    if (choice.without.contains(cell.protocol) || !cell.band(choice.field)) continue;
    if (axis && contents_.axes[*axis].runs && place_of(cell, axis).is_null()) continue;
    Json held = Json::array();
    for (const std::size_t key : keys) held.push_back(cell.point[key]);
    const auto [place, is_new] = places.try_emplace(to_line(held), all_.size());
    if (is_new) all_.push_back({plot, axis});
    all_[place->second].cells.push_back(&cell);
  }
}

Json Slices::place_of(const Cell& cell, std::optional<std::size_t> axis) const {
  if (!axis) return {};
  const std::optional<Observations>& runs = contents_.axes[*axis].runs;
  if (!runs) return cell.point[*axis];
  const std::optional<double> x =
      runs->groups.at(static_cast<std::size_t>(&cell - contents_.cells.data())).mean_x();
  return x ? Json(*x) : Json();
}

Chart Slices::chart_of(const Slice& slice) {
  const PlotChoice& plot = contents_.plots[slice.plot];
  const std::string axis = slice.axis ? contents_.axes[*slice.axis].name : "";
  std::string name = cat(plot.field.substr(plot.field.starts_with("result.") ? 7 : 0), ' ', axis);
  std::vector<std::string> notes;
  for (const std::size_t held : held_keys(slice.axis)) {
    const std::string& key = contents_.survey.swept[held];
    const Json& value = slice.cells[0]->point[held];
    name += cat(' ', key.substr(key.rfind('.') + 1), ' ', plain_text(value));
    notes.push_back(cat(contents_.words_for(key), " = ", cell_text(value, 15)));
  }
  name = slug(name).empty() ? "figure" : slug(name);
  Chart chart{name, slice.axis ? contents_.words_for(axis) : "", plot.label, plot.limit_label,
              join(notes, "; ")};
  for (int copy = 2; !names_.insert(chart.name).second; ++copy) chart.name = cat(name, '-', copy);
  chart.wants_log = plot.field == valid_share ? plot.is_log.value_or(false) : plot.is_log;
  chart.starts_at_zero = plot.starts_at_zero;
  chart.shows_limit = plot.shows_limit;
  add_series(chart, slice);
  chart.caption = caption_of(chart, slice);
  if (contents_.fitted && contents_.fitted->field == plot.field && contents_.fitted->abscissa.name() == axis)
    chart.caption += add_fits(chart, slice);
  return chart;
}

void Slices::add_series(Chart& chart, const Slice& slice) const {
  const PlotChoice& plot = contents_.plots[slice.plot];
  const bool is_numeric = std::ranges::all_of(
      slice.cells, [&](const Cell* cell) { return place_of(*cell, slice.axis).is_number(); });
  std::map<std::string, std::size_t> categories;
  const auto x_of = [&](const Json& value) {
    if (is_numeric) return value.get<double>();
    const auto [place, is_new] = categories.try_emplace(cell_text(value, 15), categories.size());
    if (is_new) chart.categories.push_back(place->first);
    return static_cast<double>(place->second);
  };
  std::map<std::size_t, Chart::Series> by_protocol;
  for (const Cell* cell : slice.cells) {
    Chart::Series& series =
        by_protocol.try_emplace(cell->protocol, Chart::Series{contents_.series_label(*cell), cell->protocol})
            .first->second;
    const std::optional<Interval> limit = cell->band(plot.limit_field);
    series.points.push_back({x_of(place_of(*cell, slice.axis)),
                             cell->band(plot.field, contents_.band).value(),
                             limit ? std::optional(limit->high) : std::nullopt});
  }
  for (auto& [protocol, series] : by_protocol) {
    std::ranges::stable_sort(series.points, {}, &Chart::Point::x);
    chart.series.push_back(std::move(series));
  }
}

// One shape alone would pass for the answer, so all that are plausible are drawn.
std::string Slices::add_fits(Chart& chart, const Slice& slice) const {
  const std::vector<std::size_t> keys = held_keys(slice.axis);
  std::vector<std::string> told;
  for (Chart::Series& series : chart.series) {
    // As in the table, the fit also has the points that the plot leaves out.
    std::vector<const Observations::Group*> groups;
    for (std::size_t index = 0; index < contents_.cells.size(); ++index) {
      const Cell& cell = contents_.cells[index];
      const auto is_held_alike = [&](std::size_t key) {
        return cell.point[key] == slice.cells[0]->point[key];
      };
      if (cell.protocol == series.style && std::ranges::all_of(keys, is_held_alike))
        groups.push_back(&contents_.fitted.value().groups.at(index));
    }
    const statistics::Growth growth = growth_of(groups);
    const auto first =
        std::ranges::find_if(series.points, [](const Chart::Point& point) { return point.x > 0; });
    std::vector<std::string> shapes;
    for (const statistics::Curve& curve : growth.plausible) {
      if (!growth.is_fitted || first == series.points.end() || !chart.categories.empty()) break;
      shapes.emplace_back(curve.shape);
      series.fits.push_back(spots_on(curve, first->x, series.points.back().x));
    }
    told.push_back(cat(series.label, ": ",
                       growth.plausible.empty() ? "none"
                       : shapes.empty()         ? "too few points"
                                                : join(shapes)));
  }
  return cat(" Dotted: the shapes that the data do not rule out. ", join(told, "; "), '.');
}

std::string Slices::caption_of(const Chart& chart, const Slice& slice) const {
  const char* const shown = chart.categories.empty() ? "bands" : "bars";
  const auto runs_in = [](const Cell* cell) { return cell->valid + cell->failed; };
  if (contents_.plots[slice.plot].field == valid_share) {
    const auto [least, most] = std::ranges::minmax(slice.cells, {}, runs_in);
    return cat("Shares of ", runs_in(least) < runs_in(most) ? "at least " : "",
               counted(runs_in(least), "run"), "; ", shown, " are Wilson's 95% intervals.");
  }
  if (std::ranges::all_of(slice.cells, [](const Cell* cell) { return cell->valid == 1; }))
    return "One run at each point.";
  constexpr std::array bands{" run from the least to the most.", " are ± one standard deviation.",
                             " are 95% intervals of the mean."};
  return cat("Means of ", runs_text(slice.cells), "; ", shown,
             bands.at(static_cast<std::size_t>(contents_.band)));
}

}  // namespace congest::present
