#include "sim/experiment/scenario/conditions_spec.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/scenario/scenario.hpp"
#include "sim/graph/node_names.hpp"
#include "sim/support/files/decode.hpp"
#include "sim/support/files/files.hpp"

namespace congest {
namespace {

double share_in(const Setting& setting) {
  return setting.number(Param::real(setting.key, "", {0, 1}, "")).real();
}
Round round_in(const Setting& setting) {
  return setting.number(Param::integer("the round", "", {1, 9e18}, "")).whole().value_or(1);
}

RandomCrashes read_random_crashes(const Setting& crashes) {
  crashes.allow_only({"fraction", "from", "to"});
  const Setting* fraction = crashes.find("fraction");
  if (fraction == nullptr)
    crashes.fail("crashes need a fraction, or must be a list such as [5@3, client:2@7]");
  RandomCrashes read{share_in(*fraction)};
  if (const Setting* from = crashes.find("from")) read.from = round_in(*from);
  read.to = crashes.find("to") != nullptr ? round_in(*crashes.find("to")) : read.from;
  if (read.to < read.from) crashes.fail("'to' is before 'from'");
  return read;
}

void read_crashes(const Setting& crashes, ConditionsSpec& spec) {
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

/// A name per line, or several that are parted by blanks, commas or semicolons.
std::vector<NodeId> nodes_in_file(const std::string& path, const Instance& instance) {
  const NodeNames names(instance);
  std::vector<NodeId> nodes;
  u64 line_number = 0;
  for (std::string line : split(read_text(path), '\n')) {
    ++line_number;
    if (line.ends_with('\r')) line.pop_back();
    line = trim(line);
    const bool is_quoted = line.size() > 1 && line.starts_with('"') && line.ends_with('"');
    if (const auto node =
            names.find(is_quoted && !names.find(line) ? line.substr(1, line.size() - 2) : line)) {
      nodes.push_back(*node);
      continue;
    }
    if (line.starts_with('#') ||
        (line_number == 1 && (lowercase(line) == "node" || lowercase(line) == "vertex")))
      continue;
    std::ranges::replace_if(
        line, [](char letter) { return letter == ',' || letter == ';'; }, ' ');
    for (const std::string_view word : words_of(line)) {
      const auto node = names.find(word);
      if (!node)
        throw InputError(cat(printable(path), ':', line_number, ": ", printable(instance.name),
                             " has no vertex ", quote(word)));
      nodes.push_back(*node);
    }
  }
  if (nodes.empty()) throw InputError(printable(path) + ": the cut names no vertex");
  return nodes;
}

/// A client is on the named side if it is named, or all its vertices are.
std::vector<bool> sides_of(const std::vector<NodeId>& named, const Instance& instance) {
  const Hypergraph& graph = instance.graph;
  std::vector<bool> is_inside(instance.nodes(NetworkKind::incidence));
  for (const NodeId node : named) is_inside[node] = true;
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (std::ranges::all_of(graph.members(edge), [&](u32 vertex) -> bool { return is_inside[vertex]; }))
      is_inside[graph.vertices() + edge] = true;
  return is_inside;
}

}  // namespace

ConditionsSpec ConditionsSpec::read(const Setting& root) {
  ConditionsSpec spec;
  if (const Setting* model = root.find("model")) {
    const std::string name = model->as(Param::choice("model", {model_names.begin(), model_names.end()}, ""));
    spec.model = static_cast<NetworkModel>(std::ranges::find(model_names, name) - model_names.begin());
  }
  if (const Setting* faults = root.find("faults")) {
    faults->allow_only(scenario_keys("faults"));
    if (const Setting* loss = faults->find("loss")) spec.faults.loss = share_in(*loss);
    if (const Setting* churn = faults->find("churn")) spec.faults.churn = share_in(*churn);
    if (const Setting* crashes = faults->find("crashes")) read_crashes(*crashes, spec);
  }
  if (const Setting* cut = root.find("cut"); cut != nullptr && cut->type == Setting::Type::list) {
    spec.cut.emplace();
    for (const Setting& name : cut->items) spec.cut->push_back(name.word());
  } else if (cut != nullptr) {
    spec.cut_file = cut->path();
    if (spec.cut_file == "-") cut->fail("the cut is read for each run, so it cannot be standard input");
  }
  if (const Setting* measures = root.find("measures")) {
    for (const Setting& measure : measures->listed()) {
      const std::string name = measure.as(Param::choice("a measure", {"awake", "links", "cut"}, ""));
      spec.measures_awake |= name == "awake";
      spec.measures_links |= name == "links";
      if (name == "cut" && root.find("cut") == nullptr)
        measure.fail("the measure cut needs the vertices of one side: --cut FILE");
    }
  }
  return spec;
}

bool ConditionsSpec::is_plain() const {
  return model == NetworkModel::congest && !has_faults() && !measures_awake && !measures_links && !cut &&
         cut_file.empty();
}

void ConditionsSpec::apply(RunOptions& options, const Instance& instance, NetworkKind network) const {
  options.model = model;
  options.faults = faults;
  for (const auto& [name, round] : crashes)
    options.faults.crashes.push_back({round, find_node(instance, network, name)});
  options.measures = {measures_awake, measures_links};
  if (!cut && cut_file.empty()) return;
  std::vector<NodeId> named = cut ? std::vector<NodeId>() : nodes_in_file(cut_file, instance);
  if (cut) {
    const NodeNames names(instance);
    for (const std::string& name : *cut)
      named.push_back(names.find(name) ? *names.find(name) : find_node(instance, network, name));
  }
  options.measures.cut = sides_of(named, instance);
}

void ConditionsSpec::write(Json& scenario) const {
  if (model != NetworkModel::congest) scenario["model"] = name_of(model);
  if (faults.loss != 0) scenario["faults"]["loss"] = faults.loss;
  if (faults.churn != 0) scenario["faults"]["churn"] = faults.churn;
  for (const auto& [name, round] : crashes) scenario["faults"]["crashes"].push_back(cat(name, '@', round));
  if (const RandomCrashes& random = faults.random_crashes; random.fraction != 0) {
    const Json share{{"fraction", random.fraction}, {"from", random.from}, {"to", random.to}};
    Json& listed = scenario["faults"]["crashes"];
    crashes.empty() ? void(listed = share) : listed.push_back(share);
  }
  if (measures_awake) scenario["measures"].push_back("awake");
  if (measures_links) scenario["measures"].push_back("links");
  if (cut) scenario["cut"] = *cut;
  if (!cut_file.empty()) scenario["cut"] = absolute_path(cut_file);
}

}  // namespace congest
