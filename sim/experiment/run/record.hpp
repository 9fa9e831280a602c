// The result record: one JSON object per run.
#pragma once

#include "sim/engine/run/run.hpp"
#include "sim/experiment/scenario/experiment.hpp"
#include "sim/support/json.hpp"

namespace congest {

inline constexpr u64 record_schema = 1;

/// One run of an experiment.
struct RunSpec {
  const Point& point;
  const Choice& protocol;
  u64 repetition = 0;

  const Scenario& scenario() const { return point.scenario; }
  u64 seed() const { return point.seed(repetition); }
};

/// An instance, ready for runs.
struct Loaded {
  Instance instance;
  Shape shape;
  double seconds = 0;
  std::optional<Verdict> yardsticks;  ///< What --optimum found, once it was asked for.
  double yardstick_seconds = 0;       ///< The time that it was given.
  std::string yardstick_problem{};

  bool has_yardsticks(const Description& protocol, const Scenario& scenario) const {
    return yardsticks && yardstick_problem == protocol.problem &&
           yardstick_seconds == scenario.optimum_seconds;
  }
};

Json instance_json(const Instance& instance, const Shape& shape);
/// A scenario that makes just this run again.
Json resolved_scenario(const RunSpec& spec, const Description& protocol);
/// The instance is null if it could not be loaded.
Json make_record(const RunSpec& spec, const Description& protocol, const Loaded* loaded,
                 const RunResult& result, const std::string& program = "unknown");
/// The part of a record that the run alone decides: status, counts, result and fingerprint.
Json outcome_json(const RunResult& result);

}  // namespace congest
