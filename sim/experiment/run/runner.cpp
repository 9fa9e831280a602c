#include "sim/experiment/run/runner.hpp"

#include <nlohmann/json.hpp>

#include "sim/engine/run/requirements.hpp"
#include "sim/experiment/mpi/load_part.hpp"
#include "sim/experiment/run/time_limit.hpp"
#include "sim/experiment/scenario/identity.hpp"
#include "sim/experiment/scenario/values.hpp"
#include "sim/graph/generators/generators.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/files/decode.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/stopwatch.hpp"
#include "sim/support/version.hpp"
#include "sim/trace/recorder.hpp"

namespace congest {
namespace {

/// Some seconds to minutes of simulation.
constexpr double many_messages = 5e8;

/// A line on the terminal for a run that takes longer than a second.
class ProgressLine {
 public:
  explicit ProgressLine(std::string label) : label_(std::move(label)) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (next_update_ > 1) log::status("");
  }

  void show(const Outcome& so_far) {
    const double seconds = clock_.seconds();
    if (seconds < next_update_) return;
    next_update_ = seconds + 0.2;
    log::status(cat(label_, ": round ", grouped(so_far.rounds), ", ",
                    counted(so_far.tally.messages, "message"), ", ", static_cast<u64>(seconds), " s"));
  }

 private:
  std::string label_;
  Stopwatch clock_;
  double next_update_ = 1;
};

/// Lets someone read the trace between the rounds.
class PausingRecorder final : public Recorder {
 public:
  PausingRecorder(const std::string& path, TraceHeader header, const Instance& instance,
                  const Session& session)
      : Recorder(path, std::move(header), instance), path_(path), pause_(session.between_rounds) {}

  void begin_round(Round round) override {
    if (pause_ && std::exchange(rounds_told_, rounds_) != rounds_) {
      flush();
      if (!pause_(path_, rounds_)) pause_ = nullptr;
    }
    Recorder::begin_round(round);
  }
  void end_round(Round round, const Tally& tally) override {
    Recorder::end_round(round, tally);
    ++rounds_;
  }

 private:
  std::string path_;
  std::function<bool(const std::string&, u64)> pause_;
  u64 rounds_ = 0;
  u64 rounds_told_ = never;
};

/// The run's protocol, as the scenario holds it to a problem.
class ProtocolOfRun {
 public:
  ProtocolOfRun(const Session& session, const RunSpec& spec)
      : own_(session.registry.at(spec.protocol.name)),
        held_(detail::held_to(own_, spec.scenario().required_problem)) {}
  const ProtocolEntry& operator*() const { return held_ ? *held_ : own_; }

 private:
  const ProtocolEntry& own_;
  std::unique_ptr<const ProtocolEntry> held_;
};

std::string describe(const std::optional<Choice>& choice) {
  std::string text = choice ? choice->name + (choice->own ? choice->own->identity : "") : "";
  if (choice)
    for (const auto& [name, value] : choice->params) text += cat(' ', name, '=', value);
  return text;
}

void require_same_run(Ranks& ranks, const RunSpec& spec, const ProtocolEntry& protocol,
                      const Instance& instance) {
  Json settings = resolved_scenario(spec, protocol);
  for (const char* path : {"file", "weights", "inputs"}) settings["network"].erase(path);
  if (const std::string& cut = spec.scenario().conditions.cut_file; !cut.empty())
    settings["cut"] = read_text(cut);
  require_same_on_all_ranks(ranks,
                            {{"the scenario", Hash().add(to_line(settings)).value()},
                             {"the instance " + printable(instance.name), instance_digest(instance)},
                             {"the program", Hash().add(commit()).add(program_identity(protocol)).value()}});
}

Executed ended_early(Executed executed, Executed::End end) {
  executed.end = end;
  return executed;
}

}  // namespace

Instance detail::generate(const Choice& generator, u64 seed) {
  return generator.own ? generator.own->make(generator.params, seed & low_bits(32))
                       : generate_instance(generator.name, generator.params, seed);
}

