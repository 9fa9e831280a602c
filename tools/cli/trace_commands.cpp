#include <iostream>
#include <nlohmann/json.hpp>

#include "sim/experiment/verify.hpp"
#include "sim/support/log.hpp"
#include "sim/trace/diff.hpp"
#include "sim/trace/wording.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/printing.hpp"
#include "tools/cli/viewer.hpp"

namespace congest::cli {
namespace {

/// The filters of `replay`.
struct Selection {
  Selection(const Arguments& arguments, const TraceReader& trace)
      : window(Window::parse(arguments.rounds)),
        nodes(select_nodes(trace.instance(), trace.header().network, arguments.nodes)),
        kinds(trace.header().kinds.size(), arguments.kinds.empty()) {
    const std::vector<std::string> names = names_of(trace.header().kinds);
    for (const std::string& wanted : arguments.kinds) {
      bool found = false;
      for (std::size_t kind = 0; kind < names.size(); ++kind)
        if (lowercase(names[kind]) == lowercase(wanted)) kinds[kind] = found = true;
      if (!found) throw InputError("--kind: " + unknown("kind of message", wanted, names));
    }
  }
  bool has(const TracedRound& round, const TracedMessage& message) const {
    return is_of_kinds(round, message, kinds) && (nodes[message.from] || nodes[message.to]);
  }

