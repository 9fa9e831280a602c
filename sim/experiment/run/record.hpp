// The result record: one JSON object per run.
#pragma once

#include "sim/engine/run/run.hpp"
#include "sim/experiment/scenario/experiment.hpp"
#include "sim/experiment/scenario/loaded.hpp"
#include "sim/support/json.hpp"

namespace congest {

inline constexpr u64 record_schema = 1;

Json instance_json(const Instance& instance, const Shape& shape);
/// A scenario that makes just this run again.
Json resolved_scenario(const RunSpec& spec, const Description& protocol);
/// The instance is null if it could not be loaded.
Json make_record(const RunSpec& spec, const Description& protocol, const Loaded* loaded,
                 const RunResult& result, const std::string& program = "unknown");
/// The part of a record that the run alone decides: status, counts, result and fingerprint.
Json outcome_json(const RunResult& result);

}  // namespace congest
