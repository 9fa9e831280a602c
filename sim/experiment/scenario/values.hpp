// Reads the values of a scenario's keys. Each function fails at the setting's place.
#pragma once

#include "sim/experiment/scenario/scenario.hpp"
#include "sim/support/json.hpp"

namespace congest::values {

u64 integer(const Setting& setting, double least, double most);
double real(const Setting& setting, Range range);
std::string one_of(const Setting& setting, std::vector<std::string> words);
bool flag(const Setting& setting);
std::string existing_file(const Setting& setting);

template <class Enum, class Names>
Enum enum_named(const Setting& setting, const Names& names) {
  const std::string name = one_of(setting, {names.begin(), names.end()});
  return static_cast<Enum>(std::ranges::find(names, name) - names.begin());
}

/// These two take `torus`, or `{name: torus, rows: 3}`.
Choice generator(Setting given);
Choice weight_rule(const Setting& given);
std::vector<Choice> protocols(const Setting& given, const Registry& registry);
/// `7-20`, or `[7, 20]`.
Window rounds(const Setting& given);
std::vector<std::string> words(const Setting& given);
void add_crashes(const Setting& crashes, ConditionsSpec& spec);
/// From a map, or from text such as "source=a,target=b".
ColumnRoles column_roles(const Setting& setting);
/// Null if none is named.
Json column_roles_json(const ColumnRoles& roles);

}  // namespace congest::values
