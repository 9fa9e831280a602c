#include "sim/engine/run/compatibility.hpp"

#include "sim/model/problem.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

void require_sound_options(const RunOptions& options, u32 nodes) {
  const NetworkFaults& faults = options.faults;
  if (!faults.has_rates_in_range()) throw InputError("the rate of a fault must be from 0 to 1");
  if (faults.delay == 0 || faults.delay > NetworkFaults::longest_delay)
    throw InputError(cat("the delay must be from 1 to ", grouped(NetworkFaults::longest_delay), " rounds"));
  if (faults.random_crashes.to < faults.random_crashes.from ||
      std::ranges::any_of(faults.crashes, [&](const NodeCrash& crash) { return crash.node >= nodes; }))
    throw InputError("a crash is of no node, or in no round");
  if (options.measures.cut && options.measures.cut->size() < nodes)
    throw InputError("the cut must give each node a side");
}

void refuse_what_cannot_work(const ProtocolEntry& protocol, const Instance& instance,
                             const RunOptions& options) {
  if (options.ranks != nullptr && options.is_traced)
    throw InputError("a run on several ranks cannot be traced; without mpirun the run is the same");
  if (options.ranks != nullptr && options.isolate)
    throw InputError("a run on several ranks cannot be isolated; leave out mpirun");
  if (instance.part && (options.ranks == nullptr || !what_needs_whole_instance(protocol, options).empty()))
    throw ProtocolError("this run needs the whole instance, and has only a part");
  if (options.prune && !problem_named(protocol.problem).pruning)
    throw Unfit("cannot be pruned, since it finds no cover");
  if (options.prune && protocol.is_sequel)
    throw Unfit("cannot be pruned: only two protocols can follow each other");
  if (instance.is_directed() && (!protocol.has(Need::directed) || protocol.network != NetworkKind::graph))
    throw Unfit(protocol.is_built_in || protocol.network != NetworkKind::graph
                    ? "does not follow directions, so it runs only without --directed"
                    : "does not say that it follows directions; leave out --directed, or declare the need "
                      "'directed'");
  if (options.is_synchronised() && (options.model != NetworkModel::congest || protocol.has(Need::clique)))
    throw Unfit(
        options.model == NetworkModel::broadcast
            ? "cannot run under both --model broadcast and the synchroniser, whose marks differ by port"
            : "cannot run in the clique under the synchroniser, which keeps only neighbours in step");
  if (protocol.has(Need::clique) && options.model != NetworkModel::clique)
    throw Unfit(cat("needs --model clique, since it sends to nodes that are no neighbours; the model is ",
                    name_of(options.model)));
}

}  // namespace

std::vector<std::string> check_compatibility(const ProtocolEntry& protocol, const Instance& instance,
                                             const RunOptions& options) {
  require_sound_options(options, instance.nodes(protocol.network));
  refuse_what_cannot_work(protocol, instance, options);
  std::vector<std::string> cautions = cautions_for(protocol, options);
  const bool follows_paths = protocol.has(Need::source) || protocol.has(Need::directed) ||
                             problem_named(protocol.problem).follows_paths;
  if (instance.directions == Directions::dropped && follows_paths)
    cautions.push_back(cat(printable(instance.name),
                           " is directed and not symmetric, but its edges are followed both ways",
                           protocol.has(Need::directed) ? "; --directed keeps the directions"
                                                        : ", since this protocol does not take --directed"));
  return cautions;
}

// All that gets a warning here can end well on some instances, so it is not refused.
std::vector<std::string> cautions_for(const ProtocolEntry& protocol, const RunOptions& options) {
  std::vector<std::string> warnings;
  const bool is_sequence = protocol.is_sequel || options.prune;
  const std::string joined = options.prune ? "--prune" : "a sequence of two protocols";
  if (options.model == NetworkModel::broadcast && is_sequence) {
    warnings.push_back(joined +
                       " is no broadcast algorithm, so it will probably fail under --model broadcast");
  } else if (options.model == NetworkModel::broadcast && !protocol.is_broadcast && protocol.is_built_in) {
    warnings.emplace_back("it is no broadcast algorithm, so it will probably fail under --model broadcast");
  } else if (options.model == NetworkModel::broadcast && !protocol.is_broadcast) {
    log::note(protocol.name +
              " does not say that it is a broadcast algorithm; the run fails if it breaks that rule");
  }
  // A user's protocol may send to any node without declaring that it needs to.
  if (is_sequence && options.model == NetworkModel::clique &&
      (protocol.has(Need::clique) || !protocol.is_built_in))
    warnings.push_back(joined +
                       " works only on ports, so a message to a node that is no neighbour will fail the run");
  if (options.faults.delay > 1 && !options.is_synchronised() && (!protocol.is_asynchronous || is_sequence))
    log::note(
        protocol.name +
        (protocol.is_built_in ? " relies on synchronous rounds" : " does not say that it is asynchronous") +
        ", so it may fail under delays; --synchroniser alpha prevents that");
  if (options.is_synchronised() && options.faults.has_crashes())
    warnings.emplace_back(
        "the synchroniser cannot tell a crashed neighbour from a slow one, and waits for it for ever");
  if (is_sequence && options.faults.loses_mail() && !options.is_synchronised())
    warnings.push_back(
        joined +
        " relies on each node's message that it is DONE with the first protocol, which can be lost; "
        "the record's warning says if one was");
  return warnings;
}

std::vector<std::string> cautions_about_inputs(const std::vector<InputRequest>& requests,
                                               const InputTable& given) {
  std::vector<std::string> unread;
  for (const InputTable::Cells& column : given.columns)
    if (column.name != "x" && column.name != "y" &&
        std::ranges::count(requests, column.name, &InputRequest::name) == 0)
      unread.push_back(quote(column.name));
  std::vector<std::string> warnings;
  for (const InputRequest& request : requests)
    if (!unread.empty() && request.fallback && !request.is_earlier_output &&
        given.find(request.name) == nullptr)
      warnings.push_back(cat("all nodes take the default of the input ", quote(request.name), ", since ",
                             printable(given.source), " has no such column; it has ", join(unread)));
  return warnings;
}

std::string what_needs_whole_instance(const Description& protocol, const RunOptions& options) {
  if (!protocol.runs_on_parts) return "the check of " + protocol.name;
  if (options.keeps_outputs) return "--outputs";
  if (options.prune) return "--prune";
  if (!options.required_problem.empty()) return "--require";
  return options.faults.any() ? "the check under faults" : "";
}

}  // namespace congest::detail
