#include "sim/engine/run/run.hpp"

#include "sim/engine/adapter/builder.hpp"
#include "sim/engine/check/fit.hpp"
#include "sim/engine/check/judge.hpp"
#include "sim/engine/compose/sequence.hpp"
#include "sim/engine/compose/synchroniser.hpp"
#include "sim/engine/mpi/team.hpp"
#include "sim/engine/run/compatibility.hpp"
#include "sim/engine/run/isolation.hpp"
#include "sim/engine/run/requirements.hpp"
#include "sim/engine/run/restart.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/stopwatch.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// A user's protocol is audited unasked on networks of up to this many links.
constexpr u64 most_audited_links = 10'000;

std::pair<u32, std::string> first_weight_besides_one(const Instance& instance) {
  for (u32 vertex = 0; vertex < instance.graph.vertices(); ++vertex)
    if (const Weight weight = instance.graph.weights[vertex]; weight != 1 || instance.decimals != 0)
      return {instance.whole_vertex(vertex),
              cat("vertex ", printable(instance.vertex_name(instance.whole_vertex(vertex))), " weighs ",
                  scaled_text(weight, instance.decimals))};
  return {instance.vertices(), ""};
}

void require_fit(const Description& protocol, const Instance& instance, const Team& team) {
  if (protocol.network == NetworkKind::graph || protocol.is_oriented())
    if (const std::string reason = team.least(first_obstacle_to_a_graph(instance)).second; !reason.empty())
      throw Unfit("needs a simple graph, but " + reason);
  if (protocol.has(Need::ring)) detail::require_ring(instance);
  if (protocol.uses_edge_weights()) detail::require_edge_weights(protocol, instance);
  if (protocol.has(Need::unit_weights))
    if (const std::string reason = team.least(first_weight_besides_one(instance)).second; !reason.empty())
      throw Unfit(cat("needs unit weights, but ", reason, " (--weights unit replaces them)"));
}

/// Null unless the options ask for pruning.
std::unique_ptr<const ProtocolEntry> pruned(const ProtocolEntry& protocol, const RunOptions& options) {
  if (!options.prune) return nullptr;
  const auto& make_pruning = problem_named(protocol.problem).pruning;
  auto both = std::make_unique<ProtocolEntry>(followed_by(protocol, make_pruning(protocol.network)));
  both->name = protocol.name;
  both->is_built_in = protocol.is_built_in;
  both->watch_shared_state = protocol.watch_shared_state;
  both->undo_runs = protocol.undo_runs;
  return both;
}

}  // namespace

Run::Run(const ProtocolEntry& protocol, const Instance& instance, const Shape& shape, RunOptions options)
    : cautions_(detail::check_compatibility(protocol, instance, options)),
      required_(detail::held_to(protocol, options.required_problem)),
      pruned_(pruned(required_ ? *required_ : protocol, options)),
      protocol_(pruned_     ? *pruned_
                : required_ ? *required_
                            : protocol),
      instance_(instance),
      shape_(shape),
      options_(std::move(options)),
      params_(protocol.params, options_.params) {
  if (protocol_.runs_on_one_thread) options_.threads = 1;
  require_fit(protocol, instance, Team(instance, options_.ranks));
  if (protocol.is_oriented() && protocol.network != NetworkKind::graph)
    throw ProtocolError(
        cat(protocol.has(Need::ring) ? "Need::ring" : "Need::ring_or_forest", " needs NetworkKind::graph"));
  result_.budget = resolve_budget(options_.bandwidth, protocol, instance, shape);
  set_up(result_.plan);
  detail::require_allowed_facts(protocol, result_.plan, options_);
  settle_invariant();
  inputs_.emplace(protocol_, instance, params_, result_.plan);
  std::ranges::move(detail::cautions_about_inputs(result_.plan.inputs, instance.inputs),
                    std::back_inserter(cautions_));
  if (Plan& plan = result_.plan; options_.is_synchronised() && plan.expected_rounds >= detail::many_pulses) {
    const double marks = 2 * plan.expected_rounds * static_cast<double>(instance.links(protocol.network));
    plan.expected_messages = std::max(plan.expected_messages, marks);
    cautions_.push_back(
        cat("it takes about ", short_number(plan.expected_rounds, 2),
            " rounds, and the synchroniser sends a mark on every link in each of these pulses, up to ",
            short_number(marks, 1), " in all"));
  }
  for (const std::string& caution : cautions_) log::warning(cat(protocol.name, ": ", caution));
}

void Run::set_up(Plan& plan) {
  plan.numbering = {options_.ids, options_.ports, options_.seed};
  plan.budget = result_.budget;
  program_ = protocol_.make(setup_.emplace(protocol_, params_, instance_, shape_, plan));
  detail::Builder(*setup_).close();
  if (options_.is_synchronised())
    program_ = detail::with_synchroniser(std::move(program_), plan, options_.faults);
}

