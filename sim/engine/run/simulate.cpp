#include "sim/engine/run/simulate.hpp"

#include "sim/engine/calls/call_watch.hpp"
#include "sim/engine/compose/synchroniser.hpp"
#include "sim/engine/hooks/hooks.hpp"
#include "sim/engine/hooks/metrics.hpp"
#include "sim/engine/kernel/round_loop.hpp"
#include "sim/engine/mpi/border.hpp"

namespace congest {
namespace {

detail::Hooks hooks_for(const detail::HookContext& context) {
  const RunOptions& options = context.job.options;
  detail::Hooks hooks;
  // First, so that the others end a round with the summary of all ranks.
  if (options.ranks != nullptr) hooks.push_back(detail::border_hook(context));
  if (options.faults.has_crashes()) hooks.push_back(detail::crash_hook(context));
  // Before the clique adds its mail, which it has already held to the same losses.
  if (options.faults.loses_mail()) hooks.push_back(detail::loss_hook(context));
  if (options.model == NetworkModel::clique) hooks.push_back(detail::clique_hook(context));
  if (options.model == NetworkModel::broadcast) hooks.push_back(detail::broadcast_rule_hook(context));
  if (options.faults.delay > 1) hooks.push_back(detail::delay_hook(context));
  // After the delays, since marks in flight must not keep a run from ending.
  if (options.is_synchronised()) hooks.push_back(detail::synchroniser_hook(context));
  if (!context.job.plan.calls.empty()) hooks.push_back(detail::call_watch_hook(context));
  for (const detail::Metric& metric : detail::all_metrics())
    if (metric.is_wanted != nullptr && metric.is_wanted(options.measures))
      hooks.push_back(metric.meter(context));
  // Last, so that they know whether the round has failed.
  if (context.job.mail_digests != nullptr) hooks.push_back(detail::mail_digest_hook(context));
  if (context.job.plan.invariant) hooks.push_back(detail::invariant_hook(context));
  return hooks;
}

}  // namespace

Outcome simulate(const Job& job) { return detail::play_rounds(job, hooks_for); }

}  // namespace congest