  Window window;
  std::vector<bool> nodes;
  std::vector<bool> kinds;
};

void print_messages(const TraceReader& trace, const TracedRound& round, const Selection& selection) {
  if (trace.header().filter.totals_only)
    std::cout << "round " << round.number << ": " << counted(round.tally.messages, "message") << ", "
              << counted(round.tally.bits, "bit") << '\n';
  for (const TracedMessage& message : round.messages)
    if (selection.has(round, message))
      std::cout << cat("round ", round.number, ": ", describe_link(trace, message), ": ",
                       describe_message(trace, round, message), '\n');
}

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

void print_events(const TraceReader& trace, const TracedRound& round, const Selection& selection,
                  bool only_messages) {
  const auto emit = [&](const char* event, const Json& fields) {
    Json line{{"event", event}, {"round", round.number}};
    line.update(fields);
    std::cout << to_line(line) << '\n';
  };
  if (!only_messages)
    emit("round", {{"messages", round.tally.messages},
                   {"bits", round.tally.bits},
                   {"max_message_bits", round.tally.longest}});
  for (const TracedMessage& message : round.messages) {
    if (!selection.has(round, message)) continue;
    Json event{{"from", message.from},
               {"to", message.to},
               {"port", message.port},
               {"sender", trace.node_name(message.from)},
               {"receiver", trace.node_name(message.to)}};
    event.update(contents_json(trace, round, message));
    event["payload"] = bit_string(round.bits_of(message));
    if (trace.header().kinds[message.kind].is_bundle()) event["parts"] = Json::array();
    for (const TracedMessage& part : round.parts_of(message))
      event["parts"].push_back(contents_json(trace, round, part));
    emit("message", event);
  }
  if (only_messages) return;
  for (const TracedValue& value : round.values) {
    const Column& column = trace.columns_of(value.node)[value.column];
    if (selection.nodes[value.node])
      emit("value", {{"node", value.node},
                     {"name", column.name},
                     {"value", column.type == Column::Type::state ? Json(shown_text(trace, value))
                                                                  : Json(shown_number(trace, value))}});
  }
  for (const NodeId node : round.halted)
    if (selection.nodes[node]) emit("halt", {{"node", node}});
}

void print_overview(const TraceReader& trace, const std::string& path, u64 rounds, const Tally& tally) {
  const TraceFilter& filter = trace.header().filter;
  if (trace.record().empty()) {
    std::cout << printable(cat(trace.header().protocol, " on ", trace.instance().name))
              << ", without its end\n";
  } else {
    try {
      print_summary(std::cout, trace.record());
    } catch (const Json::exception&) {
      throw InputError(printable(path) + ": the record in the trace is damaged");
    }
  }
  std::cout << "The trace has " << counted(rounds, "round") << " in which a node ran, with "
            << counted(tally.messages, "message") << '.';
  if (!filter.window.is_all()) std::cout << " It keeps only rounds " << filter.window.text() << '.';
  if (!filter.nodes.empty()) std::cout << " It keeps only the nodes " << printable(join(filter.nodes)) << '.';
  std::cout << (filter.totals_only ? " It keeps only each round's totals.\n" : "\n");
}

/// Reads to the end, and says so if that is not the end of the run.
int finish_reading(TraceReader& trace) {
  trace.skip_messages();
  while (trace.next() != nullptr) continue;
  if (trace.damage().empty()) return all_well;
  std::cout.flush();
  log::error(trace.damage());
  return bad_input;
}

int verify(const Context& context) {
  const Arguments& arguments = context.arguments;
  TraceReader trace(arguments.path);
  const std::string difference = verify_trace(trace, arguments.path, context.registry, arguments.threads);
  std::ostream& out = arguments.json || arguments.events ? std::cerr : std::cout;
  if (!difference.empty()) {
    out << "The trace does not verify: " << difference << '\n';
    return run_failed;
  }
  const int status = finish_reading(trace);
  out << (status == all_well ? "Verified: a new run agrees with the whole trace.\n"
                             : "A new run agrees with the part that is whole.\n");
  return status;
}

}  // namespace

int replay_command(const Context& context) {
  const Arguments& arguments = context.arguments;
  const bool filters = !arguments.rounds.empty() || !arguments.nodes.empty() || !arguments.kinds.empty();
  const bool lists =
      arguments.messages || arguments.events || (filters && arguments.html.empty() && !arguments.json);
  const int verdict = arguments.verify ? verify(context) : all_well;
  int status = all_well;
  if (!arguments.html.empty()) {
    protect_inputs(arguments.html, {arguments.path});
    TraceReader trace(arguments.path);
    const Selection selection(arguments, trace);
    write_viewer(trace, arguments.html, selection.window, arguments.nodes, selection.kinds);
    status = finish_reading(trace);
  }
  if (!lists && !arguments.json && (arguments.verify || !arguments.html.empty()))
    return std::max(verdict, status);

  TraceReader trace(arguments.path);
  const Selection selection(arguments, trace);
  if (!lists) trace.skip_messages();
  u64 rounds = 0;
  Tally tally;
  std::string phase;
  for (const TracedRound* round = trace.next(); round != nullptr && round->number <= selection.window.last;
       round = trace.next()) {
    ++rounds;
    tally.add(round->tally);
    if (!lists || !selection.window.has(round->number)) continue;
    if (std::exchange(phase, round->phase) != round->phase && arguments.kinds.empty())
      std::cout << (arguments.events
                        ? to_line({{"event", "phase"}, {"round", round->number}, {"name", phase}})
                        : cat("round ", round->number, ": phase ", printable(phase)))
                << '\n';
    arguments.events ? print_events(trace, *round, selection, !arguments.kinds.empty())
                     : print_messages(trace, *round, selection);
  }
  if (arguments.json && !trace.record().empty()) std::cout << trace.record() << '\n';
  if (!arguments.json && !lists) print_overview(trace, arguments.path, rounds, tally);
  return std::max(verdict, finish_reading(trace));
}

int diff_command(const Context& context) {
  const Arguments& arguments = context.arguments;
  TraceReader one(arguments.path);
  TraceReader other(arguments.second_path);
  const std::string difference =
      first_difference(one, printable(arguments.path), other, printable(arguments.second_path));
  if (!difference.empty()) {
    std::cout << "The traces differ: " << difference << '\n';
    return run_failed;
  }
  const int status = std::max(finish_reading(one), finish_reading(other));
  if (status == all_well && parse_json(one.record()).contains("interrupted") !=
                                parse_json(other.record()).contains("interrupted")) {
    std::cout << "The traces agree up to where one of them was interrupted.\n";
    return run_failed;
  }
  std::cout << (status == all_well ? "The traces agree in all that both keep.\n"
                                   : "The traces agree as far as both are whole.\n");
  return status;
}

}  // namespace congest::cli