void Run::settle_invariant() {
  Plan& plan = result_.plan;
  if (plan.has_unusable_invariant)
    warn("its invariant is not checked, since it is not: void invariant(const NetworkSnapshot&) const");
  const std::string obstacle = options_.is_synchronised()
                                   ? "the synchroniser lets nodes be in different rounds"
                               : protocol_.is_sequel ? "one protocol follows another"
                               : instance_.part      ? "no rank holds the whole instance"
                                                     : "";
  if (plan.invariant && !obstacle.empty() && !protocol_.is_built_in)
    warn("its invariants are not checked, since " + obstacle);
  // Those of built-in protocols hold only without faults.
  if (!obstacle.empty() || (protocol_.is_built_in && (!options_.strict || options_.faults.any())))
    plan.invariant = nullptr;
}

RunResult Run::finish() && {
  const auto shared_state = protocol_.watch_shared_state ? protocol_.watch_shared_state() : nullptr;
  const bool has_outputs = options_.isolate ? simulate_twice() : simulate_to_outputs();
  if (shared_state && !interrupted())
    for (std::string& doubt : shared_state()) warn(std::move(doubt));
  if (has_outputs) deliver_outputs();
  result_.plan.invariant = nullptr;
  program_.reset();
  result_.plan.calls.clear();
  return std::move(result_);
}

bool Run::simulate_twice() {
  detail::MailDigests mail;
  detail::Isolation isolation(instance_, protocol_.network, [&](Ranks& ranks, Round limit) {
    if (protocol_.undo_runs) protocol_.undo_runs();
    options_.ranks = &ranks;
    options_.max_rounds = std::min(options_.max_rounds, limit);
    options_.threads = 1;
    options_.observer = nullptr;
    options_.progress = nullptr;
    const bool has_outputs = simulate_to_outputs(&mail) && result_.status == Status::ok;
    if (has_outputs) program_->gather_outputs(ranks);
    return conduct(has_outputs && ranks.rank() == 0, std::move(mail));
  });
  const bool has_outputs = simulate_to_outputs(&mail);
  if (interrupted()) return has_outputs;
  const std::string difference = isolation.difference_from(
      conduct(has_outputs && result_.status == Status::ok, std::move(mail)), result_.seconds_simulating, [&] {
        if (options_.progress) options_.progress(result_);
      });
  if (interrupted()) {
    result_.was_interrupted = true;
    fail(Status::error, "interrupted in the isolated run");
  } else if (!difference.empty()) {
    result_.refusal = RunResult::Refusal::isolation;
    fail(Status::invalid, difference);
  }
  return has_outputs;
}

detail::Conduct Run::conduct(bool has_outputs, detail::MailDigests mail) const {
  detail::Conduct seen{result_.status, result_.error, result_.rounds, result_.last_step, std::move(mail)};
  if (has_outputs)
    seen.outputs = detail::output_digests(detail::named_outputs(protocol_, *program_),
                                          instance_.nodes(protocol_.network));
  return seen;
}

bool Run::simulate_to_outputs(detail::MailDigests* mail) {
  Ranks* const ranks = options_.ranks;
  const Stopwatch building;
  Network network(instance_.graph, protocol_.network, result_.plan.numbering, inputs_->needs_edges(),
                  ranks != nullptr ? ranks->rank() : 0, ranks != nullptr ? ranks->size() : 1,
                  instance_.part.get());
  inputs_->attach(network);
  if (options_.model == NetworkModel::clique) inputs_->open_clique();
  network.edge = {};
  result_.seconds_building = building.seconds();

  const Stopwatch simulating;
  RunOptions options = options_;
  RestartFilter observer(options.observer, program_);
  if (options.observer != nullptr) options.observer = &observer;
  KindAudit audit(result_.plan.own_kinds(), options.strict);
  KindAudit* const audit_if_wanted = wants_audit() ? &audit : nullptr;
  const auto attempt = [&] {
    program_->create_nodes(network);
    return simulate({instance_, network, *inputs_, result_.plan, *program_, options, result_.budget,
                     audit_if_wanted, mail});
  };
  Outcome& outcome = result_;
  outcome = attempt();
  if (outcome.starts_over) {
    log::note(cat(protocol_.name, " starts over: ", outcome.error));
    Plan second{.started_over = result_.plan.started_over = outcome.error};
    set_up(second);
    result_.plan.calls = second.calls;
    if (result_.plan.invariant) result_.plan.invariant = second.invariant;
    outcome = attempt();
  }
  if (outcome.status == Status::invalid) result_.refusal = RunResult::Refusal::invariant;
  if (audit_if_wanted != nullptr)
    for (const std::string& finding : audit.findings(ranks))
      log::warning(
          cat(protocol_.name, ": ", finding, " (--strict makes this an error, with its round and node)"));
  explain_faults();
  const bool is_unfinished =
      result_.status == Status::stalled || (result_.status == Status::round_limit && options_.faults.any());
  const bool wants_outputs = result_.status == Status::ok || (is_unfinished && options_.keeps_outputs);
  const bool has_outputs = wants_outputs && collect_outputs(network);
  inputs_.reset();
  result_.seconds_simulating = simulating.seconds();
  return has_outputs;
}

bool Run::wants_audit() const {
  const bool unasked = !protocol_.is_built_in && instance_.links(protocol_.network) <= most_audited_links;
  return (options_.strict || unasked) && KindAudit::has_lookalikes(result_.plan.own_kinds());
}

