// What follows from the table of settings.
#include <nlohmann/json.hpp>

#include "sim/experiment/scenario/settings_table.hpp"

namespace congest {
namespace detail {
namespace {

/// A dotted key's first part, and the rest.
std::pair<std::string_view, std::string_view> section_and_name(std::string_view key) {
  const std::size_t dot = key.find('.');
  if (dot == std::string_view::npos) return {"", key};
  return {key.substr(0, dot), key.substr(dot + 1)};
}

Json::json_pointer pointer_to(std::string_view key) {
  return Json::json_pointer('/' + join(split(key, '.'), "/"));
}

/// As in "torus:rows=3,columns=4", or without a name "rows=3,columns=4".
std::string flag_text(const Json& value) {
  if (!value.is_object()) return plain_text(value);
  std::vector<std::string> pairs;
  for (const auto& [key, item] : value.items())
    if (key != "name") pairs.push_back(cat(key, '=', plain_text(item)));
  const std::string name = value.value("name", "");
  return cat(name, name.empty() || pairs.empty() ? "" : ":", join(pairs, ","));
}

}  // namespace

const SettingRow* find_setting(std::string_view key) {
  const auto found = std::ranges::find(settings_table(), key, &SettingRow::key);
  return found == settings_table().end() ? nullptr : &*found;
}

void read_settings(const Setting& root, const Registry& registry, Scenario& scenario,
                   bool (*is_wanted)(std::string_view)) {
  std::string_view checked;
  for (const SettingRow& row : settings_table()) {
    const auto [section_name, name] = section_and_name(row.key);
    const Setting* const section = section_name.empty() ? &root : root.find(section_name);
    if (row.read == nullptr || section == nullptr || !is_wanted(section_name.empty() ? name : section_name))
      continue;
    if (section != &root && section->type == Setting::Type::scalar &&
        short_form_of(section_name) != section_name) {
      if (row.is_short_form) row.read({*section, root, registry}, scenario);
      continue;
    }
    if (section != &root && std::exchange(checked, section_name) != section_name)
      section->allow_only(scenario_keys(section_name));
    if (const Setting* value = section->find(name)) row.read({*value, *section, registry}, scenario);
  }
}

Json write_settings(const RunOfScenario& run) {
  Json scenario{{"version", scenario_version}};
  for (const SettingRow& row : settings_table())
    if (Json value = row.write != nullptr ? row.write(run) : Json(); !value.is_null())
      scenario[pointer_to(row.key)] = std::move(value);
  return scenario;
}

std::pair<std::string, Setting> setting_from_flag(const SettingRow& row,
                                                  const std::vector<std::string>& texts) {
  using enum SettingFlag::Form;
  const std::string place = row.flag.name;
  const SettingFlag::Form form = row.flag.form;
  if (form == text || form == on_off) return {row.key, Setting::scalar(texts.back(), place)};
  if (form == named) return {row.key, parse_named_choice(texts.back(), place)};
  if (form == file) {
    const std::string_view key = row.key;
    Setting map{.place = place};
    map.set("file", Setting::scalar(texts.back(), place));
    return {std::string(key.substr(0, key.rfind('.'))), map};
  }
  Setting list{.type = Setting::Type::list, .place = place};
  for (const std::string& item : form == comma_list ? split(join(texts, ","), ',') : texts) {
    const bool is_map =
        form == maps_too && item.find('@') == std::string::npos && item.find('=') != std::string::npos;
    list.items.push_back(is_map ? parse_named_choice(':' + item, place) : Setting::scalar(item, place));
    list.items.back().erase("name");
  }
  return {row.key, list};
}

FlagsOfRun flags_for(const RunOfScenario& run) {
  FlagsOfRun flags;
  for (const SettingRow& row : settings_table()) {
    const Json value = row.write != nullptr ? row.write(run) : Json();
    if (value.is_null() || to_line(value) == row.written_default) continue;
    if (row.key == std::string_view("protocols")) {
      flags.words.insert(flags.words.end(), {"--protocol", run.choice.name});
      for (const auto& [name, text] : run.choice.params)
        flags.words.insert(flags.words.end(), {"--param", cat(name, '=', text)});
    } else if (row.flag.name == nullptr || (value.is_array() && row.flag.form == SettingFlag::Form::text)) {
      flags.keys_without_flags.emplace_back(section_and_name(row.key).second);
    } else if (row.flag.form == SettingFlag::Form::on_off) {
      flags.words.emplace_back(row.flag.name);
    } else {
      for (const Json& item : value.is_array() ? value : Json::array({value}))
        flags.words.insert(flags.words.end(), {row.flag.name, flag_text(item)});
    }
  }
  return flags;
}

std::string key_of_keyword(std::string_view keyword) {
  if (keyword.find('.') != std::string_view::npos || std::ranges::count(scenario_keys(""), keyword) != 0)
    return std::string(keyword);
  for (const SettingRow& row : settings_table()) {
    const auto [section, name] = section_and_name(row.key);
    // The keys of a trace are common names of parameters.
    if (!section.empty() && (keyword == cat(section, '_', name) || (keyword == name && section != "trace")))
      return row.key;
    if (row.flag.name != nullptr && row.flag.is_keyword &&
        keyword == join(split(row.flag.name + 2, '-'), "_"))
      return row.key;
  }
  return "";
}

std::string short_form_of(std::string_view key) {
  for (const SettingRow& row : settings_table())
    if (row.is_short_form && section_and_name(row.key).first == key) return row.key;
  return std::string(key);
}

}  // namespace detail

std::vector<std::string> scenario_keys(std::string_view section) {
  std::vector<std::string> keys;
  for (const detail::SettingRow& row : detail::settings_table()) {
    const auto [own_section, name] = detail::section_and_name(row.key);
    const std::string_view key = !section.empty() || own_section.empty() ? name : own_section;
    if ((section.empty() || section == own_section) && key.find('.') == std::string_view::npos &&
        std::ranges::count(keys, key) == 0)
      keys.emplace_back(key);
  }
  return keys;
}

}  // namespace congest
