#include "sim/experiment/scenario/conditions_spec.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/graph/node_names.hpp"
#include "sim/support/files/decode.hpp"

namespace congest {
namespace {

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

bool is_a_condition(std::string_view key) {
  return key == "model" || key == "faults" || key == "synchroniser" || key == "measures" || key == "cut";
}

}  // namespace

ConditionsSpec ConditionsSpec::read(const Setting& root) {
  Scenario scenario;
  detail::read_settings(root, {}, scenario, is_a_condition);
  return scenario.conditions;
}

bool ConditionsSpec::is_plain() const {
  return model == NetworkModel::congest && !has_faults() && synchroniser == SynchroniserKind::none &&
         !wanted_measures().any() && !has_cut();
}

WantedMeasures ConditionsSpec::wanted_measures() const {
  WantedMeasures wanted = measures;
  wanted.awake |= measures_awake;
  wanted.links |= measures_links;
  if (has_cut()) wanted.cut.emplace();
  return wanted;
}

void ConditionsSpec::apply_unnamed(RunOptions& options) const {
  options.model = model;
  options.faults = faults;
  options.synchroniser = synchroniser;
  options.measures = wanted_measures();
}

void ConditionsSpec::apply(RunOptions& options, const Instance& instance, NetworkKind network) const {
  apply_unnamed(options);
  for (const auto& [name, round] : crashes)
    options.faults.crashes.push_back({round, find_node(instance, network, name)});
  if (!has_cut()) return;
  std::vector<NodeId> named = cut ? std::vector<NodeId>() : nodes_in_file(cut_file, instance);
  if (cut) {
    const NodeNames names(instance);
    for (const std::string& name : *cut)
      named.push_back(names.find(name) ? *names.find(name) : find_node(instance, network, name));
  }
  options.measures.cut = sides_of(named, instance);
}

void ConditionsSpec::write(Json& scenario) const {
  Scenario whole;
  whole.conditions = *this;
  const Json all = detail::write_settings({whole, {}, {}, 0});
  for (const auto& [key, value] : all.items())
    if (is_a_condition(key)) scenario[key] = value;
}

}  // namespace congest
