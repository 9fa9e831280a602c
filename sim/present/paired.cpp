#include "sim/present/paired.hpp"

#include <algorithm>
#include <cmath>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

using PairedRow = PairedComparison::Row;
using RunsByInstance = std::map<std::string, const Observations::Run*>;

RunsByInstance by_instance(const Observations::Group& group) {
  RunsByInstance runs;
  for (const Observations::Run& run : group.runs)
    if (!runs.emplace(run.instance, &run).second)
      throw InputError(
          cat("the runs cannot be paired, since ", quote(group.protocol),
              " has two with one point, seed and repetition; give variants labels of their own"));
  return runs;
}

PairedRow pair_up(const Observations::Group& group, const Observations::Group& baseline) {
  PairedRow row{group.point, group.protocol};
  RunsByInstance others = by_instance(baseline);
  for (const auto& [instance, run] : by_instance(group)) {
    const auto found = others.extract(instance);
    const Observations::Run* const other = found ? found.mapped() : nullptr;
    if (other == nullptr || !run->y || !other->y) {
      ++(run->has_failed || (other != nullptr && other->has_failed) ? row.failed : row.lacking);
      continue;
    }
    const double difference = *run->y - *other->y;
    row.differences.add(difference);
    ++(difference < 0 ? row.wins : difference == 0 ? row.ties : row.losses);
  }
  row.lacking += others.size();
  return row;
}

/// -1 if the interval lies below 0, and 1 if above.
int clear_sign(const PairedRow& row) {
  const std::optional<double> margin = row.differences.margin();
  const double mean = row.differences.range().value_or(Interval{}).estimate;
  return !margin || std::abs(mean) <= *margin ? 0 : mean < 0 ? -1 : 1;
}

/// As in "takes 3 fewer rounds" and "is 0.1 lower in ratio".
std::string lead_text(int sign, const std::string& measure, const std::string& amount) {
  if (measure == "rounds" || measure == "messages" || measure == "bits")
    return cat("takes ", amount, amount.empty() ? "" : " ", sign < 0 ? "fewer " : "more ", measure);
  return cat("is ", amount, amount.empty() ? "" : " ", sign < 0 ? "lower in " : "higher in ", measure);
}

std::string listed(std::vector<std::string> parts, const char* separator) {
  if (parts.size() > 1) parts.back().insert(0, "and ");
  return join(parts, separator);
}

}  // namespace

std::string baseline_among(const std::string& name, const std::vector<std::string>& labels) {
  if (labels.size() < 2)
    throw InputError(cat("there is no other protocol to compare with the baseline ", quote(name),
                         "; to compare variants, list each as a protocol"));
  std::string spaced = name;
  std::ranges::replace_if(
      spaced, [](char letter) { return letter == ':' || letter == ','; }, ' ');
  for (const std::string& label : {name, spaced})
    if (std::ranges::count(labels, label) != 0) return label;
  std::vector<std::string> variants;
  std::ranges::copy_if(labels, std::back_inserter(variants),
                       [&](const std::string& label) { return label.starts_with(spaced + ' '); });
  if (variants.size() == 1) return variants[0];
  if (variants.empty()) throw InputError(unknown("baseline", name, labels));
  throw InputError(cat("the baseline ", quote(name), " can be any of: ", printable(join(variants))));
}

std::vector<Sheet::Entry> PairedRow::entries() const {
  std::vector<Sheet::Entry> all(3);
  const std::optional<double> margin = differences.margin();
  if (const std::optional<Interval> range = differences.range()) {
    const double mean = range->estimate;
    const double grain = margin.value_or(0) != 0 ? margin.value_or(0) : std::abs(mean);
    const bool is_whole = margin.value_or(0) == 0 && mean == std::floor(mean);
    const int decimals =
        is_whole ? 0 : std::clamp(1 - static_cast<int>(std::floor(std::log10(grain))), 0, 12);
    all[0] = {mean, fixed_text(mean, decimals)};
    if (margin) all[1] = {mean - *margin, fixed_text(mean - *margin, decimals)};
    if (margin) all[2] = {mean + *margin, fixed_text(mean + *margin, decimals)};
  }
  for (const u64 count : {wins, ties, losses}) all.emplace_back(count);
  return all;
}

PairedComparison::PairedComparison(const Observations& runs, const std::string& baseline)
    : field_(runs.field), keys_(runs.keys) {
  for (const Observations::Group& group : runs.groups)
    if (std::ranges::count(protocols_, group.protocol) == 0) protocols_.push_back(group.protocol);
  baseline_ = baseline_among(baseline, protocols_);
  std::erase(protocols_, baseline_);
  std::map<std::string, const Observations::Group*> baselines;
  for (const Observations::Group& group : runs.groups)
    if (group.protocol == baseline_) baselines[to_line(group.point)] = &group;
  for (const Observations::Group& group : runs.groups) {
    const auto other = baselines.find(to_line(group.point));
    if (group.protocol != baseline_)
      rows_.push_back(other == baselines.end() ? pair_up(group, {}) : pair_up(group, *other->second));
  }
}

