#include "sim/search/search_setup.hpp"

#include <filesystem>

#include "sim/adversary/trial.hpp"
#include "sim/engine/run/compatibility.hpp"
#include "sim/support/log.hpp"

namespace congest::present {
namespace {

Experiment experiment_without_need_of_network(detail::Request request, const Registry& registry) {
  request.overrides.network_is_optional = true;
  return request.experiment(registry);
}

}  // namespace

std::vector<Param> search_params(std::string_view command) {
  const bool is_stress = command == "stress";
  std::vector<Param> params{
      Param::real("seconds", "", {0, 1e7, true}, "How long to search; 10 by default"),
      Param::integer("tries", "", {1, 1e15},
                     "In place of seconds, for a result that depends on the seed alone"),
      Param::integer("vertices", "", {1, 1e5},
                     is_stress ? "The most vertices; 200 by default" : "The number of vertices"),
      Param::integer("rank", "", {1, 1e5},
                     is_stress ? "The most vertices of a hyperedge; 2 means simple graphs"
                               : "The most vertices of a hyperedge; 2, the default, means simple graphs"),
      Param::integer("min_weight", "", {0, 1e18}, is_stress ? "0 by default" : "1 by default"),
      Param::integer("max_weight", "", {1, 1e18}, is_stress ? "1e18 by default" : "1000 by default"),
      Param::choice("connected", {"false", "true"}, "Only connected instances"),
      Param::real("patience", "2", {0, 1e6, true},
                  "The seconds after which a step is taken never to return; 2 by default")};
  if (is_stress) {
    params.push_back(Param::text("only", "", "Only these kinds of failure, such as crash,hang"));
    return params;
  }
  params.push_back(
      Param::choice("maximise", {"rounds", "bits", "ratio"}, "rounds, bits, or the ratio to the optimum"));
  params.push_back(Param::text("against", "", "Maximise the lead over this protocol"));
  return params;
}

SearchSetup::SearchSetup(const SearchRequest& given, const Registry& protocols)
    : request(given),
      registry(protocols),
      params(search_params(given.command), given.search),
      experiment(experiment_without_need_of_network(given, protocols)),
      scenario(experiment.point(0).scenario),
      effort{limit("tries", 0), params.has("seconds") ? params.real("seconds") : 10, scenario.threads,
             params.real("patience")} {
  const std::string& command = given.command;
  if (params.has("seconds") && params.has("tries")) throw InputError("give --seconds or --tries, not both");
  if (params.has("only")) effort.only = split(params.text("only"), ',');
  std::vector<std::string> kinds;
  for (auto kind = static_cast<u8>(adversary::Failure::invalid);
       kind <= static_cast<u8>(adversary::Failure::memory); ++kind)
    kinds.emplace_back(adversary::key_of(static_cast<adversary::Failure>(kind)));
  kinds.emplace_back(adversary::key_of(adversary::Failure::not_local));
  if (scenario.timeout != 0 && !given.search.contains("patience")) effort.patience = scenario.timeout;
  for (const std::string& kind : effort.only)
    if (std::ranges::count(kinds, kind) == 0)
      throw InputError("--only: " + unknown("kind of failure", kind, kinds));
  if (experiment.points() > 1)
    throw InputError(command + " takes one point of a sweep; set its keys by flags");
  for (const auto& [is_used, flag] :
       {std::pair{!scenario.trace_file.empty(), "--trace"}, {!scenario.outputs_file.empty(), "--outputs"}})
    if (is_used)
      throw InputError(cat(command, " makes many runs, so ", flag,
                           " does not go with it; give that to 'run' on what it finds"));
  const bool has_fixed_instance = experiment.has_network() && !scenario.network.generator;
  if (!has_fixed_instance &&
      (!scenario.network.inputs_file.empty() || !scenario.network.weights_file.empty()))
    throw InputError("a file of inputs or of weights belongs to one instance; name that with --input");
  if (limit("min_weight", 0) > limit("max_weight", heaviest_weight))
    throw InputError("--min-weight is above --max-weight");
}

Instance SearchSetup::own_instance() const {
  NetworkSpec spec = scenario.network;
  spec.read.dominating_set = false;
  return load(spec, scenario.seed).instance;
}

adversary::Subject SearchSetup::subject_for(const Choice& choice, const Instance* own) const {
  adversary::Subject subject(scenario, choice, registry);
  if (scenario.network.read.directed || (own != nullptr && own->is_directed()))
    throw InputError(request.command +
                     " searches among undirected graphs, so --directed does not go with it");
  if (own != nullptr) subject.start_from(*own);
  if (!scenario.source.empty() && subject.has_source()) {
    const Instance numbered{Hypergraph(limit("vertices", 200))};
    subject.choice.params["source"] =
        cat(find_node(own != nullptr ? *own : numbered, NetworkKind::graph, scenario.source));
  }
  subject.scenario.source.clear();
  // The runs themselves are made by quiet processes.
  const RunOptions options = options_before_loading(scenario, choice);
  for (const std::string& caution : detail::cautions_for(subject.protocol, options))
    log::warning(cat(subject.protocol.name, ": ", caution));
  return subject;
}

std::vector<std::string> SearchSetup::inputs() const {
  std::vector<std::string> files = scenario.files();
  std::ranges::copy(request.files(), std::back_inserter(files));
  return files;
}

std::vector<std::pair<std::string, std::string>> instance_lines(const adversary::Subject& subject,
                                                                const adversary::Case& given) {
  constexpr std::size_t most_printed = 40;
  const Instance instance = subject.instance_of(given);
  if (given.vertices() > most_printed || given.edges.size() > most_printed) return {};
  const auto list = [](std::size_t count, const std::function<std::string(u32)>& item) {
    std::vector<std::string> items;
    for (u32 index = 0; index < count; ++index) items.push_back(printable(item(index)));
    return items.empty() ? "none" : join(items, " ");
  };
  std::vector<std::pair<std::string, std::string>> lines;
  lines.emplace_back(given.is_simple_graph() ? "edges" : "hyperedges",
                     list(given.edges.size(), [&](u32 edge) {
                       std::vector<std::string> members;
                       for (const u32 vertex : given.edges[edge].members)
                         members.push_back(instance.vertex_name(vertex));
                       return members.size() == 2 ? join(members, "–") : cat('{', join(members, ","), '}');
                     }));
  if (instance.decimals != 0 || std::ranges::any_of(given.weights, [](Weight weight) { return weight != 1; }))
    lines.emplace_back("weights", list(given.vertices(), [&](u32 vertex) {
                         return scaled_text(given.weights[vertex], instance.decimals);
                       }));
  if (std::ranges::any_of(instance.edge_weights.values, [](i64 weight) { return weight != 1; }))
    lines.emplace_back("edge weights",
                       list(given.edges.size(), [&](u32 edge) { return instance.edge_weights.text(edge); }));
  const std::vector<NodeId> ids = NetworkNumbering{given.ids, given.ports, given.seed}.make_ids(
      subject.posed(given).nodes(subject.protocol.network));
  if (!ids.empty()) lines.emplace_back("ids", list(ids.size(), [&](u32 node) { return cat(ids[node]); }));
  if (subject.has_source()) lines.emplace_back("source", printable(instance.vertex_name(given.source)));
  return lines;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view("-_./=:,+").find(letter) != std::string_view::npos;
  };
  return std::ranges::all_of(word, is_plain) ? word
                                             : cat('\'', join(split(printable(word), '\''), "'\\''"), '\'');
}

std::string run_command_text(const SearchRequest& request) {
  // The command `congest` may be the compiled program, which cannot load Python.
  const bool is_stock = std::filesystem::path(request.program).filename() == "congest";
  std::string text = !is_stock               ? shell_word(request.program)
                     : request.loads.empty() ? "congest"
                                             : "python -m congest";
  text += " run";
  for (const std::string& path : request.loads) text += " --load " + shell_word(path);
  return text;
}

}  // namespace congest::present
