#include "sim/experiment/scenario/scenario.hpp"

#include <filesystem>

#include "sim/experiment/scenario/identity.hpp"
#include "sim/graph/generators/generators.hpp"

namespace congest {
namespace {

using Type = Setting::Type;

u64 integer(const Setting& setting, double least, double most) {
  return setting.number(Param::integer(setting.key, "", {least, most}, "")).whole().value_or(0);
}

double real(const Setting& setting, Range range) {
  return setting.number(Param::real(setting.key, "", range, "")).real();
}

std::string one_of(const Setting& setting, std::vector<std::string> words) {
  return setting.as(Param::choice(setting.key, std::move(words), ""));
}

template <class Enum, class Names>
Enum enum_named(const Setting& setting, const Names& names) {
  const std::string name = one_of(setting, {names.begin(), names.end()});
  return static_cast<Enum>(std::ranges::find(names, name) - names.begin());
}

bool flag(const Setting& setting) { return one_of(setting, {"true", "false"}) == "true"; }

std::string existing_file(const Setting& setting) {
  std::string path = setting.path();
  std::error_code ignored;
  if (path != "-" && !std::filesystem::exists(path, ignored))
    setting.fail(cat("there is no file ", printable(path)));
  return path;
}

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

/// `n` and `m` stand for `vertices` and `hyperedges`.
Choice read_generator(Setting generator) {
  const Setting* name = generator.find("name");
  if (name == nullptr) return read_named(generator, generator_named);
  const std::string& word = name->word();
  const std::vector<Param>& declared = name->blame([&] { return &generator_named(word); })->params;
  for (Setting& item : generator.items) {
    if ((item.key != "n" && item.key != "m") || find_param(declared, item.key) != nullptr) continue;
    const char* full = item.key == "n" ? "vertices" : "hyperedges";
    if (find_param(declared, full) == nullptr)
      item.fail(cat(item.key, " stands for ", full, ", but ", word, " takes ",
                    declared.empty() ? "no parameters" : join(names_of(declared))));
    if (generator.find(full) != nullptr)
      item.fail(cat(item.key, " stands for ", full, "; give only one of them"));
    item.key = full;
  }
  return read_named(generator, generator_named);
}

NetworkSpec read_network(const Setting& network) {
  NetworkSpec spec;
  spec.place = network.place;
  if (network.type == Type::scalar) {
    spec.file = existing_file(network);
    return spec;
  }
  network.allow_only(scenario_keys("network"));
  const Setting* file = network.find("file");
  const Setting* generator = network.find("generator");
  if (const Setting* given = network.find("instance")) {
    if (!given->instance)
      given->fail("a program gave this instance in memory; write it to a file, and name that with --input");
    if (file != nullptr || generator != nullptr)
      given->fail("an instance goes with no file and no generator");
    spec.given = given->instance;
    spec.given_as = given->text;
  } else if ((file == nullptr) == (generator == nullptr)) {
    network.fail("network needs either a file or a generator");
  }
  if (file != nullptr) spec.file = existing_file(*file);
  if (generator != nullptr) {
    spec.generator = read_generator(*generator);
    spec.place = generator->place;
  }
  if (const Setting* format = network.find("format")) {
    if (file == nullptr)
      format->fail(cat("format goes with a file, not with ", spec.given ? "an instance" : "a generator"));
    spec.read.format = format->word();
    format->blame([&] { format_named(spec.read.format); });
  }
  if (const Setting* loops = network.find("self_loops"))
    spec.read.drop_self_loops = one_of(*loops, {"keep", "drop"}) == "drop";
  if (const Setting* problem = network.find("problem"))
    spec.read.dominating_set = one_of(*problem, {"cover", "dominating_set"}) != "cover";
  if (const Setting* weights = network.find("weights")) {
    if (const Setting* weights_file = weights->find("file")) {
      weights->allow_only({"file"});
      spec.weights_file = existing_file(*weights_file);
    } else {
      spec.weights = read_named(*weights, weight_rule_named);
    }
  }
  if (const Setting* weights = network.find("edge_weights"))
    spec.edge_weights = read_named(*weights, weight_rule_named);
  if (const Setting* inputs = network.find("inputs")) spec.inputs_file = existing_file(*inputs);
  if (const Setting* ids = network.find("ids")) spec.ids = enum_named<IdScheme>(*ids, id_scheme_names);
  if (const Setting* ports = network.find("ports"))
    spec.ports = enum_named<PortOrder>(*ports, port_order_names);
  return spec;
}

/// `kvy`, or `kvy: {epsilon: 1}`.
Choice read_protocol(const Setting& entry, const Registry& registry) {
  if (entry.type == Type::map && entry.items.size() != 1)
    entry.fail("a protocol is a name, or 'name: {parameter: value}'; check the indentation");
  const bool has_params = entry.type == Type::map;
  const std::string& name = has_params ? entry.items[0].key : entry.word();
  const ProtocolEntry* protocol = entry.blame([&] { return &registry.at(name); });
  if (!has_params) return {name};
  if (entry.items[0].type == Type::scalar)
    entry.fail(cat("the parameters of ", name, " must be a map, such as {epsilon: 1}"));
  return {name, read_params(entry.items[0], name, protocol->params)};
}

std::vector<Choice> read_protocols(const Setting& protocols, const Registry& registry) {
  if (protocols.type == Type::map && protocols.items.size() > 1)
    protocols.fail("protocols must be a list: put '- ' before each");
  const std::vector<Setting> entries = protocols.listed();
  if (entries.empty() || entries.size() > 1000) protocols.fail("protocols must list 1 to 1000 protocols");
  std::vector<Choice> choices;
  for (const Setting& entry : entries) {
    Choice choice = read_protocol(entry, registry);
    if (std::ranges::find(choices, choice) != choices.end())
      entry.fail(choice.name + " is listed twice with the same parameters");
    choices.push_back(std::move(choice));
  }
  label_protocols(choices);
  return choices;
}

Bandwidth read_bandwidth(const Setting& setting) {
  Bandwidth bandwidth;
  if (setting.type != Type::scalar) setting.allow_only(scenario_keys("bandwidth"));
  const Setting* bits = setting.type == Type::scalar ? &setting : setting.find("bits");
  if (bits != nullptr && bits->as(Param::integer("bits", "", {1, 1e15}, "").or_words({"auto"})) != "auto")
    bandwidth.bits = integer(*bits, 1, 1e15);
  if (const Setting* factor = setting.find("log_factor")) {
    if (bandwidth.bits != 0) factor->fail("give bits or log_factor, not both");
    bandwidth.log_factor = real(*factor, {0, 1e9, true});
  }
  if (const Setting* policy = setting.find("policy"))
    bandwidth.policy = enum_named<Policy>(*policy, policy_names);
  return bandwidth;
}

void read_trace(const Setting& trace, Scenario& scenario) {
  if (trace.type != Type::scalar) trace.allow_only(scenario_keys("trace"));
  const Setting* file = trace.type == Type::scalar ? &trace : trace.find("file");
  const Setting* totals = trace.find("totals_only");
  if (totals != nullptr && trace.items.size() == 1 && !flag(*totals)) return;
  if (file == nullptr) trace.fail("a trace needs a file");
  scenario.trace_file = file->path();
  if (scenario.trace_file == "-") file->fail("a trace cannot go to standard output");
  TraceFilter& filter = scenario.trace_filter;
  if (const Setting* rounds = trace.find("rounds")) {
    const bool is_pair = rounds->type == Type::list && rounds->items.size() == 2;
    const std::string text =
        is_pair ? cat(rounds->items[0].word(), '-', rounds->items[1].word()) : rounds->word();
    filter.window = rounds->blame([&] { return Window::parse(text); });
  }
  if (const Setting* nodes = trace.find("nodes")) {
    for (const Setting& node : nodes->listed()) filter.nodes.push_back(node.word());
  }
  if (totals != nullptr) filter.totals_only = flag(*totals);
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

std::vector<std::string> scenario_keys(std::string_view section) {
  if (section.empty())
    return {"network",  "protocols", "bandwidth",       "seed",   "repeat", "sweep",  "threads", "max_rounds",
            "trace",    "optimum",   "optimum_seconds", "strict", "prune",  "source", "model",   "faults",
            "measures", "cut",       "outputs",         "title",  "report", "version"};
  if (section == "network")
    return {"generator", "file",         "instance", "format", "self_loops", "problem",
            "weights",   "edge_weights", "inputs",   "ids",    "ports"};
  if (section == "bandwidth") return {"bits", "log_factor", "policy"};
  if (section == "faults") return {"loss", "churn", "crashes"};
  if (section == "trace") return {"file", "rounds", "nodes", "totals_only"};
  return {};
}

Setting instance_setting(std::shared_ptr<const Instance> instance, std::string place) {
  Hash hash;
  hash.add(instance_digest(*instance));
  for (const std::string& name : instance->vertex_names) hash.add(name);
  Setting setting = Setting::scalar(cat(instance->name, '@', hex(hash.value())), std::move(place));
  setting.instance = std::move(instance);
  return setting;
}

void require_known_keys(const Setting& root) {
  if (const Setting* version = root.find("version");
      version != nullptr && integer(*version, 1, 1e9) > scenario_version)
    version->fail(cat("this scenario needs a newer congest; this one reads version ", scenario_version));
  root.allow_only(scenario_keys(""));
}

Scenario resolve(const Setting& root, const Registry& registry) {
  require_known_keys(root);
  Scenario scenario;
  if (const Setting* protocols = root.find("protocols"))
    scenario.protocols = read_protocols(*protocols, registry);
  if (const Setting* bandwidth = root.find("bandwidth")) scenario.bandwidth = read_bandwidth(*bandwidth);
  if (const Setting* seed = root.find("seed")) scenario.seed = integer(*seed, 0, 0x1p64);
  if (const Setting* repeat = root.find("repeat")) scenario.repeat = integer(*repeat, 1, 1e7);
  if (const Setting* threads = root.find("threads"))
    scenario.threads = static_cast<u32>(integer(*threads, 1, 1024));
  if (const Setting* limit = root.find("max_rounds")) scenario.max_rounds = integer(*limit, 0, 9e18);
  if (const Setting* trace = root.find("trace")) read_trace(*trace, scenario);
  if (const Setting* optimum = root.find("optimum")) scenario.optimum = flag(*optimum);
  if (const Setting* seconds = root.find("optimum_seconds"))
    scenario.optimum_seconds = real(*seconds, {0, 1e7, true});
  if (const Setting* strict = root.find("strict")) scenario.strict = flag(*strict);
  if (const Setting* prune = root.find("prune")) scenario.prune = flag(*prune);
  if (const Setting* source = root.find("source"))
    scenario.source = source->as(Param::text("source", "", ""));
  if (const Setting* outputs = root.find("outputs")) scenario.outputs_file = outputs->path();
  if (const Setting* title = root.find("title")) scenario.title = title->word();
  if (const Setting* report = root.find("report")) scenario.report = ReportSpec::read(*report);
  scenario.conditions = ConditionsSpec::read(root);
  if (!scenario.conditions.cut_file.empty()) existing_file(*root.find("cut"));
  const Setting* network = root.find("network");
  if (network == nullptr)
    root.fail("there is no network; give a file (--input) or a generator (--generator)");
  scenario.network = read_network(*network);
  return scenario;
}

}  // namespace congest
