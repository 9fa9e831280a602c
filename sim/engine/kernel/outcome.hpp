#pragma once

#include <array>
#include <string>

#include "sim/engine/kernel/conditions.hpp"
#include "sim/engine/step/phases.hpp"
#include "sim/engine/step/tally.hpp"
#include "sim/support/random.hpp"

namespace congest {

enum class Status : u8 { ok, budget_exceeded, stalled, round_limit, invalid, error, timeout };

inline const char* name_of(Status status) {
  constexpr std::array names{"ok",      "budget_exceeded", "stalled", "round_limit",
                             "invalid", "error",           "timeout"};
  return names.at(static_cast<std::size_t>(status));
}

/// What a step threw.
struct Thrown {
  std::size_t text_at = 0;    ///< Where its text begins in the error. 0 if nothing was thrown.
  bool is_for_users = false;  ///< A ProtocolError, and not such as the standard library throws.
};

/// The counts of a run, up to where it ended.
struct Outcome {
  Status status = Status::ok;
  std::string error;
  bool was_interrupted = false;
  Round rounds = 0;
  Round logical_rounds = 0;
  Tally tally;
  Hash fingerprint;
  Round last_step = 0;             ///< The last round in which a node ran.
  bool starts_over = false;        ///< The error is a StartOver.
  std::vector<PhaseCount> phases;  ///< Of a program.
  SideCounts side{};
  std::vector<NodeId> crashed{};  ///< By position, in ascending order.
  Thrown thrown{};

  /// As the protocol counts them, whatever a policy or a synchroniser adds.
  Round own_rounds() const { return side.last_pulse != 0 ? side.pulses : logical_rounds; }
  Round own_last_step() const { return side.last_pulse != 0 ? side.last_pulse : last_step; }
};

/// The failure of one node in one round.
struct NodeFailure {
  Status status = Status::ok;
  NodeId node = 0;
  std::string text;
  bool starts_over = false;
  Thrown thrown{};

  /// Keeps the failure that is reported, which must not depend on how the nodes were shared out. An error
  /// stops its lane before later nodes can break the budget, so errors go first.
  void merge(const NodeFailure& other) {
    const auto order = [](const NodeFailure& failure) {
      return std::pair(failure.status != Status::error, failure.node);
    };
    if (other.status != Status::ok && (status == Status::ok || order(other) < order(*this))) *this = other;
  }
};

/// One round, as a lane, a rank or the whole run saw it.
struct RoundSummary {
  Tally tally;
  bool any_ran = false;
  Round next_timer = never;
  NodeFailure failure;
  std::vector<NamedPhaseChange> phases;
  SideCounts side{};  ///< Not merged here, so that a plain round does not pay for it.

  void merge(const RoundSummary& other) {
    tally.add(other.tally);
    any_ran = any_ran || other.any_ran;
    next_timer = std::min(next_timer, other.next_timer);
    failure.merge(other.failure);
    if (!other.phases.empty()) phases.insert(phases.end(), other.phases.begin(), other.phases.end());
  }
};

}  // namespace congest
