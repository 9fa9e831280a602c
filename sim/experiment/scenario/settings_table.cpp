#include "sim/experiment/scenario/settings_table.hpp"

#include <nlohmann/json.hpp>

#include "sim/engine/hooks/metrics.hpp"
#include "sim/experiment/scenario/values.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/files/files.hpp"

namespace congest::detail {
namespace {

using Given = const GivenSetting&;
using OneRun = const RunOfScenario&;
using Form = SettingFlag::Form;
using Scope = SettingFlag::Scope;
using SettingRows = std::vector<SettingRow>;

/// Null unless the condition holds.
template <class T>
Json only_if(bool condition, const T& value) {
  return condition ? Json(value) : Json();
}

Json path_json(const std::string& path) { return path.empty() ? Json() : Json(absolute_path(path)); }

Json named_json(const std::optional<Choice>& choice) {
  if (!choice) return {};
  Json object{{"name", choice->own ? cat(choice->name, '@', choice->own->identity) : choice->name}};
  for (const auto& [name, text] : choice->params) object[name] = number_or_text(text);
  return object;
}

template <class Names>
std::string alternatives(const Names& names) {
  return join({names.begin(), names.end()}, "|");
}

void read_given_instance(Given given, Scenario& scenario) {
  if (!given.value.instance)
    given.value.fail(
        "a program gave this instance in memory; write it to a file, and name that with --input");
  scenario.network.given = given.value.instance;
  scenario.network.given_as = given.value.text;
}

void require_file(Given given) {
  if (given.section.find("file") == nullptr)
    given.value.fail(cat(given.value.key, " goes with a file, not with ",
                         given.section.find("instance") != nullptr ? "an instance" : "a generator"));
}

void read_format(Given given, Scenario& scenario) {
  require_file(given);
  scenario.network.read.format = given.value.word();
  given.value.blame([&] { format_named(given.value.word()); });
}

void read_columns(Given given, Scenario& scenario) {
  require_file(given);
  scenario.network.read.columns = values::column_roles(given.value);
}

void read_separator(Given given, Scenario& scenario) {
  require_file(given);
  const std::string text = given.value.as(Param::text("separator", "", ""));
  const std::string letter = text == "blank" ? " " : text == "tab" || text == "\\t" ? "\t" : text;
  if (letter.size() != 1 || letter == "\"" || letter == "\n" || letter[0] <= 0)
    given.value.fail(
        cat("separator must be blank, tab, or one character other than a quote, not ", quote(text)));
  scenario.network.read.separator = letter[0];
}

Json separator_json(OneRun run) {
  const char letter = run.scenario.network.read.separator;
  return only_if(letter != 0, letter == ' ' ? "blank" : letter == '\t' ? "tab" : cat(letter));
}

void read_weights(Given given, Scenario& scenario) {
  if (const Setting* file = given.value.find("file")) {
    given.value.allow_only({"file"});
    scenario.network.weights_file = values::existing_file(*file);
  } else {
    scenario.network.weights = values::weight_rule(given.value);
  }
}

SettingRows network_rows() {
  return {
      {.key = "network.file",
       .flag = {"--input", "FILE", "The instance; - is standard input"},
       .read = [](Given given, Scenario& to) { to.network.file = values::existing_file(given.value); },
       .write =
           [](OneRun run) {
             return run.scenario.network.generator || run.scenario.network.given
                        ? Json()
                        : path_json(run.scenario.network.file);
           },
       .label = "instance",
       .is_short_form = true},
      {.key = "network.generator",
       .flag = {"--generator", "NAME[:K=V,...]", "Generate the instance, as in torus:rows=9,columns=9",
                Form::named, Scope::runs, "--input"},
       .read =
           [](Given given, Scenario& to) {
             to.network.generator = values::generator(given.value);
             to.network.place = given.value.place;
           },
       .write = [](OneRun run) { return named_json(run.scenario.network.generator); }},
      {.key = "network.instance",
       .read = read_given_instance,
       .write =
           [](OneRun run) {
             return only_if(run.scenario.network.given && !run.scenario.network.generator,
                            run.scenario.network.given_as);
           },
       .needs_whole_instance = [](const Scenario& of) { return of.network.given != nullptr; }},
      {.key = "network.format",
       .flag = {"--format", "NAME", "The input's format, where it cannot be detected", Form::text,
                Scope::reading},
       .read = read_format,
       .write =
           [](OneRun run) {
             return only_if(!run.scenario.network.read.format.empty(), run.scenario.network.read.format);
           }},
      {.key = "network.columns",
       .flag = {"--columns", "ROLE=NAME,...",
                "The columns or attributes for source, target, weight and vertex_weight", Form::text,
                Scope::reading},
       .read = read_columns,
       .write = [](OneRun run) { return values::column_roles_json(run.scenario.network.read.columns); },
       .needs_whole_instance = [](const Scenario& of) { return of.network.read.columns != ColumnRoles{}; }},
      {.key = "network.separator",
       .flag = {"--separator", "blank|tab|CHARACTER", "What parts the fields of a table", Form::text,
                Scope::reading},
       .read = read_separator,
       .write = separator_json,
       .needs_whole_instance = [](const Scenario& of) { return of.network.read.separator != 0; }},
      {.key = "network.directed",
       .flag = {"--directed", "", "Keep the directions of the edges; mail still goes both ways", Form::on_off,
                Scope::generating},
       .read = [](Given given, Scenario& to) { to.network.read.directed = values::flag(given.value); },
       .write = [](OneRun run) { return only_if(run.scenario.network.read.directed, true); },
       .needs_whole_instance = [](const Scenario& of) { return of.network.read.directed; },
       .brief = "directed"},
      {.key = "network.self_loops",
       .flag = {"--self-loops", "keep|drop", "A loop that is kept forces its vertex into the cover",
                Form::text, Scope::reading},
       .read =
           [](Given given, Scenario& to) {
             to.network.read.drop_self_loops = values::one_of(given.value, {"keep", "drop"}) == "drop";
           },
       .write = [](OneRun run) { return only_if(run.scenario.network.read.drop_self_loops, "drop"); }},
      {.key = "network.problem",
       .flag = {"--problem", "cover|dominating_set", "How to pose a graph", Form::text, Scope::generating},
       .read =
           [](Given given, Scenario& to) {
             to.network.read.dominating_set =
                 values::one_of(given.value, {"cover", "dominating_set"}) != "cover";
           },
       .write =
           [](OneRun run) { return only_if(run.scenario.network.read.dominating_set, "dominating_set"); },
       .needs_whole_instance = [](const Scenario& of) { return of.network.read.dominating_set; }},
      {.key = "network.weights",
       .flag = {"--weights", "RULE[:K=V,...]", "Replace the weights, as in log_uniform:max=1e6", Form::named,
                Scope::generating},
       .read = read_weights,
       .write =
           [](OneRun run) {
             return run.scenario.network.weights_file.empty() ? named_json(run.scenario.network.weights)
                                                              : Json();
           }},
      {.key = "network.weights.file",
       .flag = {"--weights-file", "FILE", "Take the weights from a file", Form::file, Scope::reading,
                "--weights"},
       .write = [](OneRun run) { return path_json(run.scenario.network.weights_file); },
       .needs_whole_instance = [](const Scenario& of) { return !of.network.weights_file.empty(); },
       .label = "weights"},
      {.key = "network.edge_weights",
       .flag = {"--edge-weights", "RULE[:K=V,...]", "Replace the weights of the edges, by the same rules",
                Form::named, Scope::generating},
       .read = [](Given given, Scenario& to) { to.network.edge_weights = values::weight_rule(given.value); },
       .write = [](OneRun run) { return named_json(run.scenario.network.edge_weights); },
       .needs_whole_instance = [](const Scenario& of) { return of.network.edge_weights.has_value(); }},
      {.key = "network.inputs",
       .flag = {"--inputs", "FILE", "What each node is given: a CSV with a column 'node'"},
       .read = [](Given given, Scenario& to) { to.network.inputs_file = values::existing_file(given.value); },
       .write = [](OneRun run) { return path_json(run.scenario.network.inputs_file); },
       .needs_whole_instance = [](const Scenario& of) { return !of.network.inputs_file.empty(); }},
      {.key = "network.ids",
       .flag = {"--ids", alternatives(id_scheme_names), "The nodes' identifiers"},
       .read =
           [](Given given, Scenario& to) {
             to.network.ids = values::enum_named<IdScheme>(given.value, id_scheme_names);
           },
       .write =
           [](OneRun run) {
             return only_if(run.scenario.network.ids != IdScheme::sequential,
                            name_of(run.scenario.network.ids));
           },
       .apply = [](const Scenario& from, RunOptions& to) { to.ids = from.network.ids; },
       .brief = "{} ids"},
      {.key = "network.ports",
       .flag = {"--ports", alternatives(port_order_names), "The order of each node's ports"},
       .read =
           [](Given given, Scenario& to) {
             to.network.ports = values::enum_named<PortOrder>(given.value, port_order_names);
           },
       .write =
           [](OneRun run) {
             return only_if(run.scenario.network.ports != PortOrder::input,
                            name_of(run.scenario.network.ports));
           },
       .apply = [](const Scenario& from, RunOptions& to) { to.ports = from.network.ports; },
       .brief = "{} ports"}};
}

Json protocol_json(OneRun run) {
  const Params params(run.protocol.params, run.choice.params);
  Json object = Json::object();
  for (const auto& [name, text] : params.values())
    if (const Param* param = find_param(run.protocol.params, name);
        !param->is_later_addition || text != param->fallback)
      object[name] = number_or_text(text);
  return Json::array({Json{{run.protocol.name, object}}});
}

void read_bits(Given given, Scenario& scenario) {
  if (given.value.as(Param::integer("bits", "", {1, 1e15}, "").or_words({"auto"})) != "auto")
    scenario.bandwidth.bits = values::integer(given.value, 1, 1e15);
}

void read_log_factor(Given given, Scenario& scenario) {
  if (scenario.bandwidth.bits != 0) given.value.fail("give bits or log_factor, not both");
  scenario.bandwidth.log_factor = values::real(given.value, {0, 1e9, true});
}

SettingRows run_rows() {
  return {
      {.key = "protocols",
       .read = [](Given given,
                  Scenario& to) { to.protocols = values::protocols(given.value, given.registry); },
       .write = protocol_json},
      {.key = "bandwidth.bits",
       .flag = {"--bandwidth", "BITS", "The budget per link, direction and round, or auto"},
       .read = read_bits,
       .write =
           [](OneRun run) {
             return run.scenario.bandwidth.bits != 0 ? Json(run.scenario.bandwidth.bits) : Json("auto");
           },
       .written_default = R"("auto")",
       .apply = [](const Scenario& from, RunOptions& to) { to.bandwidth.bits = from.bandwidth.bits; },
       .label = "budget B, in bits",
       .is_short_form = true},
      {.key = "bandwidth.policy",
       .flag = {"--policy", alternatives(policy_names), "What a longer message does"},
       .read =
           [](Given given, Scenario& to) {
             to.bandwidth.policy = values::enum_named<Policy>(given.value, policy_names);
           },
       .write = [](OneRun run) { return Json(name_of(run.scenario.bandwidth.policy)); },
       .written_default = R"("enforce")",
       .apply = [](const Scenario& from, RunOptions& to) { to.bandwidth.policy = from.bandwidth.policy; }},
      {.key = "bandwidth.log_factor",
       .read = read_log_factor,
       .write =
           [](OneRun run) {
             return only_if(run.scenario.bandwidth.log_factor != 0, run.scenario.bandwidth.log_factor);
           },
       .apply = [](const Scenario& from,
                   RunOptions& to) { to.bandwidth.log_factor = from.bandwidth.log_factor; },
       .label = "budget, in multiples of log N"},
      {.key = "seed",
       .flag = {"--seed", "N", "The seed of the instance and of the nodes' coins", Form::text,
                Scope::generating},
       .read = [](Given given, Scenario& to) { to.seed = values::integer(given.value, 0, 0x1p64); },
       .write = [](OneRun run) { return Json(run.seed); },
       .written_default = "1"},
      {.key = "max_rounds",
       .flag = {"--max-rounds", "N", "Fail a run that takes more"},
       .read = [](Given given, Scenario& to) { to.max_rounds = values::integer(given.value, 0, 9e18); },
       .write = [](OneRun run) { return only_if(run.scenario.max_rounds != never, run.scenario.max_rounds); },
       .apply = [](const Scenario& from, RunOptions& to) { to.max_rounds = from.max_rounds; },
       .label = "round limit"},
      {.key = "strict",
       .flag = {"--strict", "", "Fail a run that confuses kinds of message, or breaks a built-in invariant",
                Form::on_off},
       .read = [](Given given, Scenario& to) { to.strict = values::flag(given.value); },
       .write = [](OneRun run) { return only_if(run.scenario.strict, true); },
       .apply = [](const Scenario& from, RunOptions& to) { to.strict = from.strict; }},
      {.key = "source",
       .flag = {"--source", "NODE", "Where a protocol with a source starts, by the input's own name"},
       .read = [](Given given, Scenario& to) { to.source = given.value.as(Param::text("source", "", "")); },
       .write =
           [](OneRun run) {
             return only_if(
                 !run.scenario.source.empty() && find_param(run.protocol.params, "source") != nullptr,
                 run.scenario.source);
           },
       .needs_whole_instance = [](const Scenario& of) { return !of.source.empty(); }}};
}

void read_allowed_facts(Given given, Scenario& scenario) {
  std::vector<std::string> known = detail::names_of_facts();
  known.insert(known.begin(), "none");
  for (const ProtocolEntry& protocol : given.registry.all())
    for (const DerivedFact& fact : protocol.derived_facts)
      if (std::ranges::count(known, fact.name) == 0) known.push_back(fact.name);
  std::vector<std::string>& allowed = scenario.allowed_facts.emplace();
  for (const Setting& fact : given.value.listed()) {
    if (std::ranges::count(known, fact.word()) == 0) fact.fail(unknown("fact", fact.word(), known));
    if (fact.word() != "none") allowed.push_back(fact.word());
  }
}

Json allowed_facts_json(OneRun run) {
  const auto& allowed = run.scenario.allowed_facts;
  return !allowed ? Json() : allowed->empty() ? Json::array({"none"}) : Json(*allowed);
}

/// What is asked of a protocol, whatever it declares.
SettingRows requirement_rows() {
  return {
      {.key = "require",
       .flag = {"--require", "PROBLEM", "Judge the outputs by this problem's checker alone"},
       .read =
           [](Given given, Scenario& to) {
             to.required_problem = values::one_of(given.value, names_of(registered_problems()));
           },
       .write =
           [](OneRun run) {
             return only_if(!run.scenario.required_problem.empty(), run.scenario.required_problem);
           },
       .apply = [](const Scenario& from, RunOptions& to) { to.required_problem = from.required_problem; }},
      {.key = "allow_facts",
       .flag = {"--allow-facts", "FACT,...",
                "Refuse a protocol that relies on other global facts; may be none", Form::comma_list},
       .read = read_allowed_facts,
       .write = allowed_facts_json,
       .apply = [](const Scenario& from, RunOptions& to) { to.allowed_facts = from.allowed_facts; }},
      {.key = "isolate",
       .flag = {"--isolate", "", "Run again with the nodes in separate processes, and fail if that differs",
                Form::on_off},
       .read = [](Given given, Scenario& to) { to.isolate = values::flag(given.value); },
       .write = [](OneRun run) { return only_if(run.scenario.isolate, true); },
       .apply = [](const Scenario& from, RunOptions& to) { to.isolate = from.isolate; }},
      {.key = "timeout",
       .flag = {"--timeout", "S", "Fail a run that takes more seconds"},
       .read =
           [](Given given, Scenario& to) {
             to.timeout = values::real(given.value, {0, 1e7, true});
           },
       .write = [](OneRun run) { return only_if(run.scenario.timeout != 0, run.scenario.timeout); }}};
}

Json crashes_json(OneRun run) {
  const ConditionsSpec& conditions = run.scenario.conditions;
  Json listed;
  for (const auto& [name, round] : conditions.crashes) listed.push_back(cat(name, '@', round));
  if (const RandomCrashes& random = conditions.faults.random_crashes; random.fraction != 0) {
    const Json share{{"fraction", random.fraction}, {"from", random.from}, {"to", random.to}};
    listed.is_null() ? void(listed = share) : listed.push_back(share);
  }
  return listed;
}

std::vector<std::string> measure_names() {
  std::vector<std::string> names;
  for (const Metric& metric : all_metrics())
    if (metric.measure != nullptr) names.emplace_back(metric.measure);
  return names;
}

void read_measures(Given given, Scenario& scenario) {
  ConditionsSpec& conditions = scenario.conditions;
  for (const Setting& measure : given.value.listed()) {
    const std::string name = measure.as(Param::choice("a measure", measure_names(), ""));
    for (const Metric& metric : all_metrics())
      if (metric.wish != nullptr && name == metric.measure) conditions.measures.*metric.wish = true;
    if (name == "cut" && given.section.find("cut") == nullptr)
      measure.fail("the measure cut needs the vertices of one side: --cut FILE");
  }
  conditions.measures_awake = conditions.measures.awake;
  conditions.measures_links = conditions.measures.links;
}

Json measures_json(OneRun run) {
  Json listed;
  for (const Metric& metric : all_metrics())
    if (metric.wish != nullptr && run.scenario.conditions.wanted_measures().*metric.wish)
      listed.push_back(metric.measure);
  return listed;
}

void read_cut(Given given, Scenario& scenario) {
  if (given.value.type == Setting::Type::list) {
    scenario.conditions.cut = values::words(given.value);
    return;
  }
  if (given.value.path() == "-")
    given.value.fail("the cut is read for each run, so it cannot be standard input");
  scenario.conditions.cut_file = values::existing_file(given.value);
}

/// ConditionsSpec::apply passes these on, since it needs the instance for the nodes that they name.
SettingRows condition_rows() {
  return {
      {.key = "model",
       .flag = {"--model", alternatives(model_names), "Who may send what to whom"},
       .read =
           [](Given given, Scenario& to) {
             to.conditions.model = values::enum_named<NetworkModel>(given.value, model_names);
           },
       .write =
           [](OneRun run) {
             return only_if(run.scenario.conditions.model != NetworkModel::congest,
                            name_of(run.scenario.conditions.model));
           },
       .brief = "model {}"},
      {.key = "faults.loss",
       .flag = {"--loss", "P", "The probability that a message is lost"},
       .read =
           [](Given given, Scenario& to) {
             to.conditions.faults.loss = values::real(given.value, {0, 1});
           },
       .write =
           [](OneRun run) {
             return only_if(run.scenario.conditions.faults.loss != 0, run.scenario.conditions.faults.loss);
           },
       .label = "probability of loss",
       .brief = "loss {}"},
      {.key = "faults.churn",
       .flag = {"--churn", "P", "The probability that a link is down in a round"},
       .read =
           [](Given given, Scenario& to) {
             to.conditions.faults.churn = values::real(given.value, {0, 1});
           },
       .write =
           [](OneRun run) {
             return only_if(run.scenario.conditions.faults.churn != 0, run.scenario.conditions.faults.churn);
           },
       .label = "probability that a link is down",
       .brief = "churn {}"},
      {.key = "faults.crashes",
       .flag = {"--crash", "NODE@ROUND",
                "The node runs no more from that round on, or fraction=F,from=A,to=B; repeatable",
                Form::maps_too},
       .read = [](Given given, Scenario& to) { values::add_crashes(given.value, to.conditions); },
       .write = crashes_json,
       .needs_whole_instance = [](const Scenario& of) { return !of.conditions.crashes.empty(); }},
      {.key = "faults.delay",
       .flag = {"--delay", "D", "Each message takes from 1 to D rounds"},
       .read =
           [](Given given, Scenario& to) {
             to.conditions.faults.delay = values::integer(given.value, 1, NetworkFaults::longest_delay);
           },
       .write =
           [](OneRun run) {
             return only_if(run.scenario.conditions.faults.delay != 1, run.scenario.conditions.faults.delay);
           },
       .label = "longest delay D, in rounds",
       .brief = "delay {}"},
      {.key = "synchroniser",
       .flag = {"--synchroniser", alternatives(synchroniser_names),
                "Keep the nodes in step under delays and loss"},
       .read =
           [](Given given, Scenario& to) {
             to.conditions.synchroniser =
                 values::enum_named<SynchroniserKind>(given.value, synchroniser_names);
           },
       .write =
           [](OneRun run) {
             const SynchroniserKind kind = run.scenario.conditions.synchroniser;
             return only_if(kind != SynchroniserKind::none, name_of(kind));
           },
       .brief = "synchroniser {}"},
      {.key = "measures",
       .flag = {"--measure", alternatives(measure_names()), "Also count this; repeatable", Form::comma_list},
       .read = read_measures,
       .write = measures_json},
      {.key = "cut",
       .flag = {"--cut", "FILE", "The vertices of one side, for the bits that cross"},
       .read = read_cut,
       .write =
           [](OneRun run) {
             return run.scenario.conditions.cut ? Json(*run.scenario.conditions.cut)
                                                : path_json(run.scenario.conditions.cut_file);
           },
       .needs_whole_instance = [](const Scenario& of) { return of.conditions.has_cut(); }}};
}

SettingRows result_rows() {
  return {
      {.key = "prune",
       .flag = {"--prune", "", "After a cover protocol, make the cover minimal by messages", Form::on_off},
       .read = [](Given given, Scenario& to) { to.prune = values::flag(given.value); },
       .write = [](OneRun run) { return only_if(run.scenario.prune, true); },
       .apply = [](const Scenario& from, RunOptions& to) { to.prune = from.prune; },
       .brief = "pruned"},
      {.key = "optimum",
       .flag = {"--optimum", "", "Also find the LP bound, the optimum and the greedy cover", Form::on_off},
       .read = [](Given given, Scenario& to) { to.optimum = values::flag(given.value); },
       .write = [](OneRun run) { return only_if(run.scenario.optimum, true); },
       .needs_whole_instance = [](const Scenario& of) { return of.optimum; }},
      {.key = "optimum_seconds",
       .flag = {"--optimum-seconds", "S", "The solver's time limit; 60 by default"},
       .read =
           [](Given given, Scenario& to) {
             to.optimum_seconds = values::real(given.value, {0, 1e7, true});
           },
       .write = [](OneRun run) { return only_if(run.scenario.optimum, run.scenario.optimum_seconds); },
       .written_default = "60.0"},
      {.key = "outputs",
       .flag = {"--outputs", "FILE", "Write each node's output: CSV, or JSON Lines if it ends in .jsonl"},
       .read = [](Given given, Scenario& to) { to.outputs_file = given.value.path(); },
       .apply = [](const Scenario& from, RunOptions& to) { to.keeps_outputs = !from.outputs_file.empty(); }}};
}

void read_trace_file(Given given, Scenario& scenario) {
  scenario.trace_file = given.value.path();
  if (scenario.trace_file == "-") given.value.fail("a trace cannot go to standard output");
}

/// These say how the runs are made and shown, and change no result.
SettingRows experiment_rows() {
  return {{.key = "repeat",
           .flag = {"--repeat", "N", "Repetitions, each with a seed of its own"},
           .read = [](Given given, Scenario& to) { to.repeat = values::integer(given.value, 1, 1e7); },
           .can_be_swept = false},
          {.key = "threads",
           .flag = {"--threads", "N", "By default all cores"},
           .read = [](Given given,
                      Scenario& to) { to.threads = static_cast<u32>(values::integer(given.value, 1, 1024)); },
           .can_be_swept = false},
          {.key = "trace.file",
           .flag = {"--trace", "FILE", "Record the run"},
           .read = read_trace_file,
           .is_short_form = true,
           .can_be_swept = false},
          {.key = "trace.rounds",
           .flag = {"--trace-rounds", "A-B", "Record only these rounds"},
           .read = [](Given given, Scenario& to) { to.trace_filter.window = values::rounds(given.value); },
           .can_be_swept = false},
          {.key = "trace.nodes",
           .flag = {"--trace-node", "NODE", "Record only this node, such as 17 or client:4; repeatable",
                    Form::repeated, SettingFlag::Scope::runs, nullptr, false},
           .read = [](Given given, Scenario& to) { to.trace_filter.nodes = values::words(given.value); },
           .can_be_swept = false},
          {.key = "trace.totals_only",
           .flag = {"--trace-totals", "", "Record only each round's totals", Form::on_off},
           .read = [](Given given, Scenario& to) { to.trace_filter.totals_only = values::flag(given.value); },
           .can_be_swept = false},
          {.key = "title", .read = [](Given given, Scenario& to) { to.title = given.value.word(); }},
          {.key = "report",
           .read = [](Given given, Scenario& to) { to.report = ReportSpec::read(given.value); },
           .can_be_swept = false},
          {.key = "sweep", .can_be_swept = false},
          {.key = "version"}};
}

}  // namespace

std::span<const SettingRow> settings_table() {
  static const SettingRows table = [] {
    SettingRows rows;
    for (const auto part :
         {network_rows, run_rows, requirement_rows, condition_rows, result_rows, experiment_rows})
      std::ranges::move(part(), std::back_inserter(rows));
    return rows;
  }();
  return table;
}

}  // namespace congest::detail
