// From what `congest.protocol` was told to an entry of the registry.
#include "protocols/protocols.hpp"
#include "sim/engine/adapter/builder.hpp"
#include "sim/model/problem.hpp"
#include "tools/python/native/program.hpp"

namespace congest::python {
namespace {

template <class Enum>
Enum enum_from(nb::handle name, const std::string& what, const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, text_of(name));
  if (found == names.end()) throw InputError(unknown(what, text_of(name), names));
  return static_cast<Enum>(found - names.begin());
}

/// Of a congest._params.Param.
Param param_from(nb::handle declared, nb::handle helps) {
  const auto [name, sort, fallback, is_required, takes_none] =
      nb::cast<std::tuple<std::string, std::string, std::string, bool, bool>>(declared);
  const std::string help = text_of(helps.attr("get")(name, ""));
  Param param = sort == "bool"                                ? Param::choice(name, {"false", "true"}, help)
                : sort == "str"                               ? Param::text(name, "", help)
                : sort == "int" && !fallback.starts_with('-') ? Param::integer(name, "", {0, 1e19}, help)
                                                              : Param::real(name, "", {-1e300, 1e300}, help);
  param.fallback = sort == "bool" && is_required ? "false" : fallback;
  if (takes_none) param.words.emplace_back("None");
  return param;
}

}  // namespace

Description description_of(nb::handle protocol) {
  Description description{text_of(protocol.attr("name")), text_of(protocol.attr("summary")),
                          text_of(protocol.attr("problem"))};
  if (!description.problem.empty() && problem_named(description.problem).name.empty())
    throw InputError(unknown("problem", description.problem, names_of(registered_problems())));
  description.network = enum_from<NetworkKind>(
      protocol.attr("network"), "network", {name_of(NetworkKind::incidence), name_of(NetworkKind::graph)});
  description.own_check = Description::OwnCheck::adds;
  description.is_broadcast = nb::cast<bool>(protocol.attr("broadcast"));
  description.is_asynchronous = nb::cast<bool>(protocol.attr("asynchronous"));
  for (const nb::handle need : protocol.attr("needs"))
    description.needs.push_back(
        enum_from<Need>(need, "need",
                        {"unit_weights", "ring_or_forest", "edge_weights", "signed_edge_weights", "source",
                         "clique", "directed", "ring"}));
  for (const nb::handle fact : protocol.attr("facts"))
    description.facts.push_back(enum_from<Fact>(fact, "fact", detail::names_of_facts()));
  for (const nb::handle name : protocol.attr("derived_facts"))
    description.derived_facts.push_back({text_of(name), nullptr});
  for (const nb::handle param : protocol.attr("params").attr("values")())
    description.params.push_back(param_from(param, protocol.attr("helps")));
  static_cast<void>(Params(description.params, {}));  // Throws for a bad default.
  for (const auto [name, unit] : nb::cast<nb::dict>(protocol.attr("outputs"))) {
    const std::string text = text_of(unit);
    constexpr std::string_view by_port = " by port";
    OutputColumn& column = description.outputs.emplace_back(text_of(name).c_str());
    column.is_by_port = text.ends_with(by_port);
    column.unit = enum_from<OutputColumn::Unit>(text_object(text.substr(0, text.find(by_port))), "unit",
                                                {"plain", "amount", "length", "hops", "port", "id"});
  }
  return description;
}

ProtocolEntry entry_of(nb::handle given) {
  if (nb::isinstance<nb::str>(given)) return builtin_protocols().at(text_of(given));
  const SharedObject binding = share(nb::borrow(given));
  Description described = description_of(given.attr("protocol"));
  // So that the keyword `source`, the budget and `stress` know of what the guests need.
  for (const nb::handle guest : given.attr("guests"))
    for (const Need need : entry_of(guest).needs)
      if ((need == Need::source || need == Need::edge_weights || need == Need::signed_edge_weights) &&
          !described.has(need) && (need == Need::source || !described.uses_edge_weights()))
        described.needs.push_back(need);
  ProtocolEntry entry = detail::entry_for(std::move(described), nullptr);
  entry.name = text_of(given.attr("name"));
  entry.make = [description = Description(entry), binding](Setup& setup) {
    return make_program(description, binding, setup);
  };
  entry.identity = [binding] {
    const nb::gil_scoped_acquire lock;
    return text_of(binding->attr("identity"));
  };
  entry.runs_on_one_thread = true;
  entry.watch_shared_state = [binding] {
    const nb::gil_scoped_acquire lock;
    return [doubts = share(binding->attr("watch_shared_state")())] {
      const nb::gil_scoped_acquire again;
      std::vector<std::string> texts;
      for (const nb::handle doubt : (*doubts)()) texts.push_back(text_of(doubt));
      return texts;
    };
  };
  entry.undo_runs = [binding] {
    const nb::gil_scoped_acquire lock;
    binding->attr("undo_runs")();
  };
  return entry;
}

void add_protocols(Registry& registry, nb::handle bindings) {
  for (const nb::handle given : bindings) registry.add(entry_of(given));
}

Registry registry_with(nb::handle bindings) {
  Registry registry = builtin_protocols();
  add_protocols(registry, bindings);
  return registry;
}

}  // namespace congest::python
