#pragma once

#include "sim/engine/run/simulate.hpp"
#include "sim/engine/step/local_inputs.hpp"

namespace congest {

namespace detail {
struct Conduct;
}

struct RunResult : Outcome {
  /// What has made a run invalid.
  enum class Refusal : u8 { checker, invariant, isolation };

  Plan plan;
  u64 budget = 0;
  /// Empty if the run failed before its outputs, and on ranks other than 0 unless they hold parts.
  std::optional<Verdict> verdict;
  double seconds_building = 0;
  double seconds_simulating = 0;
  double seconds_verifying = 0;
  /// Of a run that ended, stalled or is invalid; empty on ranks other than 0.
  std::optional<OutputTable> outputs;
  /// Doubts about this run, which its status does not show. They have been logged.
  std::vector<std::string> warnings{};
  Refusal refusal = Refusal::checker;
};

/// A protocol that is set up for one instance, and has not started. All arguments must outlive it.
class Run {
 public:
  /// Throws Unfit if the protocol cannot run on the instance, and InputError for bad parameters.
  Run(const ProtocolEntry& protocol, const Instance& instance, const Shape& shape, RunOptions options);

  const Plan& plan() const { return result_.plan; }
  /// What may not work in this combination of features. They have been logged as warnings.
  const std::vector<std::string>& cautions() const { return cautions_; }
  RunOptions& options() { return options_; }
  /// Builds the network, simulates, and checks the outputs.
  RunResult finish() &&;

 private:
  void set_up(Plan& plan);
  /// Takes it out of the plan unless this run is to check it.
  void settle_invariant();
  /// These two return whether there are outputs.
  bool simulate_to_outputs(detail::MailDigests* mail = nullptr);
  bool simulate_twice();
  detail::Conduct conduct(bool has_outputs, detail::MailDigests mail) const;
  bool wants_audit() const;
  bool collect_outputs(const Network& network);
  void deliver_outputs();
  void hash_outputs();
  void verify(const Finished& run);
  /// Those that a synchroniser has hidden from the protocol do not count.
  bool has_met_faults() const;
  void explain_faults();
  void warn(std::string text);
  void fail(Status status, std::string text);

  std::vector<std::string> cautions_;
  std::unique_ptr<const ProtocolEntry> required_;
  std::unique_ptr<const ProtocolEntry> pruned_;
  const ProtocolEntry& protocol_;
  const Instance& instance_;
  const Shape& shape_;
  RunOptions options_;
  Params params_;
  std::optional<Setup> setup_;  ///< Outlives the program, which may have kept a reference to it.
  std::optional<LocalInputs> inputs_;
  RunResult result_;
  std::unique_ptr<Program> program_;
};

/// B, for this protocol on this instance.
u64 resolve_budget(const Bandwidth& bandwidth, const Description& protocol, const Instance& instance,
                   const Shape& shape);

/// One whole run.
RunResult run(const ProtocolEntry& protocol, const Instance& instance, RunOptions options = {});

}  // namespace congest
