#include "sim/experiment/sweep/sweep.hpp"

#include <cmath>
#include <future>
#include <mutex>
#include <nlohmann/json.hpp>
#include <set>
#include <system_error>
#include <thread>

#include "sim/experiment/sweep/results_store.hpp"
#include "sim/experiment/sweep/sweep_runs.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/forked_workers.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/process/workers.hpp"
#include "sim/support/stopwatch.hpp"

namespace congest {
namespace {

std::string duration_text(double seconds) {
  const auto whole = std::llround(seconds);
  if (whole < 100) return cat(whole, " s");
  return whole < 6000 ? cat((whole + 30) / 60, " min") : cat(short_number(seconds / 3600, 2), " h");
}

/// Hands out the missing runs and stores their records. All threads share it.
class RunQueue {
 public:
  /// The runs in `again` are stored already, and are made for the sake of their files.
  RunQueue(ResultsStore& store, u64 runs, std::set<u64> again)
      : store_(store), runs_(runs), resumed_(store.stored()), again_(std::move(again)) {}

  std::optional<u64> take() {
    const std::lock_guard lock(mutex_);
    while (next_ < runs_ && store_.has(next_) && !again_.contains(next_)) ++next_;
    if (next_ == runs_ || error_ || interrupted()) return {};
    return next_++;
  }

  void hand_in(u64 run, const SweepRuns::Done& done) {
    guard([&] {
      const std::lock_guard lock(mutex_);
      if (done.record.empty()) return;
      if (again_.erase(run) == 0) return store_.append(run, done.record, done.succeeded);
      if (parse_json(done.record)["fingerprint"] != store_.record(run)["fingerprint"])
        log::warning(
            "a run came out differently when it was made again, so its files do not match its record");
    });
    show_progress();
  }

  /// For a run that ran out of memory, which those beside it may have taken.
  void put_off(u64 run) {
    const std::lock_guard lock(mutex_);
    put_off_.push_back(run);
  }
  std::optional<u64> take_put_off() {
    const std::lock_guard lock(mutex_);
    if (put_off_.empty() || error_ || interrupted()) return {};
    const u64 run = put_off_.back();
    put_off_.pop_back();
    return run;
  }

  /// Keeps the first error, and hands out no more runs.
  template <class Action>
  void guard(const Action& action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
    }
  }

  void show_progress() {
    const std::lock_guard lock(mutex_);
    const double seconds = clock_.seconds();
    if (seconds < next_update_) return;
    next_update_ = seconds + 0.2;
    constexpr u64 width = 30;
    const u64 stored = store_.stored();
    const u64 filled = stored * width / runs_;
    std::string line = cat('[', std::string(filled, '#'), std::string(width - filled, '-'), "] ",
                           grouped(stored), '/', grouped(runs_), " runs");
    if (stored > resumed_)
      line += cat(", ",
                  duration_text(seconds * static_cast<double>(runs_ - stored) /
                                static_cast<double>(stored - resumed_)),
                  " left");
    log::status(store_.failed() == 0 ? line : cat(line, ", ", store_.failed(), " failed"));
  }

  SweepSummary close() {
    log::status("");
    guard([&] { store_.sync(); });
    if (error_) std::rethrow_exception(error_);
    return {runs_, store_.stored(), resumed_, store_.failed(), again_.size()};
  }

 private:
  std::mutex mutex_;
  ResultsStore& store_;
  u64 runs_;
  u64 resumed_;
  std::set<u64> again_;
  u64 next_ = 0;
  std::vector<u64> put_off_;
  std::exception_ptr error_;
  Stopwatch clock_;
  double next_update_ = 0;
};

// A helper, which is another rank or process, is sent a run's number, or nothing to say that there is no
// more. The answer is the record, after one of these marks.
constexpr char run_succeeded = '+';
constexpr char run_failed = '-';
constexpr char run_crowded_out = '?';
constexpr char helper_failed = '!';

void pause_briefly() { std::this_thread::sleep_for(std::chrono::microseconds(200)); }

class RunMaker {
 public:
  RunMaker(const SweepRuns& runs, const Session& session, const std::string& folder)
      : runs_(runs), session_(session), folder_(folder) {}

