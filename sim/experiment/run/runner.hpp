// From a point of a scenario to a record.
#pragma once

#include "sim/experiment/run/record.hpp"

namespace congest {

namespace detail {
Instance generate(const Choice& generator, u64 seed);
}

Loaded load(const NetworkSpec& spec, u64 seed);

/// Keeps the last instance, since the runs on one instance come together.
class InstanceCache {
 public:
  /// With ranks, which all call this together, each keeps only its part if the source can be streamed.
  Loaded& get(const NetworkSpec& spec, u64 seed, Ranks* ranks = nullptr);
  /// What `get` gave last, for whoever needs it longer.
  std::shared_ptr<Loaded> latest() const { return loaded_; }

 private:
  std::string key_;
  std::shared_ptr<Loaded> loaded_;
};

/// What a sweep does with stored runs of a user's protocol that another build of its program made.
enum class StaleRuns : u8 { refuse, keep, redo };

/// What all runs of one command share.
struct Session {
  const Registry& registry;
  /// If set, it takes the place of a problem's own CentralYardsticks::find.
  std::function<Verdict(const Instance&, double)> find_yardsticks{};
  Ranks* ranks = nullptr;
  u32 threads = 0;
  bool shows_progress = false;
  StaleRuns stale = StaleRuns::refuse;
  bool keeps_outputs = false;  ///< Even if the scenario names no file for them.
  /// Called before each round of a traced run, with the trace's path and the number of rounds that it holds.
  /// The run waits for it, and it is called again only if it returns true.
  std::function<bool(const std::string&, u64)> between_rounds{};
};

/// What the scenario says about a run of that protocol, but for the seed.
RunOptions options_for(const Scenario& scenario, const Choice& choice, const Description& protocol,
                       const Instance& instance);

struct Executed {
  enum class End : u8 { ran, unfit, too_long };
  End end = End::ran;
  RunResult result;
  std::string record;  ///< One line of JSON.
};

/// A protocol that fails, or does not fit, gives a record too.
Executed execute(const Session& session, const RunSpec& spec, Loaded& loaded,
                 const std::string& trace_file = {});
/// The record of a run that could not start.
Executed not_started(const Session& session, const RunSpec& spec, const Loaded* loaded,
                     const std::string& reason, bool was_interrupted = false);

}  // namespace congest
