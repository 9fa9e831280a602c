#include <iostream>
#include <nlohmann/json.hpp>

#include "sim/graph/generators/generators.hpp"
#include "sim/model/problem.hpp"
#include "sim/present/table.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/usage.hpp"

namespace congest::cli {
namespace {

template <class Enums>
std::vector<std::string> names(const Enums& values) {
  std::vector<std::string> found;
  found.reserve(values.size());
  for (const auto value : values) found.emplace_back(name_of(value));
  return found;
}

Json entry_json(const std::string& name, const std::string& summary, const std::vector<Param>& params) {
  constexpr std::array type_names{"integer", "real", "word", "text"};
  Json list = Json::array();
  for (const Param& param : params)
    list.push_back({{"name", param.name},
                    {"type", type_names.at(static_cast<std::size_t>(param.type))},
                    {"default", param.fallback.empty() ? Json() : number_or_text(param.fallback)},
                    {"allowed", param.allowed()},
                    {"help", param.help}});
  return {{"name", name}, {"summary", summary}, {"params", list}};
}

void print_entry(const Json& entry) {
  std::cout << "  " << plain_text(entry["name"]) << ": " << plain_text(entry["summary"])
            << (entry.value("writable", false) ? " (also written)" : "") << '\n';
  Table table("l");
  for (const char* key : {"problem", "network"})
    if (!entry.value(key, "").empty()) table.add({key}, plain_text(entry[key]));
  if (entry.value("broadcast", false)) table.add({"broadcast"}, "yes: it also runs under --model broadcast");
  for (const char* key : {"needs", "facts", "outputs"})
    if (entry.contains(key) && !entry[key].empty())
      table.add({key}, join(entry[key].get<std::vector<std::string>>()));
  for (const Json& param : entry.value("params", Json::array()))
    table.add(
        {cat(plain_text(param["name"]), '=', param["default"].is_null() ? "" : plain_text(param["default"]))},
        cat(plain_text(param["help"]), " [", plain_text(param["allowed"]), ']'));
  table.print(std::cout, "      ");
}

Json only_named(const Json& all, const std::string& name) {
  Json found;
  std::vector<std::string> known;
  for (const auto& [section, entries] : all.items()) {
    known.push_back(section);
    for (const Json& entry : entries) {
      known.push_back(plain_text(entry["name"]));
      if (section == name || known.back() == name) found[section].push_back(entry);
    }
  }
  if (found.is_null()) throw InputError("list: " + unknown("name", name, known));
  return found;
}

}  // namespace

Json catalogue(const Registry& registry) {
  Json all;
  for (const ProtocolEntry& protocol : registry.all()) {
    Json entry = entry_json(protocol.name, protocol.summary, protocol.params);
    std::vector<std::string> needs = names(protocol.needs);
    if (protocol.network == NetworkKind::graph) needs.insert(needs.begin(), "a simple graph without loops");
    std::vector<std::string> facts = names(protocol.facts);
    for (const DerivedFact& fact : protocol.derived_facts) facts.push_back(fact.name);
    entry.update({{"problem", protocol.problem},
                  {"network", name_of(protocol.network)},
                  {"needs", needs},
                  {"broadcast", protocol.is_broadcast},
                  {"facts", facts}});
    all["protocols"].push_back(entry);
  }
  for (const ProblemEntry& problem : registered_problems())
    all["problems"].push_back(
        {{"name", problem.name}, {"summary", problem.summary}, {"outputs", names_of(problem.outputs)}});
  for (const Generator& generator : all_generators())
    all["generators"].push_back(entry_json(generator.name, generator.summary, generator.params));
  for (const WeightRule& rule : all_weight_rules())
    all["weights"].push_back(entry_json(rule.name, rule.summary, rule.params));
  for (const Format& format : all_formats())
    all["formats"].push_back({{"name", format.name},
                              {"summary", format.summary},
                              {"extensions", format.extensions},
                              {"writable", format.write != nullptr}});
  return all;
}

int list_command(const Context& context) {
  Json all = catalogue(context.registry);
  if (!context.arguments.path.empty()) all = only_named(all, context.arguments.path);
  if (context.arguments.json) {
    std::cout << to_line(all) << '\n';
    return all_well;
  }
  const char* gap = "";
  for (const auto& [section, entries] : all.items()) {
    std::cout << std::exchange(gap, "\n") << section << '\n';
    for (const Json& entry : entries) print_entry(entry);
  }
  return all_well;
}

int usage_command(const Context& context) {
  if (context.arguments.command == "manual") {
    write_manual(std::cout, usage());
  } else {
    write_completion(std::cout, usage(), catalogue(context.registry));
  }
  return all_well;
}

}  // namespace congest::cli