Loaded load(const NetworkSpec& spec, u64 seed) {
  const Stopwatch clock;
  const Setting origin{.place = spec.place};
  Loaded loaded;
  if (spec.generator) {
    loaded.instance = origin.blame([&] { return detail::generate(*spec.generator, seed); });
    if (spec.read.dominating_set || spec.read.drop_self_loops || spec.read.directed)
      pose(loaded.instance, spec.read);
  } else if (spec.given) {
    loaded.instance = *spec.given;
    pose(loaded.instance, spec.read);
  } else {
    loaded.instance = read_instance(spec.file, spec.read);
  }
  if (spec.weights)
    origin.blame([&] { assign_weights(loaded.instance, spec.weights->name, spec.weights->params, seed); });
  if (!spec.weights_file.empty())
    parse_weights(loaded.instance, read_text(spec.weights_file), spec.weights_file);
  if (spec.edge_weights)
    origin.blame([&] {
      assign_edge_weights(loaded.instance, spec.edge_weights->name, spec.edge_weights->params, seed);
    });
  if (!spec.inputs_file.empty()) parse_inputs(loaded.instance, read_text(spec.inputs_file), spec.inputs_file);
  loaded.shape = measure(loaded.instance);
  loaded.seconds = clock.seconds();
  log::debug(cat("loaded ", printable(loaded.instance.name), " in ", short_number(loaded.seconds, 2),
                 " s: ", counted(loaded.instance.vertices(), "vertex", "vertices"), ", ",
                 counted(loaded.instance.hyperedges(), "hyperedge")));
  return loaded;
}

Loaded& InstanceCache::get(const NetworkSpec& spec, u64 seed, Ranks* ranks) {
  const std::string key =
      join({spec.file, spec.given_as, describe(spec.generator), spec.read.format,
            to_line(values::column_roles_json(spec.read.columns)), cat(spec.read.separator),
            spec.read.directed ? "directed" : "", spec.read.drop_self_loops ? "drop" : "",
            spec.read.dominating_set ? "dominate" : "", describe(spec.weights), spec.weights_file,
            describe(spec.edge_weights), spec.inputs_file, cat(spec.depends_on_seed() ? seed : 0),
            ranks != nullptr ? "part" : ""},
           "\n");
  if (loaded_ && key == key_) return *loaded_;
  if (loaded_ && std::ranges::count(spec.files(), "-") != 0)
    throw InputError(
        "standard input can be read only once, but the runs need several instances; save it to a file");
  loaded_.reset();
  key_ = key;
  std::optional<Loaded> part = ranks != nullptr ? load_part(spec, seed, *ranks) : std::nullopt;
  loaded_ = std::make_shared<Loaded>(part ? std::move(*part) : load(spec, seed));
  return *loaded_;
}

RunOptions options_for(const Scenario& scenario, const Choice& choice, const Description& protocol,
                       const Instance& instance) {
  RunOptions options = options_before_loading(scenario, choice);
  if (!scenario.source.empty() && find_param(protocol.params, "source") != nullptr)
    options.params["source"] = cat(find_node(instance, protocol.network, scenario.source));
  scenario.conditions.apply(options, instance, protocol.network);
  return options;
}

