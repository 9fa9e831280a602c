#include "sim/experiment/run/record.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/engine/hooks/metrics.hpp"
#include "sim/experiment/scenario/settings_table.hpp"
#include "sim/experiment/scenario/values.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/version.hpp"

namespace congest {
namespace {

Json value_json(const Verdict::Value& value) {
  // Negative integers are held as doubles.
  if (const auto* real = std::get_if<double>(&value);
      real != nullptr && *real < 0 && *real > -0x1p53 && *real == std::floor(*real))
    return static_cast<i64>(*real);
  return std::visit([](const auto& held) { return Json(held); }, value);
}

template <class Pairs>
Json values_json(const Pairs& values) {
  Json object = Json::object();
  for (const auto& [name, text] : values) object[name] = number_or_text(text);
  return object;
}

void add_yardsticks(Json& result, const Verdict& yardsticks, const std::string& objective) {
  for (const auto& [name, value] : yardsticks.fields) result[name] = value_json(value);
  const auto optimum = yardsticks.number("optimum");
  if (optimum && result.contains(objective))
    result["true_ratio"] = *optimum == 0 ? 1 : result[objective].get<double>() / *optimum;
}

}  // namespace

Json instance_json(const Instance& instance, const Shape& shape) {
  Json object{{"name", instance.name},
              {"format", instance.format},
              {"vertices", instance.vertices()},
              {"hyperedges", instance.hyperedges()},
              {"rank", shape.rank},
              {"max_degree", shape.max_degree},
              {"total_weight", value_json(weight_value(instance, shape.total_weight))},
              {"max_weight", value_json(weight_value(instance, shape.max_weight))}};
  if (instance.has_edge_weights())
    object["max_edge_weight"] = value_json(edge_weight_value(instance, shape.max_edge_weight));
  if (instance.is_directed()) object["arcs"] = listed_arcs(instance).size();
  Json columns = values::column_roles_json(instance.columns.used);
  if (!instance.columns.unused.empty()) columns["unused"] = instance.columns.unused;
  if (!instance.columns.unused_at_vertices.empty())
    columns["unused_at_vertices"] = instance.columns.unused_at_vertices;
  if (!columns.is_null()) object["columns"] = std::move(columns);
  return object;
}

Json resolved_scenario(const RunSpec& spec, const Description& protocol) {
  return detail::write_settings({spec.scenario(), spec.protocol, protocol, spec.seed()});
}

Json outcome_json(const RunResult& result) {
  Json findings{{"valid", result.verdict && result.verdict->valid()}};
  if (result.verdict && result.verdict->is_unchecked) findings = {{"valid", nullptr}, {"unchecked", true}};
  if (result.verdict)
    for (const auto& [name, value] : result.verdict->fields) findings[name] = value_json(value);
  Json outcome{{"status", name_of(result.status)},
               {"rounds", result.rounds},
               {"logical_rounds", result.logical_rounds},
               {"messages", result.tally.messages},
               {"bits", result.tally.bits},
               {"max_message_bits", result.tally.longest}};
  for (const detail::Metric& metric : detail::all_metrics())
    if (metric.is_in_every_record()) outcome[metric.field] = result.side.*metric.count;
  outcome.update({{"result", findings}, {"fingerprint", hex(result.fingerprint.value())}});
  for (const PhaseCount& phase : result.phases)
    outcome["phases"].push_back(
        {{"name", phase.name}, {"rounds", phase.rounds}, {"messages", phase.messages}, {"bits", phase.bits}});
  return outcome;
}

Json make_record(const RunSpec& spec, const Description& protocol, const Loaded* loaded,
                 const RunResult& result, const std::string& program) {
  const Scenario& scenario = spec.scenario();
  const bool was_set_up = result.budget != 0;
  Json record{{"schema", record_schema},
              {"version", version()},
              {"commit", commit()},
              {"program", program},
              {"protocol", protocol.name},
              {"problem", protocol.problem},
              {"label", spec.protocol.label},
              {"params", values_json(was_set_up ? result.plan.params
                                                : Params(protocol.params, spec.protocol.params).values())},
              {"seed", spec.seed()},
              {"repetition", spec.repetition},
              {"status", name_of(result.status)}};
  if (result.status != Status::ok) record["error"] = result.error;
  if (!result.warnings.empty()) record["warning"] = join(result.warnings, "; ");
  if (result.was_interrupted) record["interrupted"] = true;
  if (!result.plan.started_over.empty()) record["started_over"] = result.plan.started_over;
  if (!scenario.title.empty()) record["title"] = scenario.title;
  for (const auto& [key, text] : spec.point.values) {
    // As a number, so that it has its place on an axis.
    const auto quotient = Quotient::parse(text);
    record["point"][key] = quotient ? Json(quotient->nearest.real()) : number_or_text(text);
  }
  if (loaded != nullptr) {
    const Instance& instance = loaded->instance;
    record["instance"] = instance_json(instance, loaded->shape);
    record["network"] = {{"kind", name_of(protocol.network)},
                         {"nodes", instance.nodes(protocol.network)},
                         {"links", instance.links(protocol.network)}};
    record["bandwidth"] = {{"bits", resolve_budget(scenario.bandwidth, protocol, instance, loaded->shape)},
                           {"policy", name_of(scenario.bandwidth.policy)}};
  }
  record.update(outcome_json(result));
  const WantedMeasures measures = scenario.conditions.wanted_measures();
  for (const detail::Metric& metric : detail::all_metrics())
    if ((metric.is_wanted != nullptr && metric.is_wanted(measures)) ||
        (metric.applies != nullptr &&
         metric.applies(scenario.conditions.faults, scenario.conditions.synchroniser)))
      record[metric.field] = result.side.*metric.count;
  if (scenario.optimum && loaded != nullptr && loaded->has_yardsticks(protocol, scenario))
    add_yardsticks(record["result"], *loaded->yardsticks,
                   problem_named(protocol.problem).yardsticks.objective);
  Json& facts = record["facts"] = Json::array();
  for (const Fact fact : result.plan.facts_used) facts.push_back(name_of(fact));
  for (const std::string& fact : result.plan.derived_facts_used) facts.push_back(fact);
  record["scenario"] = resolved_scenario(spec, protocol);
  record["seconds"] = {{"load", (loaded != nullptr ? loaded->seconds : 0) + result.seconds_building},
                       {"simulate", result.seconds_simulating},
                       {"verify", result.seconds_verifying}};
  return record;
}

}  // namespace congest
