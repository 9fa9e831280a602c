#include <iostream>
#include <nlohmann/json.hpp>

#include "sim/present/catalogue.hpp"
#include "sim/present/tables/table.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/usage.hpp"

namespace congest::cli {
namespace {

void print_entry(const Json& entry) {
  std::cout << "  " << plain_text(entry["name"]) << ": " << plain_text(entry["summary"])
            << (entry.value("writable", false) ? " (also written)" : "") << '\n';
  Table table("l");
  for (const char* key : {"problem", "network"})
    if (!entry.value(key, "").empty()) table.add({key}, plain_text(entry[key]));
  if (entry.value("broadcast", false)) table.add({"broadcast"}, "yes: it also runs under --model broadcast");
  if (entry.value("asynchronous", false))
    table.add({"asynchronous"}, "yes: it needs no synchroniser under --delay");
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