namespace {

/// `loaded` may be null.
Executed with_record(const RunSpec& spec, const ProtocolEntry& protocol, const Loaded* loaded,
                     RunResult result) {
  std::string record = to_line(make_record(spec, protocol, loaded, result, program_identity(protocol)));
  return {Executed::End::ran, std::move(result), std::move(record)};
}

RunResult failed_as(Status status, const std::string& reason, bool was_interrupted) {
  RunResult result;
  result.status = status;
  result.error = reason;
  result.was_interrupted = was_interrupted;
  return result;
}

/// Returns false if it was interrupted.
bool provide_yardsticks(const Session& session, const Scenario& scenario, const ProtocolEntry& protocol,
                        Loaded& loaded) {
  const auto& of_problem = problem_named(protocol.problem).yardsticks.find;
  const bool reports = session.ranks == nullptr || session.ranks->rank() == 0;
  if (!scenario.optimum || !of_problem || !reports || loaded.has_yardsticks(protocol, scenario)) return true;
  loaded.yardsticks = (session.find_yardsticks ? session.find_yardsticks : of_problem)(
      loaded.instance, scenario.optimum_seconds);
  loaded.yardstick_problem = protocol.problem;
  loaded.yardstick_seconds = scenario.optimum_seconds;
  if (interrupted()) loaded.yardsticks.reset();
  return loaded.yardsticks.has_value();
}

constexpr const char* optimum_interrupted = "interrupted while solving for the optimum";

/// With a timeout this is a child process, which only its alarm interrupts.
Executed execute_here(const Session& session, const RunSpec& spec, const ProtocolEntry& protocol,
                      Loaded& loaded, const std::string& trace_file) {
  const Scenario& scenario = spec.scenario();
  std::optional<Run> run;
  try {
    RunOptions options = options_for(scenario, spec.protocol, protocol, loaded.instance);
    options.seed = spec.seed();
    options.threads = session.threads;
    options.ranks = session.ranks;
    options.is_traced = !trace_file.empty();
    options.keeps_outputs |= session.keeps_outputs;
    run.emplace(protocol, loaded.instance, loaded.shape, std::move(options));
  } catch (const Unfit& reason) {
    return ended_early(not_started(session, spec, &loaded, reason.what()), Executed::End::unfit);
  } catch (const InputError&) {
    throw;
  } catch (...) {
    return not_started(session, spec, &loaded, exception_text(), interrupted() && scenario.timeout == 0);
  }

  if (const double expected = run->plan().expected_messages;
      expected > many_messages && scenario.max_rounds == never) {
    const std::string size = cat("about ", short_number(expected, 1), " messages");
    if (!scenario.protocols_were_named)
      return ended_early(
          not_started(session, spec, &loaded,
                      cat("left out as too long (", size, "); --protocol ", protocol.name, " runs it")),
          Executed::End::too_long);
    log::warning(cat(spec.protocol.label, " may send ", size, ", so expect a long run"));
  }
  if (!provide_yardsticks(session, scenario, protocol, loaded))
    return not_started(session, spec, &loaded, optimum_interrupted, true);

  std::optional<PausingRecorder> recorder;
  if (!trace_file.empty()) {
    TraceHeader header{.protocol = protocol.name,
                       .network = protocol.network,
                       .scenario = to_line(resolved_scenario(spec, protocol)),
                       .budget = resolve_budget(scenario.bandwidth, protocol, loaded.instance, loaded.shape),
                       .filter = scenario.trace_filter};
    header.set_losses(scenario.conditions.faults);
    run->options().observer = &recorder.emplace(trace_file, header, loaded.instance, session);
  }
  ProgressLine progress(spec.protocol.label);
  if (session.shows_progress) run->options().progress = [&](const Outcome& so_far) { progress.show(so_far); };

  log::debug(cat("running ", spec.protocol.label, " with seed ", spec.seed(), " and a budget of ",
                 counted(run->plan().budget, "bit")));
  RunResult result = std::move(*run).finish();
  log::debug(cat(spec.protocol.label, " ended ", name_of(result.status), " after ",
                 counted(result.rounds, "round"), " and ", short_number(result.seconds_simulating, 2), " s"));
  if (scenario.timeout != 0 && interrupted()) {
    result.status = Status::timeout;
    result.error =
        cat(detail::time_limit_text(scenario.timeout), ", after ", counted(result.rounds, "round"));
    result.was_interrupted = false;
    result.verdict.reset();
    result.outputs.reset();
  }
  // An interpreter stops a node's code by an exception, which is then no fault of the protocol.
  if (result.status == Status::error && interrupted()) result.was_interrupted = true;
  Executed executed = with_record(spec, protocol, &loaded, std::move(result));
  if (recorder) recorder->close(executed.record);
  return executed;
}

}  // namespace

Executed not_started(const Session& session, const RunSpec& spec, const Loaded* loaded,
                     const std::string& reason, bool was_interrupted) {
  return with_record(spec, *ProtocolOfRun(session, spec), loaded,
                     failed_as(Status::error, reason, was_interrupted));
}

Executed execute(const Session& session, const RunSpec& spec, Loaded& loaded, const std::string& trace_file) {
  const Scenario& scenario = spec.scenario();
  const ProtocolOfRun protocol(session, spec);
  if (session.ranks != nullptr) require_same_run(*session.ranks, spec, *protocol, loaded.instance);
  const auto work = [&] { return execute_here(session, spec, *protocol, loaded, trace_file); };
  if (scenario.timeout == 0) return work();
  if (session.ranks != nullptr)
    throw InputError("a run on several ranks takes no timeout; mpirun has one of its own");
  if (!provide_yardsticks(session, scenario, *protocol, loaded))
    return not_started(session, spec, &loaded, optimum_interrupted, true);
  return detail::within_time(scenario.timeout, work, [&](Status status, const std::string& cause) {
    return with_record(spec, *protocol, &loaded, failed_as(status, cause, interrupted()));
  });
}

}  // namespace congest
