#include "sim/experiment/scenario/scenario.hpp"

#include "sim/experiment/scenario/identity.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/experiment/scenario/values.hpp"

namespace congest {
namespace {

void require_one_origin(const Setting& network) {
  if (network.type == Setting::Type::scalar) return;
  network.allow_only(scenario_keys("network"));
  const bool has_file = network.find("file") != nullptr;
  const bool has_generator = network.find("generator") != nullptr;
  const Setting* instance = network.find("instance");
  if (instance == nullptr && has_file == has_generator)
    network.fail("network needs either a file or a generator");
  if (instance != nullptr && (has_file || has_generator))
    instance->fail("an instance goes with no file and no generator");
}

}  // namespace

void label_protocols(std::vector<Choice>& choices) {
  for (Choice& choice : choices) {
    choice.label = choice.name;
    for (const auto& param : choice.params) {
      const auto differs = [&](const Choice& other) {
        return other.name == choice.name && std::ranges::count(other.params, param) == 0;
      };
      if (std::ranges::any_of(choices, differs)) choice.label += cat(' ', param.first, '=', param.second);
    }
  }
}

Setting instance_setting(std::shared_ptr<const Instance> instance, std::string place, bool with_edge_inputs) {
  Hash hash;
  hash.add(instance_digest(*instance, with_edge_inputs));
  for (const std::string& name : instance->vertex_names) hash.add(name);
  Setting setting = Setting::scalar(cat(instance->name, '@', hex(hash.value())), std::move(place));
  setting.instance = std::move(instance);
  return setting;
}

void require_known_keys(const Setting& root) {
  if (const Setting* version = root.find("version");
      version != nullptr && values::integer(*version, 1, 1e9) > scenario_version)
    version->fail(cat("this scenario needs a newer congest; this one reads version ", scenario_version));
  root.allow_only(scenario_keys(""));
}

Scenario resolve(const Setting& root, const Registry& registry) {
  require_known_keys(root);
  Scenario scenario;
  detail::read_settings(root, registry, scenario, [](std::string_view key) { return key != "network"; });
  // Turning totals_only off asks for no trace.
  if (const Setting* trace = root.find("trace"); trace != nullptr && scenario.trace_file.empty())
    if (trace->items.size() != 1 || trace->find("totals_only") == nullptr ||
        scenario.trace_filter.totals_only)
      trace->fail("a trace needs a file");

  const Setting* network = root.find("network");
  if (network == nullptr)
    root.fail("there is no network; give a file (--input) or a generator (--generator)");
  require_one_origin(*network);
  scenario.network.place = network->place;
  detail::read_settings(root, registry, scenario, [](std::string_view key) { return key == "network"; });
  return scenario;
}

RunOptions options_before_loading(const Scenario& scenario, const Choice& choice) {
  RunOptions options{.params = choice.params};
  for (const detail::SettingRow& row : detail::settings_table())
    if (row.apply != nullptr) row.apply(scenario, options);
  scenario.conditions.apply_unnamed(options);
  return options;
}

}  // namespace congest