bool Run::collect_outputs(const Network& network) {
  constexpr NodeId nobody = std::numeric_limits<NodeId>::max();
  std::pair<NodeId, std::string> failure{nobody, ""};
  try {
    program_->collect_outputs(network);
  } catch (const OutputError& error) {
    failure = {error.node, error.what()};
  }
  if (options_.ranks != nullptr) failure = std::ranges::min(options_.ranks->share(failure));
  if (failure.first == nobody) return true;
  const std::string text =
      cat("the output of ", instance_.node_name(network.kind, failure.first), ": ", failure.second);
  result_.status == Status::ok ? fail(Status::error, text) : log::warning(text);
  return false;
}

void Run::deliver_outputs() {
  const Stopwatch verifying;
  if (options_.ranks != nullptr && !instance_.part) {
    program_->gather_outputs(*options_.ranks);
    if (options_.ranks->rank() != 0) return;
  }
  Finished run{instance_,
               shape_,
               result_.own_rounds(),
               result_.own_last_step(),
               protocol_.network,
               result_.plan.numbering,
               params_};
  if (instance_.part) run.ranks = options_.ranks;
  run.met_faults = has_met_faults();
  run.crashed.resize(result_.crashed.empty() ? 0 : instance_.nodes(protocol_.network));
  for (const NodeId node : result_.crashed) run.crashed[node] = true;
  if (options_.keeps_outputs) result_.outputs = detail::outputs_of(protocol_, *program_, run);
  if (result_.status == Status::ok) verify(run);
  if (result_.outputs && options_.faults.has_crashes()) {
    OutputValues& column =
        result_.outputs->columns.emplace_back("crashed", OutputValues::Type::flag, 1, false, 0);
    for (NodeId node = 0; node < result_.outputs->nodes; ++node) {
      column.add(u64{run.has_crashed(node) ? 1U : 0U});
      column.end_row();
    }
  }
  result_.seconds_verifying = verifying.seconds();
}

void Run::hash_outputs() {
  if (!instance_.part) return program_->hash_outputs(result_.fingerprint);
  auto state = std::bit_cast<u64>(result_.fingerprint);
  for (const u32 side : {0U, 1U}) {
    state = Team(instance_, options_.ranks).in_turn(state, [&](u64& so_far) {
      auto hash = std::bit_cast<Hash>(so_far);
      program_->hash_side(hash, side);
      so_far = std::bit_cast<u64>(hash);
    });
  }
  result_.fingerprint = std::bit_cast<Hash>(state);
}

void Run::verify(const Finished& run) {
  try {
    hash_outputs();
    result_.verdict = detail::judge(protocol_, *program_, run, result_.outputs ? &*result_.outputs : nullptr,
                                    !protocol_.is_built_in && !pruned_);
  } catch (...) {
    // The other ranks wait for this one, and only the end of the command tells them.
    if (instance_.part) throw;
    return fail(Status::error, "the check failed to finish: " + exception_text());
  }
  if (!result_.verdict->warning.empty()) warn(result_.verdict->warning);
  if (!result_.verdict->valid()) fail(Status::invalid, result_.verdict->fault);
}

bool Run::has_met_faults() const {
  const SideCounts& side = result_.side;
  return side.crashed != 0 || (side.lost + side.delayed != 0 && !options_.is_synchronised());
}

void Run::explain_faults() {
  const Thrown& thrown = result_.thrown;
  // The round of an error is not counted, and may be the first that a late message is missing from.
  const bool has_delays = options_.faults.delay > 1 && !options_.is_synchronised();
  if (protocol_.is_built_in && (has_met_faults() || has_delays) && thrown.text_at != 0) {
    const std::string detail =
        thrown.is_for_users ? cat(" (", result_.error.substr(thrown.text_at), ')') : "";
    result_.error.replace(thrown.text_at, std::string::npos,
                          "after a fault, the protocol met mail that it did not expect" + detail);
  }
  for_each_bit(result_.side.lost_vital_kinds, [&](u32 index) {
    const std::string& consequence = result_.plan.vital_kinds[index].consequence;
    warn(consequence);
    if (result_.status != Status::ok)
      result_.error.insert(std::min(result_.error.find('\n'), result_.error.size()), "; " + consequence);
  });
}

void Run::warn(std::string text) {
  log::warning(cat(protocol_.name, ": ", text));
  result_.warnings.push_back(std::move(text));
}

void Run::fail(Status status, std::string text) {
  result_.status = status;
  result_.error = std::move(text);
}

u64 resolve_budget(const Bandwidth& bandwidth, const Description& protocol, const Instance& instance,
                   const Shape& shape) {
  return bandwidth.resolve(
      instance.nodes(protocol.network),
      std::max(shape.max_weight, protocol.uses_edge_weights() ? shape.max_edge_weight : 0));
}

RunResult run(const ProtocolEntry& protocol, const Instance& instance, RunOptions options) {
  const Shape shape = measure(instance);
  return Run(protocol, instance, shape, std::move(options)).finish();
}

}  // namespace congest