  SweepRuns::Done make(u64 run) { return runs_.make(run, session_, cache_, folder_); }
  std::string name_of(u64 run) const { return runs_.name_of(run); }
  /// An error begins with `name`.
  std::string answer(const std::string& order, const std::string& name, bool may_put_off) {
    try {
      const SweepRuns::Done done = make(std::stoull(order));
      return (done.succeeded                          ? run_succeeded
              : done.ran_out_of_memory && may_put_off ? run_crowded_out
                                                      : run_failed) +
             done.record;
    } catch (const std::exception& error) {
      return cat(helper_failed, name, error.what());
    }
  }

 private:
  const SweepRuns& runs_;
  const Session& session_;
  const std::string& folder_;
  InstanceCache cache_;
};

void work_for_rank_zero(Cluster& cluster, RunMaker maker) {
  for (;; pause_briefly()) {
    const auto order = cluster.receive();
    if (!order) continue;
    if (order->text.empty()) return;
    cluster.send(0, maker.answer(order->text, cat("rank ", cluster.rank(), ": "), false));
  }
}

/// Keeps the helpers from `first` on busy until the queue has no more runs, or `gives_up` says so.
template <class Helpers>
void serve(Helpers& helpers, u32 first, RunQueue& queue, bool (*gives_up)()) {
  std::map<u32, u64> busy_with;
  const auto assign = [&](u32 helper) {
    const auto run = queue.take();
    if (run) busy_with[helper] = *run;
    helpers.send(helper, run ? cat(*run) : "");
  };
  for (u32 helper = first; helper < helpers.size(); ++helper) assign(helper);
  while (!busy_with.empty() && !gives_up()) {
    const auto answer = helpers.receive();
    if (!answer) {
      pause_briefly();
      continue;
    }
    const u64 run = busy_with.extract(answer->from).mapped();
    const std::string text = answer->text.substr(1);
    if (text.empty()) request_interrupt();  // As the helper was.
    switch (answer->text[0]) {
      case helper_failed: queue.guard([&] { throw FileError(text); }); break;
      case run_crowded_out: queue.put_off(run); break;
      default: queue.hand_in(run, {text, answer->text[0] == run_succeeded});
    }
    assign(answer->from);
  }
}

/// An interpreter runs on one thread at a time, so its runs go side by side only in processes.
void work_in_processes(RunQueue& queue, u32 processes, RunMaker maker) {
  queue.guard([&] {
    detail::ForkedWorkers workers(processes,
                                  [&](const std::string& order) { return maker.answer(order, "", true); });
    try {
      serve(workers, 0, queue, interrupted);
    } catch (const detail::ForkedWorkers::Died& death) {
      throw FileError(cat("the run of ", maker.name_of(std::stoull(workers.last_order(death.worker))),
                          " did not return: ", death.what()));
    }
  });
}

/// Makes runs on this rank until the queue has no more. Runs side by side gain more than threads within one.
void work_here(RunQueue& queue, u32 threads, const RunMaker& fresh) {
  queue.guard([&] {
    Workers workers(threads);
    workers.run(workers.threads(), [&](u32 /*thread*/) {
      RunMaker maker = fresh;
      queue.guard([&] {
        while (const auto run = queue.take()) {
          const SweepRuns::Done done = maker.make(*run);
          const bool was_crowded_out = done.ran_out_of_memory && workers.threads() > 1;
          was_crowded_out ? queue.put_off(*run) : queue.hand_in(*run, done);
        }
      });
    });
  });
  queue.guard([&] {
    RunMaker maker = fresh;
    while (const auto run = queue.take_put_off()) queue.hand_in(*run, maker.make(*run));
  });
}

bool is_of_this_program(const Json& record, const ProtocolEntry& protocol) {
  const std::string program = record.value("program", "");
  const std::string present = program_identity(protocol);
  if (program == present || (program.empty() && protocol.is_built_in)) return true;
  if (!present.starts_with(program + '-')) return false;
  // Release 0.2.0 stored only the first half of the identity of a protocol in Python.
  log::note(cat(
      "the stored runs of ", protocol.name,
      " are from release 0.2.0, which could miss an edit of a value; if there was one, use a new folder"));
  return true;
}

/// The stored runs that must be made again for a trace or outputs.
std::set<u64> runs_without_files(const ResultsStore& store, const SweepRuns& runs, const Registry& registry,
                                 const std::string& folder) {
  std::set<u64> again;
  if (!runs.writes_files()) return again;
  for (u64 run = 0; run < runs.keys().size(); ++run) {
    if (!store.has(run)) continue;
    const Json record = store.record(run);
    if (!runs.lacks_files(run, record, folder)) continue;
    const ProtocolEntry& protocol = registry.at(record.at("protocol").get<std::string>());
    if (is_of_this_program(record, protocol)) {
      again.insert(run);
    } else {
      log::warning(
          cat(printable(folder), ": the runs of ", protocol.name,
              " that another build made get no trace and no outputs; --stale redo makes them again"));
    }
  }
  if (!again.empty())
    log::note(cat("making ", counted(again.size(), "stored run"), " again, for the trace or outputs"));
  return again;
}

/// Whether a stored record still stands for its run.
bool is_current(const Json& record, const Session& session, const std::string& folder) {
  if (record.value("error", "") == SweepRuns::out_of_memory) return false;
  const ProtocolEntry& protocol = session.registry.at(record.at("protocol").get<std::string>());
  if (is_of_this_program(record, protocol)) return true;
  if (session.stale != StaleRuns::refuse) return session.stale == StaleRuns::keep;
  if (record.contains("program"))
    throw InputError(cat(printable(folder), ": its runs of ", protocol.name,
                         " were made by another build of the program, and the protocol may have changed. "
                         "--stale redo makes them again, and --stale keep takes them as they are"));
  log::warning(cat(printable(folder), ": its runs of ", protocol.name,
                   " do not say which program made them; if the protocol has changed, use --stale redo"));
  return true;
}

}  // namespace