const PairedRow* PairedComparison::find(const Observations::Group& group) const {
  const auto found = std::ranges::find_if(
      rows_, [&](const Row& row) { return row.protocol == group.protocol && row.point == group.point; });
  return found == rows_.end() ? nullptr : &*found;
}

std::vector<std::string> PairedComparison::headings(const Naming& name) const {
  const std::string difference = name(field_) + " diff";
  return {difference, difference + " low", difference + " high", "wins", "ties", "losses"};
}

std::string PairedComparison::verdict_on(const std::string& protocol, const std::string& measure) const {
  std::vector<const Row*> own;
  for (const Row& row : rows_)
    if (row.protocol == protocol) own.push_back(&row);
  const auto count = [&](const auto& test) {
    return static_cast<u64>(std::ranges::count_if(own, [&](const Row* row) { return test(*row); }));
  };
  const u64 thin = count([](const Row& row) { return row.differences.numbers() < 2; });
  if (thin == own.size()) return "has too few pairs to tell";
  const std::string but =
      thin == 0 ? "" : cat(" (with too few pairs to tell at ", counted(thin, "point"), ')');
  if (count([](const Row& row) { return row.wins + row.losses != 0; }) == 0) return "ties in every pair";
  const u64 ahead = count([](const Row& row) { return clear_sign(row) < 0; });
  const u64 behind = count([](const Row& row) { return clear_sign(row) > 0; });
  if (ahead + behind == 0) return "shows no clear difference" + but;
  const int sign = ahead >= behind ? -1 : 1;
  if (own.size() == 1) {
    // The confidence is that of the interval, and not of its middle.
    const double lead = std::abs(own[0]->differences.range()->estimate);
    const double margin = *own[0]->differences.margin();
    const auto text = [](double end) {
      return end < 100 || end > 1e18 ? short_number(end, 3) : grouped(static_cast<u64>(std::round(end)));
    };
    const std::string least = text(lead - margin);
    const std::string most = text(lead + margin);
    return lead_text(sign, measure, least == most ? least : cat(least, " to ", most));
  }
  const u64 points = std::max(ahead, behind);
  return cat(lead_text(sign, measure, ""), " at ", points == own.size() ? "all" : cat(points, " of"), ' ',
             own.size(), " points",
             points == ahead + behind
                 ? ""
                 : cat(sign < 0 ? " but loses at " : " but wins at ", ahead + behind - points),
             but);
}

std::string PairedComparison::conclusion(const Naming& name) const {
  std::vector<std::string> verdicts;
  std::array<std::vector<std::string>, 2> left_out;
  for (const std::string& protocol : protocols_) {
    verdicts.push_back(cat(name(protocol), ' ', verdict_on(protocol, name(field_))));
    std::array<u64, 2> pairs{};
    for (const Row& row : rows_)
      if (row.protocol == protocol) pairs = {pairs[0] + row.failed, pairs[1] + row.lacking};
    for (std::size_t cause = 0; cause < 2; ++cause)
      if (pairs.at(cause) != 0)
        left_out.at(cause).push_back(cat(counted(pairs.at(cause), "pair"), " of ", name(protocol)));
  }
  std::string text = cat("Paired by instance with ", name(baseline_), ", and at 95% confidence, ",
                         listed(verdicts, ", "), '.');
  if (!left_out[0].empty()) text += cat(" Left out because a run failed: ", join(left_out[0]), '.');
  if (!left_out[1].empty())
    text += cat(" Left out because a run is missing or lacks the field: ", join(left_out[1]), '.');
  return printable(text);
}

Sheet PairedComparison::sheet(const Naming& name) const {
  Sheet made{.leading = keys_.size() + 1, .caption = conclusion(name)};
  std::ranges::transform(keys_, std::back_inserter(made.headings), name);
  made.headings.emplace_back("protocol");
  std::ranges::copy(headings(name), std::back_inserter(made.headings));
  made.headings.insert(made.headings.end(), {"pairs", "left out"});
  for (const Row& row : rows_) {
    std::vector<Sheet::Entry>& entries = made.rows.emplace_back();
    for (const Json& value : row.point) entries.emplace_back(value, 15);
    entries.emplace_back(name(row.protocol));
    std::ranges::copy(row.entries(), std::back_inserter(entries));
    entries.emplace_back(row.differences.numbers());
    const u64 left_out = row.failed + row.lacking;
    entries.emplace_back(left_out, left_out == 0 ? "" : grouped(left_out));
  }
  return made;
}

}  // namespace congest::present
