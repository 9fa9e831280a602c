#include "sim/adversary/stress.hpp"

#include "sim/adversary/scan.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/process/workers.hpp"

namespace congest::adversary {
namespace {

/// The places in the counts of a pulse.
enum Counter : u8 {
  runs_passed,
  runs_unchecked,
  runs_warned,
  cases_unfit,
  largest_order,
  largest_size,
  largest_rank,
  largest_degree,
  largest_weight,
  first_generator
};

/// If so many cases all do not fit, none will.
constexpr u64 most_tries_without_a_run = 5000;
/// A run that takes this many times the patience for one step is left undecided.
constexpr double patience_per_run = 5;

/// An isolated run takes as long as a hundred others.
constexpr u64 cases_per_isolated = 500;
constexpr u64 cases_isolated_afresh = 24;

void count_run(const CaseList::Drawn& drawn, const Subject& subject, detail::Pulse& pulse) {
  const Shape shape = measure(subject.instance_of(drawn.chosen));
  const auto raise = [&](Counter counter, u64 value) {
    pulse.counts.at(counter) = std::max(pulse.counts.at(counter), value);
  };
  raise(largest_order, drawn.chosen.vertices());
  raise(largest_size, drawn.chosen.edges.size());
  raise(largest_rank, shape.rank);
  raise(largest_degree, shape.max_degree);
  raise(largest_weight, std::max(shape.max_weight, shape.max_edge_weight));
  ++pulse.counts[runs_passed];
  if (drawn.generator) ++pulse.counts.at(first_generator + *drawn.generator);
}

u64 total(const Scan::Result& result, std::size_t counter) {
  const bool is_largest = counter >= largest_order && counter < first_generator;
  u64 all = 0;
  for (const auto& counts : result.counts)
    all = is_largest ? std::max(all, counts.at(counter)) : all + counts.at(counter);
  return all;
}

[[noreturn]] void refuse_as_unfit(const Subject& subject, const Scan& scan) {
  Scan again = scan;
  again.end = std::min(scan.end, most_tries_without_a_run);
  again.is_wanted = [](Failure failure) { return failure == Failure::unfit; };
  again.goes_on = {};
  const auto reason = again.run().finding;
  if (!reason) throw Unfit("no instance is within the limits");
  throw Unfit(cat(subject.choice.label, " takes none of the instances: ", reason->text));
}

/// What earlier runs have left in a process can hide that nodes share it. So a few cases come first, each in
/// a fresh process. Any other failure is left to the search proper.
std::optional<StressResult> find_not_local(const Subject& subject, const CaseList& cases,
                                           const Effort& effort) {
  const Stopwatch clock;
  const auto index_of = [](u64 count) { return count * count * 4; };
  const auto case_at = [&](u64 count) {
    auto drawn =
        effort.tries == 0 || index_of(count) < effort.tries ? cases.at(index_of(count)) : std::nullopt;
    if (drawn) drawn->chosen.isolate = true;
    return drawn;
  };
  const Scan::Result result =
      Scan{.end = cases_isolated_afresh,
           .attempt =
               [&](u64 count, detail::Pulse& pulse) {
                 const auto drawn = case_at(count);
                 return drawn ? try_case(subject, drawn->chosen, pulse, 0) : Finding{};
               },
           .is_wanted =
               [](Failure failure) {
                 return failure == Failure::too_slow ||
                        (failure >= Failure::endless && failure != Failure::invariant);
               },
           .patience = {effort.patience, patience_per_run * effort.patience},
           .goes_on =
               [&](const Scan::Result& /*so_far*/) {
                 return effort.tries != 0 || clock.seconds() < effort.seconds / 2;
               },
           .starts_afresh = true}
          .run();
  if (!result.finding || result.finding->failure != Failure::not_local) return {};
  return StressResult{Counterexample{case_at(result.reached).value().chosen, *result.finding},
                      index_of(result.reached) + 1};
}

}  // namespace

StressResult stress(const Subject& subject, const CaseList& cases, const Effort& effort) {
  double next_update = 1;
  const auto is_wanted = [&](Failure failure) {
    return failure > Failure::too_slow &&
           (effort.only.empty() || std::ranges::count(effort.only, key_of(failure)) != 0);
  };
  const bool isolates = effort.isolates_some && is_wanted(Failure::not_local);
  if (const auto found = isolates ? find_not_local(subject, cases, effort) : std::nullopt) return *found;
  const Stopwatch clock;
  const Scan scan{
      .end = effort.tries != 0 ? effort.tries : never,
      .attempt =
          [&](u64 index, detail::Pulse& pulse) {
            auto drawn = cases.at(index);
            if (!drawn) return Finding{};
            drawn->chosen.isolate = isolates && (index + 1) % cases_per_isolated == 0;
            Finding found = try_case(subject, drawn->chosen, pulse, effort.patience / 2);
            if (found.failure != Failure::unfit && !is_wanted(found.failure))
              count_run(*drawn, subject, pulse);
            if (found.failure == Failure::unfit) ++pulse.counts[cases_unfit];
            if (found.is_unchecked) ++pulse.counts[runs_unchecked];
            if (!found.warning.empty() && !is_wanted(found.failure) && pulse.counts[runs_warned]++ == 0)
              found.warning.copy(pulse.remark.data(), pulse.remark.size() - 1);
            return found;
          },
      .is_wanted = is_wanted,
      .patience = {effort.patience, patience_per_run * effort.patience},
      .processes = effort.processes != 0 ? effort.processes : available_cores(),
      .goes_on =
          [&](const Scan::Result& so_far) {
            if (clock.seconds() > next_update) {
              next_update += 0.2;
              log::status(cat(subject.choice.label, ": ", counted(so_far.reached, "case"), ", ",
                              static_cast<u64>(clock.seconds()), " s"));
            }
            if (so_far.reached >= most_tries_without_a_run && !so_far.finding &&
                total(so_far, runs_passed) == 0)
              return false;
            return effort.tries != 0 || clock.seconds() < effort.seconds;
          }};
  const Scan::Result result = scan.run();
  log::status("");
  StressResult outcome{.tries = result.reached + (result.finding ? 1 : 0),
                       .runs = total(result, runs_passed),
                       .unchecked = total(result, runs_unchecked),
                       .unfit = total(result, cases_unfit),
                       .too_slow = result.too_slow,
                       .exhausted = cases.exhausted_before(result.reached),
                       .vertices = total(result, largest_order),
                       .hyperedges = total(result, largest_size),
                       .rank = total(result, largest_rank),
                       .degree = total(result, largest_degree),
                       .weight = total(result, largest_weight),
                       .warned = total(result, runs_warned),
                       .warning = result.remark};
  if (result.finding) {
    outcome.found = {cases.at(result.reached).value().chosen, *result.finding};
    outcome.found->chosen.isolate = result.finding->failure == Failure::not_local;
  }
  if (!result.finding && outcome.runs == 0 && result.reached > result.too_slow && !interrupted())
    refuse_as_unfit(subject, scan);
  for (std::size_t generator = 0; generator < all_generators().size(); ++generator)
    if (const u64 runs = total(result, first_generator + generator); runs != 0)
      outcome.runs_by_generator.emplace_back(all_generators()[generator].name, runs);
  return outcome;
}

}  // namespace congest::adversary
