#include <iostream>
#include <nlohmann/json.hpp>

#include <map>
#include "sim/experiment/run/verify.hpp"
#include "sim/present/summary.hpp"
#include "sim/present/trace_events.hpp"
#include "sim/present/viewer.hpp"
#include "sim/support/log.hpp"
#include "sim/trace/diff.hpp"
#include "sim/trace/wording.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {
namespace {

void print_messages(const TraceReader& trace, const TracedRound& round, const Selection& selection) {
  if (trace.header().filter.totals_only)
    std::cout << "round " << round.number << ": " << counted(round.tally.messages, "message") << ", "
              << counted(round.tally.bits, "bit") << '\n';
  for (const NodeId node : round.crashed)
    if (selection.nodes[node] && !selection.only_messages)
      std::cout << cat("round ", round.number, ": ", trace.node_name(node), " crashes\n");
  for (const TracedMessage& message : round.messages)
    if (selection.has(round, message))
      std::cout << cat("round ", round.number, ": ", describe_link(trace, message), ": ",
                       describe_message(trace, round, message), '\n');
}

void print_values(const TraceReader& trace, const TracedRound& round, const Selection& selection) {
  std::map<NodeId, std::vector<std::string>> changes;
  for (const TracedValue& value : round.values)
    if (selection.nodes[value.node])
      changes[value.node].push_back(
          cat(trace.columns_of(value.node)[value.column].name, '=', shown_text(trace, value)));
  for (const auto& [node, texts] : changes)
    std::cout << printable(cat("round ", round.number, ": ", trace.node_name(node), " shows ", join(texts)))
              << '\n';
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
    protect_inputs(arguments.html, arguments.loads);
    TraceReader trace(arguments.path);
    const Selection selection(trace, arguments.rounds, arguments.nodes, arguments.kinds);
    write_viewer(trace, arguments.html, selection.window, arguments.nodes, selection.kinds);
    status = finish_reading(trace);
  }
  if (!lists && !arguments.json && (arguments.verify || !arguments.html.empty()))
    return std::max(verdict, status);

  TraceReader trace(arguments.path);
  const Selection selection(trace, arguments.rounds, arguments.nodes, arguments.kinds);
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
      std::cout << (arguments.events ? to_line(phase_event(*round))
                                     : cat("round ", round->number, ": phase ", printable(phase)))
                << '\n';
    arguments.events ? for_each_event(trace, *round, selection,
                                      [](const Json& event) { std::cout << to_line(event) << '\n'; })
                     : print_messages(trace, *round, selection);
    if (!arguments.events && !arguments.nodes.empty() && !selection.only_messages)
      print_values(trace, *round, selection);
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
