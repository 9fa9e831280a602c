#include "sim/experiment/scenario/axis.hpp"

#include <glob.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>
#include <utility>

#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

using Type = Setting::Type;

constexpr std::size_t most_axis_values = 100'000;

double number_at(const Setting& range, const char* key, Range allowed) {
  const Setting* item = range.find(key);
  if (item == nullptr) range.fail(cat("a range needs '", key, "'"));
  return item->number(Param::real(key, "", allowed, "")).real();
}

std::vector<Setting> expand_range(const Setting& range) {
  range.allow_only({"from", "to", "step", "factor"});
  const bool geometric = range.find("factor") != nullptr;
  if (geometric && range.find("step") != nullptr) range.fail("a range has a step or a factor, not both");
  const double from = number_at(range, "from", {0, 1e19, geometric});
  const double to = number_at(range, "to", {0, 1e19, geometric});
  const double factor = geometric ? number_at(range, "factor", {0, 1e19, true}) : 0;
  const double step = range.find("step") == nullptr ? 1 : number_at(range, "step", {-1e19, 1e19});
  const double steps = geometric ? std::log(to / from) / std::log(factor) : (to - from) / step;
  if (!(steps >= 0) || std::isinf(steps)) range.fail("the range never gets from 'from' to 'to'");
  if (steps >= most_axis_values)
    range.fail(cat("the range has more than the limit of ", grouped(most_axis_values), " values"));
  std::vector<Setting> values;
  double value = from;
  for (u64 index = 0; index <= static_cast<u64>(steps + 1e-9); ++index) {
    if (!geometric && std::abs(value) < std::abs(step) * 1e-9) value = 0;
    // Fifteen digits turn 0.1 + 0.2 back into 0.3.
    values.push_back(Setting::scalar(short_number(value, value == std::floor(value) ? 19 : 15), range.place));
    value = geometric ? value * factor : from + static_cast<double>(index + 1) * step;
  }
  return values;
}

std::vector<Setting> expand_glob(const Setting& pattern) {
  std::error_code ignored;
  if (pattern.word().find_first_of("*?[") == std::string::npos ||
      std::filesystem::exists(pattern.path(), ignored))
    return {pattern};
  const std::string folder = pattern.text.starts_with('/') ? "" : pattern.folder;
  std::string escaped;
  for (const char letter : folder)
    escaped +=
        std::string_view("*?[\\").find(letter) == std::string_view::npos ? cat(letter) : cat('\\', letter);
  glob_t matches{};
  glob((escaped + pattern.text).c_str(), GLOB_MARK | GLOB_NOSORT, nullptr, &matches);
  std::vector<Setting> files;
  for (std::size_t index = 0; index < matches.gl_pathc; ++index) {
    const std::string_view path = matches.gl_pathv[index];
    if (!path.ends_with('/')) files.emplace_back(pattern).text = path.substr(folder.size());
  }
  globfree(&matches);
  if (files.empty()) pattern.fail(cat("no file matches ", printable(pattern.path())));
  std::ranges::sort(files, {}, &Setting::text);
  return files;
}

Axis read_axis(const Setting& entry) {
  Axis axis{entry.key, {}};
  const bool is_file = entry.key.ends_with(".file") || entry.key == "network.inputs";
  const auto add = [&](const std::vector<Setting>& values) {
    axis.values.insert(axis.values.end(), values.begin(), values.end());
  };
  for (const Setting& item : entry.listed()) {
    if (item.find("from") != nullptr || entry.type == Type::map) {
      add(expand_range(item));
    } else {
      add(is_file ? expand_glob(item) : std::vector{item});
    }
    if (axis.values.size() > most_axis_values)
      entry.fail(cat("a key has more than the limit of ", grouped(most_axis_values), " values"));
  }
  if (axis.values.empty()) entry.fail(printable(entry.key) + " has no values to sweep");
  std::set<std::string> seen;
  for (Setting& value : axis.values) {
    // One spelling per number, so that 1e3 and 1000 are the same point.
    if (const auto number = Decimal::parse(value.text); number && !is_file)
      value.as_written = std::exchange(value.text, number->text());
    if (!seen.insert(value.flow()).second) value.fail(cat(quote(value.flow()), " is listed twice"));
  }
  return axis;
}

}  // namespace

std::vector<Axis> read_axes(const Setting& sweep) {
  if (sweep.type != Type::map)
    sweep.fail("sweep must map keys to values, such as 'network.weights.max: [1, 1e3]'");
  std::vector<Axis> axes;
  for (const Setting& entry : sweep.items) {
    const std::vector<std::string> parts = split(entry.key, '.');
    if (parts.size() > 4) entry.fail(cat("there is no key ", quote(entry.key)));
    for (const detail::SettingRow& row : detail::settings_table())
      if (!row.can_be_swept && split(row.key, '.')[0] == parts[0]) entry.fail(parts[0] + " cannot be swept");
    axes.push_back(read_axis(entry));
  }
  return axes;
}

}  // namespace congest
