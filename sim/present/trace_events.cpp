#include "sim/present/trace_events.hpp"

#include <nlohmann/json.hpp>

#include "sim/support/text.hpp"
#include "sim/trace/wording.hpp"

namespace congest::present {
namespace {

/// Its kind, length and fields.
Json contents_json(const TraceReader& trace, const TracedRound& round, const TracedMessage& message) {
  const KindInfo& kind = trace.header().kinds[message.kind];
  Json fields = Json::object();
  for (const auto& [name, value] : decode_fields(kind, round.bits_of(message))) {
    const bool is_list = value.starts_with('[');
    Json items = Json::array();
    for (const std::string& item :
         split(is_list ? value.substr(1, value.size() - 2) : value, is_list ? ' ' : '\n'))
      if (!item.empty())
        items.push_back(item == "true" || item == "false" ? Json(item == "true") : number_or_text(item));
    fields[name] = is_list ? items : items.at(0);
  }
  return {{"kind", kind.name}, {"bits", message.bits}, {"fields", fields}};
}

Json shown_json(const TraceReader& trace, const TracedValue& value) {
  const Column::Type type = trace.columns_of(value.node)[value.column].type;
  if (type == Column::Type::ports) return trace.marked_by(value);
  return type == Column::Type::state ? Json(shown_text(trace, value)) : Json(shown_number(trace, value));
}

}  // namespace

Selection::Selection(const TraceReader& trace, const std::string& rounds,
                     const std::vector<std::string>& node_names, const std::vector<std::string>& kind_names)
    : window(Window::parse(rounds)),
      nodes(select_nodes(trace.instance(), trace.header().network, node_names)),
      kinds(trace.header().kinds.size(), kind_names.empty()),
      only_messages(!kind_names.empty()) {
  const std::vector<std::string> names = names_of(trace.header().kinds);
  for (const std::string& wanted : kind_names) {
    bool found = false;
    for (std::size_t kind = 0; kind < names.size(); ++kind)
      if (lowercase(names[kind]) == lowercase(wanted)) kinds[kind] = found = true;
    if (!found) throw InputError("--kind: " + unknown("kind of message", wanted, names));
  }
}

bool Selection::has(const TracedRound& round, const TracedMessage& message) const {
  return is_of_kinds(round, message, kinds) && (nodes[message.from] || nodes[message.to]);
}

Json phase_event(const TracedRound& round) {
  return {{"event", "phase"}, {"round", round.number}, {"name", round.phase}};
}

void for_each_event(const TraceReader& trace, const TracedRound& round, const Selection& selection,
                    const std::function<void(const Json&)>& visit) {
  const auto emit = [&](const char* event, const Json& fields) {
    Json line{{"event", event}, {"round", round.number}};
    line.update(fields);
    visit(line);
  };
  if (!selection.only_messages)
    emit("round", {{"messages", round.tally.messages},
                   {"bits", round.tally.bits},
                   {"max_message_bits", round.tally.longest}});
  for (const NodeId node : round.crashed)
    if (selection.nodes[node] && !selection.only_messages) emit("crash", {{"node", node}});
  for (const TracedMessage& message : round.messages) {
    if (!selection.has(round, message)) continue;
    Json event{{"from", message.from},
               {"to", message.to},
               {"port", message.port == no_port ? Json() : Json(message.port)},
               {"sender", trace.node_name(message.from)},
               {"receiver", trace.node_name(message.to)}};
    event.update(contents_json(trace, round, message));
    if (message.is_lost) event["lost"] = true;
    if (trace.header().delay > 1 && !message.is_lost) event["delay"] = message.delay;
    if (message.is_repeat) event["repeat"] = true;
    event["payload"] = bit_string(round.bits_of(message));
    if (trace.header().kinds[message.kind].is_bundle()) event["parts"] = Json::array();
    for (const TracedMessage& part : round.parts_of(message))
      event["parts"].push_back(contents_json(trace, round, part));
    emit("message", event);
  }
  if (selection.only_messages) return;
  for (const TracedValue& value : round.values)
    if (selection.nodes[value.node])
      emit("value", {{"node", value.node},
                     {"name", trace.columns_of(value.node)[value.column].name},
                     {"value", shown_json(trace, value)}});
  for (const NodeId node : round.halted)
    if (selection.nodes[node]) emit("halt", {{"node", node}});
}

}  // namespace congest::present
