#include "sim/engine/kernel/round_loop.hpp"

#include "sim/engine/kernel/round_executor.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// What the policy charges for the logical rounds so far.
struct RoundCost {
  Round surcharge = 0;  ///< From `split`.
  Round factor = 1;     ///< From `stretch`.

  /// After a round whose longest message takes this many budgets.
  RoundCost after(Policy policy, u64 pieces) const {
    if (policy == Policy::split) return {surcharge + pieces - 1, 1};
    return policy == Policy::stretch ? RoundCost{0, std::max(factor, pieces)} : *this;
  }
  u128 rounds(Round logical) const { return u128{logical} * factor + surcharge; }
  Round logical_within(Round limit) const { return (limit - surcharge) / factor; }
};

class RoundLoop {
 public:
  RoundLoop(const Job& job, MakeHooks make_hooks)
      : job_(job),
        options_(job.options),
        scheduler_(job.network),
        executor_(job, scheduler_, make_hooks),
        max_rounds_(options_.max_rounds) {
    if (options_.faults.any() && max_rounds_ == never)
      busy_rounds_left_ = most_busy_rounds_ = 10'000 + 100 * u64{job.instance.nodes(job.network.kind)} +
                                              static_cast<u64>(std::min(job.plan.expected_messages, 1e18));
    if (options_.observer != nullptr)
      options_.observer->begin_run(job.plan, job.program, job.network, executor_.most_lanes());
  }

  Outcome run() {
    for (Round round = 1; round != never && outcome_.status == Status::ok;) round = play(round);
    phases_.pass_time(outcome_.logical_rounds);
    outcome_.phases = phases_.counts(outcome_.rounds, cost_.factor);
    for (const auto& hook : executor_.hooks()) hook->end_run(outcome_);
    if (outcome_.status != Status::ok) return outcome_;
    if (const auto waiting = unfinished(false); waiting.count != 0)
      fail(Status::stalled, cat("stalled after round ", outcome_.logical_rounds,
                                ": no mail or timer is pending, but ", describe(waiting)));
    return outcome_;
  }

 private:
  /// Returns the next round in which a node may be due.
  Round play(Round round) {
    // Nodes can halt in the very round that oversteps the limit, so they are listed beforehand.
    const bool near_limit = cost_.rounds(round) > max_rounds_;
    const auto running_before = near_limit ? unfinished(true) : Scheduler::Unfinished{};

    if (options_.observer != nullptr) options_.observer->begin_round(round);
    RoundSummary summary = executor_.run(round);
    if (!executor_.hooks().empty()) [[unlikely]]
      end_round_in_hooks(round, summary);

    if (summary.any_ran) {
      const Tally& tally = summary.tally;
      const bool completed = summary.failure.status != Status::error;
      const bool sent = completed && tally.messages != 0;
      const Round logical = sent ? round : round - 1;
      const bool is_long = sent && tally.longest > job_.budget;
      const RoundCost cost =
          is_long ? cost_.after(options_.bandwidth.policy, ceil_div(tally.longest, job_.budget)) : cost_;
      if (cost.rounds(logical) > max_rounds_) {
        stop_at_limit(round, near_limit ? running_before : unfinished(true));
        return never;
      }
      if (completed && !summary.phases.empty()) note_phases(round, summary, cost.surcharge - cost_.surcharge);
      cost_ = cost;
      outcome_.last_step = round;
      outcome_.logical_rounds = logical;
      outcome_.rounds = static_cast<Round>(cost.rounds(logical));
      if (completed) count(round, summary);
      if (summary.failure.status != Status::ok) {
        fail(summary.failure.status, summary.failure.text);
        outcome_.starts_over = summary.failure.starts_over;
        outcome_.thrown = summary.failure.thrown;
        return never;
      }
    }
    executor_.deliver(summary.tally);
    if (summary.next_timer == never) return never;
    heed_interrupts_and_report(summary.tally);
    Round next = summary.next_timer;
    for (const auto& hook : executor_.hooks()) next = std::min(next, hook->next_event());
    return next;
  }

