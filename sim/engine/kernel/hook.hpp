#pragma once

#include "sim/engine/kernel/job.hpp"
#include "sim/engine/kernel/transport.hpp"

namespace congest::detail {

/// The parts of a run that a hook may work on. They outlive it.
struct HookContext {
  const Job& job;
  Scheduler& scheduler;
  Transport& transport;
  u32 most_lanes;
  const u32& lanes_used;  ///< In the present round.
};

/// A feature that watches or changes each round. A plain run has none. Each function is called on all hooks,
/// in the order in which they were made.
class Hook {
 public:
  Hook() = default;
  Hook(const Hook&) = delete;
  Hook& operator=(const Hook&) = delete;
  virtual ~Hook() = default;

  virtual void begin_round(Round /*round*/, RoundSummary& /*summary*/) {}
  /// Lanes call these two side by side, so a hook keeps its working memory by `lane_index`. The first can
  /// change the block's mail with a MailEditor, and with it who is awake.
  virtual void before_block(u32 /*lane_index*/, Lane& /*lane*/) {}
  virtual void after_block(u32 /*lane_index*/, Lane& /*lane*/, SideCounts& /*counts*/) {}
  /// All ranks call these two together. The mail of the round has not been delivered yet.
  virtual void end_round(Round /*round*/, RoundSummary& /*summary*/) {}
  virtual void end_run(Outcome& /*outcome*/) {}
  /// The next round that must take place although no node may be due. It does not keep a run from ending.
  virtual Round next_event() const { return never; }
  /// After `end_round`: whether the run has come nearer to its end, so that it is not repeating itself.
  virtual bool has_seen_progress() const { return false; }
};

using Hooks = std::vector<std::unique_ptr<Hook>>;
using MakeHooks = Hooks (*)(const HookContext&);

NodeFailure over_budget(const Job& job, const std::string& when, NodeId from, NodeId to, u64 bits);

/// Everyone's value by rank, or the own one in a run without ranks.
template <class T>
std::vector<T> share(const Job& job, const T& own) {
  return job.options.ranks != nullptr ? job.options.ranks->share(own) : std::vector<T>{own};
}

}  // namespace congest::detail