SweepSummary sweep(const Experiment& experiment, const Session& session, const std::string& folder,
                   Cluster* cluster, const std::function<void(const std::string&)>& publish) {
  const SweepRuns runs(experiment, session.registry);
  if (cluster != nullptr) require_same_on_all_ranks(*cluster, runs.possessions());
  std::optional<ResultsStore> store;
  std::set<u64> again;
  if (cluster == nullptr || cluster->rank() == 0) {
    store.emplace(folder, runs.keys(),
                  [&](const Json& record) { return is_current(record, session, folder); });
    again = runs_without_files(*store, runs, session.registry, folder);
  }
  // If rank 0 could not open the folder, all learn it here.
  if (cluster != nullptr) cluster->share(true);
  Session single = session;
  single.threads = 1;
  const RunMaker maker(runs, single, folder);
  if (!store) {
    work_for_rank_zero(*cluster, maker);
    return {};
  }

  const u64 missing = experiment.runs() - store->stored() + again.size();
  RunQueue queue(*store, experiment.runs(), std::move(again));
  queue.show_progress();
  if (cluster == nullptr) {
    const u64 side_by_side =
        std::min<u64>(session.threads != 0 ? session.threads : available_cores(), missing);
    if (runs.need_interpreter() && side_by_side > 1)
      work_in_processes(queue, static_cast<u32>(side_by_side), maker);
    work_here(queue, session.threads, maker);
  } else {
    std::future<void> own_share;
    try {
      own_share =
          std::async(std::launch::async, [&] { work_here(queue, std::max(session.threads, 1U), maker); });
    } catch (const std::system_error&) {
      log::warning("the system refused to start a thread, so rank 0 leaves the runs to the others");
    }
    serve(*cluster, 1, queue, [] { return false; });
    if (own_share.valid()) own_share.get();
  }
  const SweepSummary summary = queue.close();
  if (summary.stored == summary.runs) {
    store->put_in_order();
    publish(store->path());
  }
  return summary;
}

}  // namespace congest
