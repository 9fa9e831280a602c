#include "sim/present/observations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/present/record_cells.hpp"
#include "sim/present/spread.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

constexpr std::string_view point_prefix = "point.";
/// Tables that a user has joined can have several instances under one name and seed.
constexpr std::array marks_of_instance{"seed",
                                       "repetition",
                                       "instance.name",
                                       "instance.vertices",
                                       "instance.hyperedges",
                                       "instance.total_weight"};

std::optional<double> number_in(const Json& value) {
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

std::vector<std::string> swept_keys_in(const std::vector<std::string>& columns) {
  std::vector<std::string> keys;
  for (const std::string& column : columns)
    if (!swept_key_in(column).empty()) keys.push_back(swept_key_in(column));
  return keys;
}

std::string required_column(const std::string& name, const std::vector<std::string>& columns,
                            std::string_view what) {
  std::string column = column_meant(name, columns);
  if (!column.empty()) return column;
  std::vector<std::string> known = swept_keys_in(columns);
  for (const std::string& other : columns)
    if (swept_key_in(other).empty())
      known.push_back(other.substr(other.starts_with("result.") ? other.find('.') + 1 : 0));
  throw InputError(unknown(what, name, known));
}

}  // namespace

std::string swept_key_in(const std::string& column) {
  return column.starts_with(point_prefix) ? column.substr(point_prefix.size()) : "";
}

std::string column_meant(const std::string& name, const std::vector<std::string>& columns) {
  for (const std::string& column : {cat(point_prefix, name), name, "result." + name})
    if (std::ranges::count(columns, column) != 0) return column;
  std::vector<std::string> keys = swept_keys_in(columns);
  std::erase_if(keys, [&](const std::string& key) { return !key.ends_with('.' + name); });
  return keys.size() == 1 ? cat(point_prefix, keys[0]) : "";
}

Abscissa Abscissa::named(const std::string& name, const std::vector<std::string>& columns) {
  const bool is_reciprocal = name.starts_with("1/");
  if (!name.empty())
    return {required_column(name.substr(is_reciprocal ? 2 : 0), columns, "swept key or column"),
            is_reciprocal};
  const std::vector<std::string> keys = swept_keys_in(columns);
  if (keys.size() == 1) return {cat(point_prefix, keys[0])};
  throw InputError(cat("say what to fit against: ", keys.empty() ? "" : printable(join(keys)) + ", or ",
                       "a column such as instance.vertices"));
}

std::string Abscissa::name() const {
  return cat(is_reciprocal ? "1/" : "", swept_key_in(column).empty() ? column : swept_key_in(column));
}

std::optional<double> Observations::Group::mean_x() const {
  Spread spread;
  for (const Run& run : runs)
    if (run.x) spread.add(*run.x);
  const std::optional<Interval> range = spread.range();
  return range ? std::optional(range->estimate) : std::nullopt;
}

Observations::Observations(const std::vector<std::string>& columns, const std::string& y, Abscissa x)
    : field(required_column(y, columns, "field")), abscissa(std::move(x)), keys(swept_keys_in(columns)) {}

Observations::Group Observations::group_of(const Json& record) const {
  Group group{std::vector<Json>(keys.size()),
              plain_text(record.value("label", record.value("protocol", Json(""))))};
  for_each_cell(record, [&](const std::string& name, const Json& value) {
    if (const auto key = std::ranges::find(keys, swept_key_in(name)); key != keys.end())
      group.point[static_cast<std::size_t>(key - keys.begin())] = value;
  });
  return group;
}

void Observations::add(const Json& record) {
  Run run{"", record.value("status", Json("ok")) != "ok"};
  for_each_cell(record, [&](const std::string& name, const Json& value) {
    if (std::ranges::count(marks_of_instance, name) != 0) run.instance += to_line(value) + ' ';
    if (name == field && !run.has_failed) run.y = number_in(value);
    if (name == abscissa.column) run.x = number_in(value);
  });
  if (run.x && abscissa.is_reciprocal) run.x = *run.x == 0 ? std::nullopt : std::optional(1 / *run.x);
  Group group = group_of(record);
  const auto [place, is_new] = places_.try_emplace(to_line(group.point) + group.protocol, groups.size());
  if (is_new) groups.push_back(std::move(group));
  groups[place->second].runs.push_back(std::move(run));
}

// A column such as the largest degree also moves a little with any key that changes the seed. So a key
// counts if, by itself, it moves x at least half as far as any other does.
std::set<std::size_t> Observations::keys_behind_x() const {
  std::vector<double> reach(keys.size());
  for (std::size_t key = 0; key < keys.size(); ++key) {
    if (keys[key] == swept_key_in(abscissa.column)) return {key};
    std::map<std::string, Spread> by_others;
    for (const Group& group : groups) {
      std::vector<Json> others = group.point;
      others[key] = group.protocol;
      if (const std::optional<double> x = group.mean_x()) by_others[to_line(others)].add(*x);
    }
    for (const auto& [others, spread] : by_others)
      if (const std::optional<Interval> range = spread.range())
        reach[key] += (range->high - range->low) / static_cast<double>(by_others.size());
  }
  std::set<std::size_t> behind;
  for (std::size_t key = 0; key < keys.size(); ++key)
    if (reach[key] > 0 && 2 * reach[key] >= std::ranges::max(reach)) behind.insert(key);
  return behind;
}

void Observations::require_numbers() const {
  const auto require = [&](std::optional<double> Run::*number, const std::string& name, const char* which) {
    for (const Group& group : groups)
      if (std::ranges::any_of(group.runs, [&](const Run& run) { return (run.*number).has_value(); })) return;
    throw InputError(cat("no ", which, " has a number in ", quote(name)));
  };
  require(&Run::y, field, "valid run");
  if (!abscissa.column.empty()) require(&Run::x, abscissa.name(), "run");
}

}  // namespace congest::present
