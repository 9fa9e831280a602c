// One run of a case, and the ways in which it can fail.
#pragma once

#include "sim/adversary/subject.hpp"
#include "sim/support/process/child.hpp"

namespace congest::adversary {

enum class Failure : u8 {
  none,
  unfit,
  too_slow,
  invalid,
  guarantee,
  round_bound,
  budget,
  stall,
  confusion,
  exception,
  endless,
  hang,
  crash,
  memory,
  invariant,
  not_local
};

/// Such as "an invalid output".
const char* words_for(Failure failure);
const char* key_of(Failure failure);
Failure failure_of(const RunResult& result);
Failure failure_of(detail::ChildProcess::End end);

struct Finding {
  Failure failure = Failure::none;
  std::string text{};
  Round round = 0;  ///< Where an endless run was stopped.
  bool is_unchecked = false;
  std::string warning{};
};

/// Thrown through the engine.
struct StillRunning {
  Round round;
};

/// Shows the parent that steps return, and stops a run that goes on and on. Sleep is free, so only rounds in
/// which a node runs count.
class Lookout : public Observer {
 public:
  /// `grace` is the seconds that a run gets for up to a hundred times the usual limit.
  Lookout(detail::Pulse& pulse, double grace) : pulse_(pulse), grace_(grace) {}

  /// Throws what Run does, and StillRunning.
  RunResult run(const Subject& subject, const Case& given, const Instance& instance);

  void begin_run(const Plan& /*plan*/, const Program& /*program*/, const Network& /*network*/,
                 u32 /*lanes*/) override {}
  void see_block(u32 /*lane_index*/, const BlockEvents& /*events*/) override { pulse_.beat(); }
  void end_round(Round round, const Tally& tally) override;

 private:
  detail::Pulse& pulse_;
  double grace_;
  u64 limit_ = never;
  u64 busy_rounds_ = 0;
  Round round_at_limit_ = 0;
  double deadline_ = 0;
};

Finding try_case(const Subject& subject, const Case& given, detail::Pulse& pulse, double grace);

}  // namespace congest::adversary
