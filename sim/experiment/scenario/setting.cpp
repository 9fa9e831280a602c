#include "sim/experiment/scenario/setting.hpp"

#include <algorithm>

#include "sim/support/text.hpp"

namespace congest {
namespace {

/// The key that a scalar stands for where a map is allowed too.
const char* short_form_key(const std::string& key) {
  if (key == "bandwidth") return "bits";
  return key == "trace" || key == "network" ? "file" : "name";
}

}  // namespace

void Setting::fail(const std::string& cause) const { throw InputError(cat(place, ": ", cause)); }

const Setting* Setting::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &Setting::key);
  return type != Type::map || found == items.end() ? nullptr : &*found;
}

void Setting::allow_only(const std::vector<std::string>& keys) const {
  if (type != Type::map)
    fail(cat(key.empty() ? "a scenario" : key, " must be a map with keys such as ", keys[0]));
  for (const Setting& item : items)
    if (std::ranges::find(keys, item.key) == keys.end()) item.fail(unknown("key", item.key, keys));
}

const std::string& Setting::word() const {
  if (type != Type::scalar || text.empty())
    fail(cat(key.empty() ? "this entry" : printable(key), " needs a single value"));
  return text;
}

std::string Setting::as(const Param& param) const {
  const std::string& value = param.type == Param::Type::text && !as_written.empty() ? as_written : word();
  return blame([&] { return param.accept(value); });
}

Decimal Setting::number(const Param& param) const {
  return parse_decimal_or_quotient(as(param)).value_or(Decimal{});
}

std::string Setting::path() const { return word() == "-" || text.starts_with('/') ? text : folder + text; }

std::string Setting::flow() const {
  if (type == Type::nothing || type == Type::scalar) return text;
  std::vector<std::string> parts;
  parts.reserve(items.size());
  for (const Setting& item : items)
    parts.push_back(type == Type::map ? cat(item.key, ": ", item.flow()) : item.flow());
  return type == Type::map ? cat('{', join(parts), '}') : cat('[', join(parts), ']');
}

void Setting::set(std::string_view dotted, Setting value) {
  if (type == Type::list) value.fail(cat(printable(key), " is a list, and has no key ", quote(dotted)));
  if (type == Type::scalar)
    items = {{.type = Type::scalar,
              .text = text,
              .place = place,
              .folder = folder,
              .key = short_form_key(key),
              .generator = std::move(generator)}};
  if (place.empty()) place = value.place;
  type = Type::map;
  const std::size_t dot = dotted.find('.');
  const std::string name(dotted.substr(0, dot));
  if (find(name) == nullptr) items.push_back({.key = name});
  Setting& child = *std::ranges::find(items, name, &Setting::key);
  if (dot != std::string_view::npos) return child.set(dotted.substr(dot + 1), std::move(value));
  child = std::move(value);
  child.key = name;
}

void Setting::erase(std::string_view dotted) {
  const std::size_t dot = dotted.find('.');
  const auto found = std::ranges::find(items, dotted.substr(0, dot), &Setting::key);
  if (found == items.end()) return;
  if (dot == std::string_view::npos) {
    items.erase(found);
  } else {
    found->erase(dotted.substr(dot + 1));
  }
}

Setting parse_key_value(const std::string& text, const std::string& flag) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0)
    throw InputError(cat(flag, ": expected KEY=VALUE, not ", quote(text)));
  Setting setting = Setting::scalar(text.substr(equals + 1), flag);
  setting.key = text.substr(0, equals);
  return setting;
}

Setting parse_named_choice(const std::string& text, const std::string& flag) {
  const std::size_t colon = text.find(':');
  Setting choice{.type = Setting::Type::map, .place = flag};
  choice.set("name", Setting::scalar(text.substr(0, colon), flag));
  if (colon == std::string::npos) return choice;
  for (const std::string& part : split(text.substr(colon + 1), ',')) {
    const Setting param = parse_key_value(part, flag);
    choice.set(param.key, param);
  }
  return choice;
}

}  // namespace congest
