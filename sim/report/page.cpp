// The page's data. All its scales, styles and texts are worked out here, and its scripts only lay them out.
#include "sim/report/page.hpp"

#include <cmath>

#include "sim/present/assets.hpp"
#include "sim/present/palette.hpp"
#include "sim/report/slices.hpp"

namespace congest::present {
namespace {

/// So many of the highest series can be hidden with a new scale for the rest.
constexpr std::size_t most_rescalings = 3;
constexpr std::size_t most_charts_with_rescalings = 2000;

/// A place on an axis needs few digits.
double coarse(double share) { return std::round(share * 1e4) / 1e4; }

Json ticks_json(const Scale& scale) {
  Json ticks = Json::array();
  for (const auto& [value, text] : scale.ticks()) ticks.push_back({coarse(scale.share(value)), text});
  return ticks;
}

/// One for each choice that the reader has, each before those that leave out more series.
Json scales_json(const Chart& chart, std::size_t rescalings) {
  Json scales = Json::array();
  for (const bool with_limits : {false, true}) {
    if (with_limits && chart.limit_label.empty()) break;
    std::set<const Chart::Series*> without;
    Json hidden = Json::array();
    while (true) {
      const std::vector<double> values = chart.y_values(with_limits, without);
      for (const bool is_log : {false, true}) {
        if (is_log && !chart.can_be_log()) break;
        const Scale scale = chart.y_scale(values, is_log);
        scales.push_back({{"isLog", is_log},
                          {"withLimits", with_limits},
                          {"without", hidden},
                          {"ends", scale.ends()},
                          {"ticks", ticks_json(scale)}});
      }
      if (without.size() >= std::min(rescalings, chart.series.size() - 1)) break;
      const auto top_of = [&](const Chart::Series& series) {
        double top = -HUGE_VAL;
        for (const auto& [x, y, limit] : series.points)
          top = std::max({top, y.high, with_limits ? limit.value_or(top) : top});
        return std::pair(!without.contains(&series), top);
      };
      const Chart::Series& highest = *std::ranges::max_element(chart.series, {}, top_of);
      without.insert(&highest);
      hidden.push_back(highest.style);
    }
  }
  return scales;
}

/// A point is its place, mean, low, high and limit, and those in words.
Json series_json(const Chart& chart, const Chart::Series& series, const Scale& x_scale) {
  Json points = Json::array();
  for (const Chart::Point& point : series.points) {
    const auto& [x, y, limit] = point;
    const std::string place =
        chart.categories.empty() ? cell_text(x, 6) : chart.categories[static_cast<std::size_t>(x)];
    const std::string words =
        cat(place, place.empty() ? "" : ": ", cell_text(y.estimate),
            y.low == y.high ? "" : cat(" (", cell_text(y.low), " to ", cell_text(y.high), ')'),
            limit ? cat(", ", chart.limit_label, ' ', cell_text(*limit)) : "");
    points.push_back({coarse(x_scale.share(chart.x_of(series, point))), y.estimate, y.low, y.high,
                      limit ? Json(*limit) : Json(), words});
  }
  Json fits = Json::array();
  for (const std::vector<Spot>& curve : series.fits) {
    fits.push_back(Json::array());
    for (const auto& [x, y] : curve) fits.back().push_back({coarse(x_scale.share(x)), y});
  }
  return {{"label", series.label}, {"style", series.style}, {"points", points}, {"fits", fits}};
}

Json chart_json(const Chart& chart, std::size_t rescalings) {
  const Scale x_scale = chart.x_scale();
  Json series = Json::array();
  for (const Chart::Series& one : chart.series) series.push_back(series_json(chart, one, x_scale));
  return {{"name", chart.name},
          {"note", chart.note},
          {"caption", chart.caption},
          {"isLog", chart.is_log()},
          {"isJoined", chart.categories.empty()},
          {"xTicks", ticks_json(x_scale)},
          {"series", series},
          {"scales", scales_json(chart, rescalings)}};
}

/// Each axis has a section, with a chart for each plot and each choice of the values that are held.
void write_sections(std::ostream& out, const Contents& contents) {
  Slices slices(contents);
  const std::size_t rescalings = slices.all().size() <= most_charts_with_rescalings ? most_rescalings : 0;
  std::vector<std::optional<std::size_t>> axes;
  for (const Slices::Slice& slice : slices.all())
    if (std::ranges::count(axes, slice.axis) == 0) axes.push_back(slice.axis);
  for (const std::optional<std::size_t>& axis : axes) {
    const std::vector<std::size_t> keys = slices.held_keys(axis);
    Json held = Json::array();
    for (const std::size_t key : keys) held.push_back(contents.words_for(contents.survey.swept[key]));
    out << (&axis == axes.data() ? "" : ",") << R"({"label":)"
        << to_script(axis ? contents.words_for(contents.axes[*axis].name) : "") << R"(,"held":)"
        << to_script(held) << R"(,"charts":[)";
    const char* separator = "\n";
    for (const Slices::Slice& slice : slices.all()) {
      if (slice.axis != axis) continue;
      Json chart = chart_json(slices.chart_of(slice), rescalings);
      chart["plot"] = slice.plot;
      chart["held"] = Json::array();
      for (const std::size_t key : keys) chart["held"].push_back(cell_text(slice.cells[0]->point[key], 15));
      out << std::exchange(separator, ",\n") << to_script(chart);
    }
    out << "]}";
  }
}

/// An entry is its text, or for a number that and its value, by which it is sorted.
Json sheet_json(const Sheet& sheet) {
  Json columns = Json::array();
  for (std::size_t column = 0; column < sheet.headings.size(); ++column)
    columns.push_back({{"title", sheet.headings[column]}, {"isNumber", sheet.has_numbers(column)}});
  Json rows = Json::array();
  for (const std::vector<Sheet::Entry>& row : sheet.rows) {
    rows.push_back(Json::array());
    for (const auto& [value, text] : row)
      rows.back().push_back(value.is_number() ? Json::array({text, value}) : Json(text));
  }
  return {{"columns", columns}, {"rows", rows}, {"caption", sheet.caption}};
}

Json heading_json(const Contents& contents) {
  const Survey& survey = contents.survey;
  Json plots = Json::array();
  for (const PlotChoice& plot : contents.plots)
    plots.push_back({{"name", plot.field},
                     {"label", plot.label},
                     {"limit", plot.limit_label},
                     {"showsLimit", plot.shows_limit}});
  Json styles = Json::array();
  for (std::size_t protocol = 0; protocol < survey.protocols.size(); ++protocol) {
    const SeriesStyle style(protocol);
    styles.push_back(
        {{"colour", colour_text(style.colour)}, {"marker", style.marker}, {"dashes", style.dashes}});
  }
  return {{"title", survey.title},
          {"summary", cat(counted(survey.runs, "run"), ", ", grouped(survey.failed), " failed, ",
                          grouped(survey.over_a_bound), " over a proven bound or guarantee.",
                          survey.unchecked == 0 ? "" : cat(' ', grouped(survey.unchecked), " unchecked."))},
          {"isAlarming", (survey.has_faults ? 0 : survey.failed) + survey.over_a_bound != 0},
          {"version", survey.version},
          {"plots", plots},
          {"styles", styles},
          {"limitDashes", limit_dashes},
          {"fitDashes", fit_dashes}};
}

}  // namespace

bool is_report_page(std::string_view start) {
  // The viewer's page has the same title.
  return start.find("<title>congest</title>") != std::string_view::npos &&
         start.find(".plot") != std::string_view::npos;
}

void write_report_page(std::ostream& out, const Contents& contents, const std::vector<ReportTable>& tables) {
  fill_page(out, report_page(), [&] {
    Json heading = heading_json(contents);
    for (const ReportTable& table : tables) {
      Json sheets = Json::array();
      for (const Sheet& sheet : table.sheets) sheets.push_back(sheet_json(sheet));
      heading["tables"].push_back({{"name", table.name},
                                   {"title", table.title},
                                   {"sheets", std::move(sheets)},
                                   {"markdown", table.markdown()},
                                   {"latex", table.latex(true)}});
    }
    std::string text = to_script(heading);
    text.pop_back();
    out << text << R"(,"sections":[)";
    write_sections(out, contents);
    out << "]}";
  });
}

}  // namespace congest::present
