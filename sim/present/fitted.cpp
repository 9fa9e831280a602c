#include "sim/present/fitted.hpp"

#include "sim/support/text.hpp"

namespace congest::present {

statistics::Growth growth_of(const std::vector<const Observations::Group*>& groups) {
  std::vector<statistics::Sample> samples;
  u64 failed = 0;
  u64 lacking = 0;
  for (const Observations::Group* group : groups)
    for (const Observations::Run& run : group->runs)
      run.x&& run.y ? samples.push_back({*run.x, *run.y}) : void(++(run.has_failed ? failed : lacking));
  statistics::Growth growth = statistics::fit_growth(samples);
  if (failed != 0) growth.doubts.push_back(counted(failed, "failed run") + " left out");
  if (lacking != 0) growth.doubts.push_back(counted(lacking, "run") + " without a number left out");
  return growth;
}

Sheet growth_sheet(const Observations& runs, const Naming& name) {
  runs.require_numbers();
  const std::set<std::size_t> behind_x = runs.keys_behind_x();
  Sheet sheet{.caption =
                  printable(cat("Growth of ", name(runs.field), " in ", name(runs.abscissa.name()),
                                ". The shape is the g for which a + b g(x) fits best, but the data rule out "
                                "none of the plausible ones. "
                                "The exponent is the slope of a log-log fit, with its 95% interval."))};
  for (std::size_t key = 0; key < runs.keys.size(); ++key)
    if (!behind_x.contains(key)) sheet.headings.push_back(name(runs.keys[key]));
  sheet.leading = sheet.headings.size() + 1;
  sheet.headings.insert(sheet.headings.end(), {"protocol", "shape", "plausible", "exponent", "exponent_low",
                                               "exponent_high", "points", "note"});

  std::map<std::string, std::size_t> places;
  std::vector<std::vector<const Observations::Group*>> curves;
  for (const Observations::Group& group : runs.groups) {
    std::vector<Json> held;
    for (std::size_t key = 0; key < runs.keys.size(); ++key)
      if (!behind_x.contains(key)) held.push_back(group.point[key]);
    const auto [place, is_new] = places.try_emplace(to_line(held) + group.protocol, curves.size());
    if (is_new) {
      curves.emplace_back();
      sheet.rows.emplace_back();
      for (const Json& value : held) sheet.rows.back().emplace_back(value, 15);
      sheet.rows.back().emplace_back(name(group.protocol));
    }
    curves[place->second].push_back(&group);
  }
  for (std::size_t index = 0; index < curves.size(); ++index) {
    const statistics::Growth growth = growth_of(curves[index]);
    std::vector<Sheet::Entry>& row = sheet.rows[index];
    Json shapes = Json::array();
    for (const statistics::Curve& curve : growth.plausible) shapes.push_back(curve.shape);
    row.emplace_back(growth.is_fitted && !shapes.empty() ? shapes[0] : Json());
    row.emplace_back(shapes, !growth.is_fitted ? "any" : shapes.empty() ? "none" : cell_text(shapes));
    const auto [estimate, low, high] = growth.exponent.value_or(statistics::Interval{});
    for (const double exponent : {estimate, low, high})
      growth.exponent ? row.emplace_back(exponent, fixed_text(exponent, 3)) : row.emplace_back();
    row.emplace_back(growth.points);
    row.emplace_back(join(growth.doubts, "; "));
  }
  return sheet;
}

}  // namespace congest::present
