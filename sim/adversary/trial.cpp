#include "sim/adversary/trial.hpp"

#include <cmath>

namespace congest::adversary {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 16> failure_names{
    {{"none", "nothing"},
     {"unfit", "an instance that it does not take"},
     {"too_slow", "a run that is too slow to try"},
     {"invalid", "an invalid output"},
     {"guarantee", "a broken guarantee"},
     {"round_bound", "a broken round bound"},
     {"budget", "a broken budget"},
     {"stall", "a stall"},
     {"confusion", "confused kinds of message"},
     {"exception", "an exception"},
     {"endless", "a run that does not end"},
     {"hang", "a step that does not return"},
     {"crash", "a crash"},
     {"memory", "a run out of memory"},
     {"invalid", "a broken invariant"},
     {"not_local", "nodes that are not local"}}};

bool exceeds(const Verdict& verdict, std::optional<double> value, std::string_view bound) {
  return value && verdict.number(bound) && *value > *verdict.number(bound);
}

}  // namespace

const char* key_of(Failure failure) { return failure_names.at(static_cast<std::size_t>(failure)).first; }
const char* words_for(Failure failure) { return failure_names.at(static_cast<std::size_t>(failure)).second; }

Failure failure_of(const RunResult& result) {
  switch (result.status) {
    case Status::ok: return Failure::none;
    case Status::budget_exceeded: return Failure::budget;
    case Status::stalled: return Failure::stall;
    case Status::round_limit: return Failure::endless;
    case Status::error:
      return result.error.find(KindAudit::complaint) != std::string::npos ? Failure::confusion
                                                                          : Failure::exception;
    case Status::timeout: return Failure::hang;
    case Status::invalid: break;
  }
  if (result.refusal == RunResult::Refusal::invariant) return Failure::invariant;
  if (result.refusal == RunResult::Refusal::isolation) return Failure::not_local;
  const Verdict& verdict = *result.verdict;
  const auto ratio = verdict.number("lower_bound") == 0.0 ? verdict.number("ratio").value_or(HUGE_VAL)
                                                          : verdict.number("ratio");
  if (exceeds(verdict, ratio, "guarantee")) return Failure::guarantee;
  return exceeds(verdict, static_cast<double>(result.own_rounds()), "round_bound") ? Failure::round_bound
                                                                                   : Failure::invalid;
}

Failure failure_of(detail::ChildProcess::End end) {
  constexpr std::array by_end{Failure::none, Failure::crash, Failure::hang, Failure::too_slow,
                              Failure::memory};
  return by_end.at(static_cast<std::size_t>(end));
}

RunResult Lookout::run(const Subject& subject, const Case& given, const Instance& instance) {
  pulse_.beat();
  pulse_.slowness = 1;
  const Shape shape = measure(instance);
  Run started(subject.protocol, instance, shape, subject.options_for(given, instance));
  started.options().observer = this;
  // The observer does not see the isolated run.
  if (started.options().isolate)
    started.options().progress = [&](const Outcome& /*so_far*/) { pulse_.beat(); };
  const double nodes = instance.nodes(subject.protocol.network);
  const double usual = 1e4 + 10 * nodes * nodes + 20 * started.plan().expected_messages;
  limit_ = subject.scenario.max_rounds != never || subject.scenario.conditions.has_faults() ||
                   started.options().is_synchronised() || usual > 1e15
               ? never
               : static_cast<u64>(usual);
  busy_rounds_ = 0;
  // A step on messages of millions of bits is slow without being stuck.
  double round_bits = 0;
  for (const KindInfo& kind : started.plan().kinds)
    round_bits = std::max(round_bits, static_cast<double>(kind.fixed_bits()) *
                                          static_cast<double>(instance.links(subject.protocol.network)));
  pulse_.slowness = std::max(1.0, round_bits / 1e7);
  return std::move(started).finish();
}

void Lookout::end_round(Round round, const Tally& /*tally*/) {
  if (++busy_rounds_ < limit_) return;
  if (busy_rounds_ == limit_) {
    deadline_ = detail::processor_seconds() + grace_;
    round_at_limit_ = round;
  }
  const bool looks = (busy_rounds_ - limit_) % 256 == 0;
  if (looks && (busy_rounds_ / 100 >= limit_ || detail::processor_seconds() >= deadline_))
    throw StillRunning{round_at_limit_};
}

Finding try_case(const Subject& subject, const Case& given, detail::Pulse& pulse, double grace) {
  try {
    const RunResult result = Lookout(pulse, grace).run(subject, given, subject.posed(given));
    return {failure_of(result), result.error, result.rounds, result.verdict && result.verdict->is_unchecked,
            join(result.warnings, "; ")};
  } catch (const StillRunning& stopped) {
    return {Failure::endless,
            cat("still running after ", counted(stopped.round, "round"), "; --max-rounds sets another limit"),
            stopped.round};
  } catch (const InputError& error) {
    return {Failure::unfit, error.what()};
  } catch (const std::bad_alloc&) {
    return {Failure::memory, "out of memory"};
  } catch (...) {
    return {Failure::exception, exception_text()};
  }
}

}  // namespace congest::adversary
