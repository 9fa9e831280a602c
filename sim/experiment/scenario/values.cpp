#include "sim/experiment/scenario/values.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/graph/generators/generators.hpp"

namespace congest::values {
namespace {

using Type = Setting::Type;

ParamValues read_params(const Setting& map, const std::string& owner, const std::vector<Param>& declared,
                        std::string_view but = {}) {
  if (map.type == Type::list) map.fail(cat("the parameters of ", owner, " must be a map"));
  ParamValues values;
  for (const Setting& item : map.items) {
    if (!but.empty() && item.key == but) continue;
    const Param* param = find_param(declared, item.key);
    if (param == nullptr) item.fail(unknown(owner + " parameter", item.key, names_of(declared)));
    values[item.key] = item.as(*param);
  }
  return values;
}

/// `torus`, or `{name: torus, rows: 3}`.
template <class Lookup>
Choice read_named(const Setting& setting, const Lookup& lookup) {
  const Setting* name = setting.type == Type::map ? setting.find("name") : &setting;
  if (name == nullptr) setting.fail(cat(setting.key, " needs a name"));
  const std::string& word = name->word();
  const auto* entry = name->blame([&] { return &lookup(word); });
  return {word, Params(entry->params, read_params(setting, word, entry->params, "name")).values()};
}

Choice read_own_generator(const Setting& setting, const Setting& name) {
  Choice choice{.name = name.text, .own = name.generator};
  for (const Setting& item : setting.items)
    if (&item != &name) choice.params[item.key] = item.as(Param::text(item.key, "", ""));
  setting.blame([&] { choice.own->check(choice.params); });
  return choice;
}

/// `kvy`, or `kvy: {epsilon: 1}`.
std::vector<Choice> read_protocol(const Setting& entry, const Registry& registry) {
  if (entry.type == Type::map && entry.items.size() != 1)
    entry.fail("a protocol is a name, or 'name: {parameter: value}'; check the indentation");
  const bool has_params = entry.type == Type::map;
  std::vector<Choice> choices;
  for (const std::string& name : registry.meant_by(has_params ? entry.items[0].key : entry.word())) {
    const ProtocolEntry* protocol = entry.blame([&] { return &registry.at(name); });
    if (has_params && entry.items[0].type == Type::scalar)
      entry.fail(cat("the parameters of ", name, " must be a map, such as {epsilon: 1}"));
    choices.push_back(
        {name, has_params ? read_params(entry.items[0], name, protocol->params) : ParamValues()});
  }
  return choices;
}

Round round_in(const Setting& setting) {
  return setting.number(Param::integer("the round", "", {1, 9e18}, "")).whole().value_or(1);
}

RandomCrashes read_random_crashes(const Setting& crashes) {
  crashes.allow_only({"fraction", "from", "to"});
  const Setting* fraction = crashes.find("fraction");
  if (fraction == nullptr)
    crashes.fail("crashes need a fraction, or must be a list such as [5@3, client:2@7]");
  RandomCrashes read{real(*fraction, {0, 1})};
  if (const Setting* from = crashes.find("from")) read.from = round_in(*from);
  read.to = crashes.find("to") != nullptr ? round_in(*crashes.find("to")) : read.from;
  if (read.to < read.from) crashes.fail("'to' is before 'from'");
  return read;
}

}  // namespace

u64 integer(const Setting& setting, double least, double most) {
  return setting.number(Param::integer(setting.key, "", {least, most}, "")).whole().value_or(0);
}

double real(const Setting& setting, Range range) {
  return setting.number(Param::real(setting.key, "", range, "")).real();
}

std::string one_of(const Setting& setting, std::vector<std::string> words) {
  return setting.as(Param::choice(setting.key, std::move(words), ""));
}

bool flag(const Setting& setting) { return one_of(setting, {"true", "false"}) == "true"; }

std::string existing_file(const Setting& setting) {
  std::string path = setting.path();
  std::error_code ignored;
  if (path != "-" && !std::filesystem::exists(path, ignored))
    setting.fail(cat("there is no file ", printable(path)));
  return path;
}

// `n` and `m` stand for `vertices` and `hyperedges`.
Choice generator(Setting given) {
  const Setting* name = given.find("name");
  if (const Setting& named = name != nullptr ? *name : given; named.generator)
    return read_own_generator(given, named);
  if (name == nullptr) return read_named(given, generator_named);
  const std::string& word = name->word();
  const std::vector<Param>& declared = name->blame([&] { return &generator_named(word); })->params;
  for (Setting& item : given.items) {
    if ((item.key != "n" && item.key != "m") || find_param(declared, item.key) != nullptr) continue;
    const char* full = item.key == "n" ? "vertices" : "hyperedges";
    if (find_param(declared, full) == nullptr)
      item.fail(cat(item.key, " stands for ", full, ", but ", word, " takes ",
                    declared.empty() ? "no parameters" : join(names_of(declared))));
    if (given.find(full) != nullptr)
      item.fail(cat(item.key, " stands for ", full, "; give only one of them"));
    item.key = full;
  }
  return read_named(given, generator_named);
}

Choice weight_rule(const Setting& given) { return read_named(given, weight_rule_named); }

std::vector<Choice> protocols(const Setting& given, const Registry& registry) {
  if (given.type == Type::map && given.items.size() > 1)
    given.fail("protocols must be a list: put '- ' before each");
  const std::vector<Setting> entries = given.listed();
  if (entries.empty() || entries.size() > 1000) given.fail("protocols must list 1 to 1000 protocols");
  std::vector<Choice> choices;
  for (const Setting& entry : entries) {
    for (Choice& choice : read_protocol(entry, registry)) {
      if (std::ranges::find(choices, choice) != choices.end())
        entry.fail(choice.name + " is listed twice with the same parameters");
      choices.push_back(std::move(choice));
    }
  }
  label_protocols(choices);
  return choices;
}

Window rounds(const Setting& given) {
  const bool is_pair = given.type == Type::list && given.items.size() == 2;
  const std::string text = is_pair ? cat(given.items[0].word(), '-', given.items[1].word()) : given.word();
  return given.blame([&] { return Window::parse(text); });
}

std::vector<std::string> words(const Setting& given) {
  std::vector<std::string> all;
  for (const Setting& item : given.listed()) all.push_back(item.word());
  return all;
}

void add_crashes(const Setting& crashes, ConditionsSpec& spec) {
  for (const Setting& crash : crashes.listed()) {
    if (crash.type == Setting::Type::map) {
      if (spec.faults.random_crashes.fraction != 0) crash.fail("there can be only one fraction of crashes");
      spec.faults.random_crashes = read_random_crashes(crash);
      continue;
    }
    const std::size_t at = crash.word().rfind('@');
    if (at == std::string::npos || at == 0)
      crash.fail(cat("a crash is NODE@ROUND, such as 5@3, not ", quote(crash.text)));
    Setting round = Setting::scalar(crash.text.substr(at + 1), crash.place);
    round.key = "the round of a crash";
    spec.crashes.emplace_back(crash.text.substr(0, at), round_in(round));
  }
}

ColumnRoles column_roles(const Setting& setting) {
  Setting map = setting;
  if (setting.type == Setting::Type::scalar) {
    map = {.type = Setting::Type::map, .place = setting.place};
    for (const std::string& pair : split(setting.text, ',')) {
      const Setting item = parse_key_value(std::string(trim(pair)), setting.place);
      map.set(item.key, item);
    }
  }
  map.allow_only({"source", "target", "weight", "vertex_weight"});
  const auto name_for = [&](const char* role) -> std::string {
    const Setting* const name = map.find(role);
    return name == nullptr                        ? ""
           : name->type == Setting::Type::nothing ? "none"
                                                  : name->as(Param::text(role, "", ""));
  };
  ColumnRoles roles{name_for("source"), name_for("target"), name_for("weight"), name_for("vertex_weight")};
  if (roles.source.empty() != roles.target.empty()) setting.fail("name both the source and the target");
  return roles;
}

Json column_roles_json(const ColumnRoles& roles) {
  Json object;
  for (const auto& [role, name] : {std::pair{"source", roles.source},
                                   {"target", roles.target},
                                   {"weight", roles.weight},
                                   {"vertex_weight", roles.vertex_weight}})
    if (!name.empty()) object[role] = name;
  return object;
}

}  // namespace congest::values
