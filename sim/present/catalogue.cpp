#include "sim/present/catalogue.hpp"

#include <nlohmann/json.hpp>

#include "sim/graph/formats/formats.hpp"
#include "sim/graph/generators/generators.hpp"
#include "sim/model/problem.hpp"

namespace congest::present {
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
                  {"asynchronous", protocol.is_asynchronous},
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

}  // namespace congest::present
