// Which part of a program a run's rounds and messages belong to.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

/// The phase that a node is in.
struct PhaseMark {
  static constexpr u32 max_number = (1U << 24) - 1;

  const char* name = nullptr;
  /// Grows with each phase that the node begins. Its lowest bits are the phase's number, or 0.
  u64 ordinal = 0;

  static u32 number_in(u64 ordinal) { return ordinal & max_number; }
  PhaseMark followed_by(const char* next, u32 number) const {
    return {next, (ordinal | max_number) + 1 + number};
  }
  bool operator==(const PhaseMark&) const = default;
};

/// What happened in one phase in one round.
struct PhaseChange {
  i64 entered = 0;  ///< Nodes, less those that left it, ended or began to rest.
  u64 messages = 0;
  u64 bits = 0;
};

struct NamedPhaseChange {
  u64 ordinal;
  std::string name;
  PhaseChange change;
};

/// Takes a lane's changes for one round.
class PhaseSheet {
 public:
  PhaseChange& operator[](const PhaseMark& phase);
  void move_to(std::vector<NamedPhaseChange>& changes) {
    if (!entries_.empty()) move_all_to(changes);
  }
  void clear() { entries_.clear(); }
  /// Takes over who entered and left the phases of a guest, whose messages are not the real ones.
  void take_entries_of(PhaseSheet& guest);

 private:
  void move_all_to(std::vector<NamedPhaseChange>& changes);
  std::vector<std::pair<PhaseMark, PhaseChange>> entries_;
};

/// An entry of the record's `phases`.
struct PhaseCount {
  std::string name;
  Round rounds = 0;
  u64 messages = 0;
  u64 bits = 0;
  bool operator==(const PhaseCount&) const = default;
};

/// Adds up a run's phases by name. A message counts for its sender's phase. If nodes are in different
/// phases, a round counts for the phase of the nodes that are furthest behind.
class PhaseLedger {
 public:
  /// Up to this logical round, no node has sent anything since the last call of `note`.
  void pass_time(Round logical);
  /// Takes a round in which nodes ran, and what `split` adds to it.
  void note(Round round, const std::vector<NamedPhaseChange>& changes, Round surcharge);
  /// The phase of the latest round, with its number if it has one. Empty for a protocol without phases.
  std::string current() const;
  /// In the order in which they begin. Their rounds add up to `rounds`, of which `stretch` made `factor`
  /// each.
  std::vector<PhaseCount> counts(Round rounds, Round factor) const;

 private:
  struct Account : PhaseCount {
    u64 first_ordinal = never;
  };

  std::map<std::pair<u64, std::string>, i64> nodes_in_;  ///< By ordinal and name.
  std::map<std::string, Account> accounts_;
  std::string current_;
  u32 current_number_ = 0;
  std::string waiting_;  ///< The phase of the silent rounds that follow.
  Round credited_ = 0;
};

}  // namespace congest
