#include "sim/report/cells.hpp"
#include "sim/present/record_wording.hpp"

#include <cmath>

#include "sim/experiment/sweep/results_store.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

Band wilson_interval(double hits, double all) {
  constexpr double z = 1.96;
  const double share = hits / all;
  const double centre = share + z * z / (2 * all);
  const double margin = z * std::sqrt(share * (1 - share) / all + z * z / (4 * all * all));
  const double scale = 1 + z * z / all;
  return {share, std::clamp((centre - margin) / scale, 0.0, share),
          std::clamp((centre + margin) / scale, share, 1.0)};
}

}  // namespace

const Spread& Cell::spread(std::string_view field) const {
  static const Spread none;
  const auto found = spreads.find(field);
  return found == spreads.end() ? none : found->second;
}

std::optional<Band> Cell::band(std::string_view field) const {
  if (field != valid_share) return spread(field).numbers() == valid ? spread(field).band() : std::nullopt;
  return wilson_interval(static_cast<double>(valid), static_cast<double>(valid + failed));
}

std::vector<Cell> gather_cells(const Survey& survey, const std::set<std::string>& fields,
                               const RecordVisitor& also) {
  std::vector<Cell> cells;
  std::map<std::string, std::size_t> places;
  for_each_record(survey.path, [&](const Json& record, u64 /*offset*/, u64 /*length*/) {
    also(record);
    const auto protocol = std::ranges::find(survey.protocols, label_of(record));
    // A running sweep may have added it since the survey.
    if (protocol == survey.protocols.end()) return;
    const Json values = record.value("point", Json());
    std::vector<Json> point;
    point.reserve(survey.swept.size());
    for (const std::string& key : survey.swept) point.push_back(values.contains(key) ? values[key] : Json());
    const auto [place, is_new] = places.try_emplace(to_line(point) + *protocol, cells.size());
    if (is_new)
      cells.push_back({std::move(point), static_cast<std::size_t>(protocol - survey.protocols.begin())});
    Cell& cell = cells[place->second];
    if (cell.network.empty()) cell.network = network_of(record);
    if (record["status"] != "ok") {
      if (cell.failed++ == 0)
        cell.first_failure = cat(field_text(record, "status"), ": ", error_line(record));
      return;
    }
    ++cell.valid;
    for_each_measure(record, [&](const std::string& name, const Json& value) {
      if (const auto kept = fields.find(name); kept != fields.end()) cell.spreads[*kept].add(value);
    });
  });
  return cells;
}

}  // namespace congest::present