  void end_round_in_hooks(Round round, RoundSummary& summary) {
    for (const auto& hook : executor_.hooks()) hook->end_round(round, summary);
    outcome_.side.crashed += summary.side.crashed;
    // Crashes change the phases even in a round in which no node runs.
    summary.phases.insert(summary.phases.end(), unnoted_phases_.begin(), unnoted_phases_.end());
    unnoted_phases_.clear();
    if (!summary.any_ran) unnoted_phases_ = summary.phases;
    if (!summary.any_ran && summary.side.crashed != 0 && options_.observer != nullptr)
      options_.observer->end_round(round, {});
    summary.side.crashed = 0;
  }

  void count(Round round, const RoundSummary& summary) {
    const Tally& tally = summary.tally;
    if (!executor_.hooks().empty()) {
      outcome_.side.add(summary.side);
      if (std::ranges::any_of(executor_.hooks(), &Hook::has_seen_progress))
        busy_rounds_left_ = most_busy_rounds_;
      if (--busy_rounds_left_ == 0) max_rounds_ = outcome_.rounds;
    }
    outcome_.tally.add(tally);
    if (tally.messages != 0) outcome_.fingerprint.add(round).add(tally.messages).add(tally.bits);
    if (options_.observer != nullptr) options_.observer->end_round(round, tally);
  }

  void note_phases(Round round, const RoundSummary& summary, Round surcharge) {
    const std::string before = phases_.current();
    phases_.note(round, summary.phases, surcharge);
    if (options_.observer != nullptr && phases_.current() != before)
      options_.observer->enter_phase(phases_.current());
  }

  void stop_at_limit(Round round, const Scheduler::Unfinished& running) {
    outcome_.logical_rounds = std::min(round - 1, cost_.logical_within(max_rounds_));
    outcome_.rounds = max_rounds_;
    fail(Status::round_limit,
         cat(max_rounds_ != options_.max_rounds ? "over the default limit under faults, here "
                                                : "over the limit of ",
             counted(max_rounds_, "round"), running.count == 0 ? "" : ": " + describe(running)));
  }

  void heed_interrupts_and_report(const Tally& tally) {
    // One rank must not leave alone, so a partitioned run is ended by its launcher.
    if (options_.ranks == nullptr && interrupted()) {
      outcome_.was_interrupted = true;
      fail(Status::error, cat("interrupted after round ", outcome_.logical_rounds));
    }
    work_unreported_ += tally.messages + 100;
    if (work_unreported_ < 20'000 || !options_.progress) return;
    work_unreported_ = 0;
    options_.progress(outcome_);
  }

  Scheduler::Unfinished unfinished(bool with_resting) {
    const Scheduler::Unfinished own = scheduler_.unfinished(with_resting);
    Scheduler::Unfinished all;
    for (const auto& [count, first_few] : share(job_, std::pair(own.count, own.first_few))) {
      all.count += count;
      all.first_few.insert(all.first_few.end(), first_few.begin(), first_few.end());
    }
    std::ranges::sort(all.first_few);
    all.first_few.resize(std::min(all.first_few.size(), Scheduler::Unfinished::named));
    return all;
  }

  std::string describe(const Scheduler::Unfinished& nodes) const {
    std::vector<std::string> names;
    names.reserve(nodes.first_few.size());
    for (const NodeId node : nodes.first_few)
      names.push_back(job_.instance.node_name(job_.network.kind, node));
    return cat(counted(nodes.count, "node has", "nodes have"), " not halted (", join(names),
               nodes.count > names.size() ? ", ...)" : ")");
  }

  void fail(Status status, std::string text) {
    outcome_.status = status;
    outcome_.error = std::move(text);
  }

  const Job& job_;
  const RunOptions& options_;
  Scheduler scheduler_;
  RoundExecutor executor_;
  Round max_rounds_;
  /// Under faults a protocol may repeat itself for ever. Sleep is free, so only rounds in which a node runs
  /// count.
  u64 most_busy_rounds_ = never;
  u64 busy_rounds_left_ = never;
  std::vector<NamedPhaseChange> unnoted_phases_;
  Outcome outcome_;
  RoundCost cost_;
  PhaseLedger phases_;
  u64 work_unreported_ = 0;
};

}  // namespace

Outcome play_rounds(const Job& job, MakeHooks make_hooks) { return RoundLoop(job, make_hooks).run(); }

}  // namespace congest::detail
