#include "sim/report/cells.hpp"

#include "sim/experiment/sweep/results_store.hpp"
#include "sim/present/record_wording.hpp"
#include "sim/support/text.hpp"

namespace congest::present {

const Spread& Cell::spread(std::string_view field) const {
  static const Spread none;
  const auto found = spreads.find(field);
  return found == spreads.end() ? none : found->second;
}

std::optional<Interval> Cell::band(std::string_view field, ReportSpec::Band kind) const {
  if (field == valid_share) return statistics::wilson_interval(valid, valid + failed);
  const Spread& values = spread(field);
  const std::optional<Interval> range = values.numbers() == valid ? values.range() : std::nullopt;
  if (!range || kind == ReportSpec::Band::range) return range;
  const double reach = (kind == ReportSpec::Band::sd ? values.deviation() : values.margin()).value_or(0);
  return Interval{range->estimate, range->estimate - reach, range->estimate + reach};
}

std::string runs_text(const std::vector<const Cell*>& cells) {
  u64 least = never;
  u64 most = 0;
  bool any_failed = false;
  for (const Cell* cell : cells) {
    if (cell->valid != 0) least = std::min(least, cell->valid);
    most = std::max(most, cell->valid);
    any_failed |= cell->failed != 0;
  }
  return cat(least < most ? grouped(least) + " to " : "", counted(most, any_failed ? "valid run" : "run"));
}

std::vector<Cell> gather_cells(const Survey& survey, const std::set<std::string>& fields,
                               const RecordVisitor& also) {
  std::vector<Cell> cells;
  std::map<std::string, std::size_t> places;
  for_each_record(survey.path, [&](const Json& record, u64 /*offset*/, u64 /*length*/) {
    const auto protocol = std::ranges::find(survey.protocols, label_of(record));
    // A running sweep may have added it since the survey.
    if (protocol == survey.protocols.end()) return;
    also(record);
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
