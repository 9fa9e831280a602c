#include "sim/experiment/scenario/experiment.hpp"

#include "sim/support/files/decode.hpp"
#include "sim/support/log.hpp"

namespace congest {
namespace {

/// Its protocols run when none is named.
constexpr std::string_view default_problem = "cover";
constexpr u64 most_runs = 10'000'000;

bool is_within(const std::string& key, const std::string& parent) {
  return key == parent || key.starts_with(parent + '.');
}
bool is_protocol_param(const std::string& key) { return key.starts_with("protocols."); }

/// A part such as "alpha=4" belongs to the protocol before it.
std::vector<Setting> parse_protocols(const std::vector<std::string>& texts, const Registry& registry) {
  std::vector<Setting> named;
  const auto add = [&](const std::string& name, const Setting& choice) {
    for (const std::string& meant : registry.meant_by(name))
      named.emplace_back(choice).set("name", Setting::scalar(meant, "--protocol"));
  };
  for (const std::string& text : texts) {
    if (registry.has(text)) {
      add(text, {});
      continue;
    }
    std::vector<std::string> entries;
    for (const std::string& part : split(text, ',')) {
      if (!entries.empty() && part.find('=') < part.find(':')) {
        entries.back() += cat(entries.back().find(':') == std::string::npos ? ':' : ',', trim(part));
      } else {
        entries.emplace_back(trim(part));
      }
    }
    for (const std::string& entry : entries) {
      const Setting choice = parse_named_choice(entry, "--protocol");
      add(choice.find("name")->text, choice);
    }
  }
  return named;
}

}  // namespace

u64 Point::seed(u64 repetition) const {
  ParamValues of_network;
  for (const auto& [key, value] : values)
    if (is_within(key, "network") && key != "network.ids" && key != "network.ports" &&
        key != "network.directed")
      of_network[key] = value;
  if (of_network.empty() && repetition == 0) return scenario.seed;
  Hash hash;
  hash.add(scenario.seed).add(repetition);
  for (const auto& [key, value] : of_network) hash.add(key).add(value);
  // Few enough digits to pass through a spreadsheet whole.
  return hash.value() >> (scenario.network.has_own_generator() ? 32 : 16);
}

Experiment Experiment::load(const std::string& path, Overrides overrides, const Registry& registry) {
  Setting root{.type = Setting::Type::map, .place = "the command line"};
  try {
    if (!path.empty()) root = parse_yaml(read_text(path, largest_scenario), path);
  } catch (const InputError& error) {
    if (formats_for_path(path).empty()) throw;
    throw InputError(cat(error.what(), " (read as a scenario; an instance goes after --input)"));
  }
  return {std::move(root), std::move(overrides), registry};
}

Experiment::Experiment(Setting root, Overrides overrides, const Registry& registry)
    : root_(std::move(root)), overrides_(std::move(overrides)), registry_(registry) {
  if (root_.type == Setting::Type::scalar || root_.type == Setting::Type::list)
    root_.fail(
        "a scenario must be a YAML map with keys such as network; an instance file goes after --input");
  root_.type = Setting::Type::map;
  if (const Setting* sweep = root_.find("sweep")) axes_ = read_axes(*sweep);
  for (const auto& [key, value] : overrides_.settings) apply_flag(key, value);
  // A sweep among the overrides varies what the others have set.
  if (std::ranges::any_of(overrides_.settings,
                          [](const auto& setting) { return setting.first == "sweep"; })) {
    axes_ = read_axes(*root_.find("sweep"));
    overrides_.settings.clear();
  }
  if (const Setting* network = root_.find("network");
      overrides_.network_is_optional && (network == nullptr || network->type == Setting::Type::map)) {
    has_network_ = sets("network.file") || sets("network.generator") || sets("network.instance");
    if (!has_network_) root_.set("network.generator", Setting::scalar("path", root_.place));
  }
  for (const Setting& param : overrides_.params)
    std::erase_if(axes_, [&](const Axis& axis) {
      return is_protocol_param(axis.key) && axis.key.ends_with('.' + param.key);
    });
  const auto too_many = [&] {
    root_.fail(cat("the scenario makes more than the limit of ", grouped(most_runs), " runs"));
  };
  for (const Axis& axis : axes_) {
    points_ *= axis.values.size();
    if (points_ > most_runs) too_many();
  }
  for (u64 index = 0; index < points_; ++index) {
    const Scenario scenario = point(index).scenario;
    runs_ += scenario.repeat * scenario.protocols.size();
    if (runs_ > most_runs) too_many();
  }
}

bool Experiment::for_each_run(const std::function<bool(const RunSpec&)>& visit) const {
  for (u64 index = 0; index < points_; ++index) {
    const Point at = point(index);
    for (u64 repetition = 0; repetition < at.scenario.repeat; ++repetition)
      for (const Choice& protocol : at.scenario.protocols)
        if (!visit({at, protocol, repetition})) return false;
  }
  return true;
}

bool Experiment::sets(std::string_view key) const {
  const Setting* setting = &root_;
  for (const std::string& part : split(key, '.'))
    if (setting != nullptr) setting = setting->find(part);
  return setting != nullptr;
}

void Experiment::apply_flag(const std::string& key, const Setting& value) {
  std::vector<std::string> replaced{key};
  if (key == "network.file" || key == "network.generator" || key == "network.instance") {
    replaced = {"network.file", "network.generator", "network.instance", "network.format",
                "network.separator"};
    // Another file's format and separator are detected, but its columns could only be guessed.
    if (key != "network.file") replaced.emplace_back("network.columns");
    const Setting* network = root_.find("network");
    if (network != nullptr && network->type == Setting::Type::scalar) root_.erase("network");
    network = root_.find("network");
    for (const char* weights : {"weights", "edge_weights"}) {
      const auto sets_them = [&](const auto& setting) { return setting.first == cat("network.", weights); };
      if (key != "network.generator" && network != nullptr && network->find(weights) != nullptr &&
          std::ranges::none_of(overrides_.settings, sets_them))
        log::note(cat("the scenario's ", weights, " replace those of ", printable(value.text)));
    }
  }
  if (key == "bandwidth.bits") replaced.emplace_back("bandwidth.log_factor");
  for (const std::string& gone : replaced) {
    root_.erase(gone);
    std::erase_if(axes_, [&](const Axis& axis) { return is_within(axis.key, gone); });
  }
  root_.set(key, value);
}

Point Experiment::point(u64 index) const {
  Point point;
  std::vector<std::pair<std::string, const Setting*>> chosen;
  u64 stride = points_;
  for (const Axis& axis : axes_) {
    stride /= axis.values.size();
    const Setting& value = axis.values[index / stride % axis.values.size()];
    chosen.emplace_back(axis.key, &value);
    point.values.emplace_back(axis.key, value.flow());
  }
  // A whole map is set before the keys within it, and flags after both.
  std::ranges::sort(chosen);
  Setting root{.type = Setting::Type::map, .place = root_.place};
  std::ranges::copy_if(root_.items, std::back_inserter(root.items),
                       [](const Setting& item) { return item.key != "sweep"; });
  for (const auto& [key, value] : chosen)
    if (!is_protocol_param(key)) root.set(key, *value);
  for (const auto& [key, value] : overrides_.settings) root.set(key, value);
  point.scenario = resolve(root, registry_);

  const std::vector<ParamValues> own = choose_protocols(point.scenario);
  for (const auto& [key, value] : chosen) {
    if (!is_protocol_param(key)) continue;
    const std::vector<std::string> parts = split(key, '.');
    if (parts.size() != 3)
      value->fail("a protocol's parameter is swept as protocols.NAME.KEY, or protocols.*.KEY for all");
    Setting param = *value;
    param.key = parts[2];
    set_param(point.scenario, parts[1], param);
  }
  for (const Setting& param : overrides_.params) set_param(point.scenario, "*", param);
  for (std::size_t protocol = 0; protocol < own.size(); ++protocol)
    for (const auto& [key, value] : own[protocol]) point.scenario.protocols[protocol].params[key] = value;
  const auto has_source = [&](const Choice& choice) {
    return find_param(registry_.at(choice.name).params, "source") != nullptr;
  };
  if (!point.scenario.source.empty() && std::ranges::none_of(point.scenario.protocols, has_source))
    root.find("source")->fail("none of the protocols starts from a source");
  return point;
}

ParamValues Experiment::own_params(const Setting& named) const {
  const std::string& name = named.find("name")->text;
  const std::vector<Param>& declared = named.blame([&] { return &registry_.at(name); })->params;
  ParamValues values;
  for (const Setting& item : named.items) {
    if (item.key == "name") continue;
    const Param* param = find_param(declared, item.key);
    if (param == nullptr) item.fail(unknown(name + " parameter", item.key, names_of(declared)));
    // The run would be filed under a value that it does not have.
    for (const Axis& axis : axes_)
      if (axis.key == cat("protocols.*.", item.key) || axis.key == cat("protocols.", name, '.', item.key))
        item.fail(
            cat("the scenario sweeps ", item.key, "; --param ", item.key, "=... fixes it for all protocols"));
    values[item.key] = item.as(*param);
  }
  return values;
}

std::vector<ParamValues> Experiment::choose_protocols(Scenario& scenario) const {
  std::vector<ParamValues> own;
  if (!overrides_.protocols.empty()) {
    const std::vector<Choice> listed = std::exchange(scenario.protocols, {});
    for (const Setting& named : parse_protocols(overrides_.protocols, registry_)) {
      const std::string& name = named.find("name")->text;
      const ParamValues values = own_params(named);
      std::vector<Choice> variants;
      std::ranges::copy_if(listed, std::back_inserter(variants),
                           [&](const Choice& choice) { return choice.name == name; });
      if (variants.empty()) variants.push_back({name});
      for (Choice& variant : variants) {
        for (const auto& [key, value] : values) variant.params[key] = value;
        variant.label.clear();
        if (std::ranges::count(scenario.protocols, variant) != 0) continue;
        scenario.protocols.push_back(std::move(variant));
        own.push_back(values);
      }
    }
    label_protocols(scenario.protocols);
  }
  if (!scenario.protocols.empty()) return own;
  scenario.protocols_were_named = !overrides_.all_by_default;
  for (const ProtocolEntry& entry : registry_.all())
    if (entry.problem == default_problem && (overrides_.all_by_default || scenario.protocols.empty()))
      scenario.protocols.push_back({entry.name, {}, entry.name});
  if (scenario.protocols.empty()) root_.fail("no protocol is named");
  return own;
}

void Experiment::set_param(Scenario& scenario, const std::string& selector, const Setting& value) const {
  if (selector != "*") value.blame([&] { registry_.at(selector); });
  std::vector<std::string> known;
  bool selected = false;
  bool taken = false;
  for (Choice& choice : scenario.protocols) {
    if (selector != "*" && selector != choice.name) continue;
    selected = true;
    const std::vector<Param>& declared = registry_.at(choice.name).params;
    for (const Param& param : declared)
      if (std::ranges::count(known, param.name) == 0) known.push_back(param.name);
    if (const Param* param = find_param(declared, value.key)) {
      Setting named = value;
      named.place += ": " + choice.name;
      choice.params[value.key] = named.as(*param);
      taken = true;
    }
  }
  // --protocol may leave out the protocol that a sweep is about.
  if (!selected && overrides_.protocols.empty())
    value.fail(selector + " is not among the scenario's protocols");
  if (selected && !taken) value.fail(unknown("parameter", value.key, known));
}

}  // namespace congest
