// `run` and `compare`, which differ in how they print, and in what an unfit protocol means.
#include <filesystem>
#include <iostream>

#include "sim/experiment/mpi/load_part.hpp"
#include "sim/experiment/run/batch.hpp"
#include "sim/experiment/scenario/identity.hpp"
#include "sim/present/comparison.hpp"
#include "sim/present/paired.hpp"
#include "sim/present/summary.hpp"
#include "sim/present/viewer.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tools/cli/commands.hpp"

namespace congest::cli {
namespace {

class RunCommand {
 public:
  explicit RunCommand(const Context& context)
      : context_(context),
        arguments_(context.arguments),
        experiment_(context.experiment()),
        session_(context.session(experiment_)),
        batch_(experiment_, session_, arguments_) {
    session_.shows_progress = true;
    session_.ranks = context.cluster;
    if (arguments_.solution == "-") refuse_standard_output("--solution");
    if (arguments_.html == "-") throw InputError("--html needs a file here; 'replay --html -' prints a page");
    for (u64 point = 0; !arguments_.baseline.empty() && point < experiment_.points(); ++point) {
      const Scenario scenario = experiment_.point(point).scenario;
      std::vector<std::string> labels(scenario.protocols.size());
      std::ranges::transform(scenario.protocols, labels.begin(), &Choice::label);
      Setting::scalar("", "--baseline").blame([&] { baseline_among(arguments_.baseline, labels); });
    }
  }

  int run() {
    Ranks* holders = nullptr;
    const bool is_whole = experiment_.for_each_run([&](const RunSpec& spec) {
      if (spec.begins_point()) holders = holders_of_parts(spec.scenario());
      run_one(spec, cache_.get(spec.scenario().network, spec.seed(), holders));
      if (interrupted()) return false;
      if (spec.ends_point() && arguments_.table == TableStyle::text) print_rows();
      return true;
    });
    if (!is_whole) return was_interrupted;
    print_rows();
    if (context_.speaks() && !any_ran_ && status_ == all_well)
      throw InputError("none of the protocols can run on this instance");
    return status_;
  }

 private:
  void refuse_standard_output(const char* flag) const {
    if (arguments_.json || arguments_.table != TableStyle::text)
      throw InputError(cat(arguments_.json ? "--json" : "--table", " keeps standard output to itself; give ",
                           flag, " a file"));
  }

  void print_rows() {
    if (!rows_.empty())
      print_comparison(next_block(), std::exchange(rows_, {}), arguments_.table, arguments_.baseline);
  }

  /// Null if the instance is to be loaded whole.
  Ranks* holders_of_parts(const Scenario& scenario) const {
    if (context_.cluster == nullptr) return nullptr;
    if (std::ranges::count(scenario.network.files(), "-") != 0)
      throw InputError("ranks cannot share standard input; name a file");
    const std::string obstacle = why_not_on_parts(scenario, context_.registry);
    require_same_on_all_ranks(*context_.cluster, {{"the scenario", Hash().add(obstacle).value()}});
    if (obstacle.empty()) return context_.cluster;
    log::note(cat("every rank holds the whole instance, which ", obstacle, " needs"));
    return nullptr;
  }

  void run_one(const RunSpec& spec, Loaded& loaded) {
    const std::string solution_path = context_.speaks() ? batch_.own_path(arguments_.solution, spec) : "";
    if (context_.speaks() && spec.scenario().outputs_file == "-") refuse_standard_output("--outputs");
    const std::string page_path = batch_.own_path(arguments_.html, spec);
    batch_.protect(spec, {solution_path, page_path});
    // Opened first, so that a bad path does not cost a long run.
    std::optional<AtomicFile> solution;
    if (!solution_path.empty()) solution.emplace(solution_path);
    const bool has_page = !page_path.empty();
    if (has_page) const AtomicFile can_be_written(page_path);
    std::string trace_path = batch_.own_path(spec.scenario().trace_file, spec);
    std::optional<TemporaryFolder> scratch;
    if (has_page && trace_path.empty()) trace_path = scratch.emplace() / "run.trace";
    if (!trace_path.empty()) catch_interrupts();

    const Executed executed = batch_.make(
        spec, loaded, [&](const Executed& done) { report(spec, done); }, scratch ? trace_path : "");
    if (!context_.speaks()) return;
    if (has_page && executed.end == Executed::End::ran && std::filesystem::exists(trace_path)) {
      TraceReader trace(trace_path);
      write_viewer(trace, page_path, {}, {}, std::vector<bool>(trace.header().kinds.size(), true));
      if (page_path != arguments_.html) log::note("wrote " + printable(page_path));
    }
    if (solution && executed.result.verdict && executed.result.status == Status::ok &&
        write_solution(*solution, spec, loaded.instance, *executed.result.verdict) &&
        solution_path != arguments_.solution)
      log::note("wrote " + printable(solution_path));
  }

  void report(const RunSpec& spec, const Executed& executed) {
    const bool compares = arguments_.command == "compare";
    const bool ran = executed.end == Executed::End::ran;
    const std::string complaint =
        cat(spec.protocol.label, executed.end == Executed::End::unfit ? " " : ": ", executed.result.error);
    if (!ran && !compares) {
      status_ = bad_input;
      return log::error(complaint);
    }
    const bool is_excused =
        executed.result.status == Status::budget_exceeded && !spec.scenario().protocols_were_named;
    const bool failed = ran && executed.result.status != Status::ok && !is_excused;
    any_ran_ = any_ran_ || ran;
    if (failed) status_ = std::max(status_, run_failed);
    if (compares && !arguments_.json) return rows_.push_back(executed.record);
    if (!ran || is_excused) log::note(complaint);
    if (!arguments_.json) print_summary(next_block(), executed.record);
    if (arguments_.json && (ran || spec.scenario().protocols_were_named))
      std::cout << executed.record << '\n';
    std::cout.flush();
    if (failed) log::error(complaint);
  }

  static bool write_solution(AtomicFile& file, const RunSpec& spec, const Instance& instance,
                             const Verdict& verdict) {
    if (!verdict.solution) {
      log::warning(spec.protocol.name +
                   " does not choose a set of vertices, so there is no solution to write");
      return false;
    }
    file.out() << verdict.solution->size() << '\n';
    for (const u32 vertex : *verdict.solution) file.out() << printable(instance.vertex_name(vertex)) << '\n';
    file.commit();
    return true;
  }

  std::ostream& next_block() { return std::cout << (std::exchange(has_printed_, true) ? "\n" : ""); }

  const Context& context_;
  const Arguments& arguments_;
  Experiment experiment_;
  Session session_;
  detail::Batch batch_;
  InstanceCache cache_;
  std::vector<std::string> rows_;
  bool any_ran_ = false;
  bool has_printed_ = false;
  ExitStatus status_ = all_well;
};

}  // namespace

int run_command(const Context& context) { return RunCommand(context).run(); }

}  // namespace congest::cli
