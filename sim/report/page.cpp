#include "sim/report/page.hpp"

#include "sim/present/assets.hpp"

namespace congest::present {
namespace {

Json page_heading(const Contents& contents) {
  const Survey& survey = contents.survey;
  Json keys = Json::array();
  for (std::size_t key = 0; key < survey.swept.size(); ++key)
    keys.push_back({{"name", survey.swept[key]}, {"label", contents.key_labels[key]}});
  Json plots = Json::array();
  for (const PlotChoice& plot : contents.plots)
    plots.push_back({{"name", plot.field},
                     {"label", plot.label},
                     {"limit", plot.limit_label},
                     {"showsLimit", plot.shows_limit},
                     {"startsAtZero", plot.starts_at_zero},
                     {"isShare", plot.field == valid_share},
                     {"isLog", plot.is_log ? Json(*plot.is_log) : Json()},
                     {"against", plot.against ? Json(*plot.against) : Json()}});
  Json columns = Json::array();
  for (const TableColumn& column : contents.columns)
    columns.push_back({{"title", column.heading}, {"digits", column.digits}});
  return {{"title", survey.title},
          {"version", survey.version},
          {"runs", survey.runs},
          {"failed", survey.failed},
          {"over", survey.over_a_bound},
          {"unchecked", survey.unchecked},
          {"hasFaults", survey.has_faults},
          {"keys", keys},
          {"plots", plots},
          {"columns", columns}};
}

/// Its point, protocol and legend, then for each plot null or [mean, least, most, limit], and its row.
Json page_cell(const Contents& contents, const Cell& cell) {
  Json plotted = Json::array();
  for (const PlotChoice& plot : contents.plots) {
    const auto band = plot.without.contains(cell.protocol) ? std::nullopt : cell.band(plot.field);
    const auto limit = cell.band(plot.limit_field);
    plotted.push_back(
        band ? Json::array({band->mean, band->least, band->most, limit ? Json(limit->most) : Json()})
             : Json());
  }
  Json row = Json::array();
  for (const TableColumn& column : contents.columns) row.push_back(column.value(cell));
  return Json::array({cell.point, cell.protocol, contents.series_label(cell), plotted, row});
}

}  // namespace

bool is_report_page(std::string_view start) {
  // The viewer's page has the same title.
  return start.find("<title>congest</title>") != std::string_view::npos &&
         start.find(".plot") != std::string_view::npos;
}

void write_report_page(std::ostream& out, const Contents& contents) {
  fill_page(out, report_page(), [&] {
    std::string heading = to_script(page_heading(contents));
    heading.pop_back();
    out << heading << R"(,"cells":[)";
    const char* separator = "\n";
    for (const Cell& cell : contents.cells)
      out << std::exchange(separator, ",\n") << to_script(page_cell(contents, cell));
    out << "]}";
  });
}

}  // namespace congest::present
