#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest {

/// A block's turn, for a program that has others step some of its nodes, and sends for some by itself.
class SplitTurn {
 public:
  SplitTurn(Lane& lane, u32 side)
      : lane_(lane),
        side_(side),
        audit_(lane.audit),
        awake_(lane.awake),
        resting_(lane.rested & lane.awake) {}
  SplitTurn(const SplitTurn&) = delete;
  SplitTurn& operator=(const SplitTurn&) = delete;
  ~SplitTurn() {
    lane_.awake = awake_;
    lane_.audit = audit_;
  }

  /// Leaves that program's report in the lane, and returns the nodes that halt there.
  u64 step(ProgramSteps& program, u64 nodes) {
    lane_.awake = nodes;
    lane_.senders = lane_.halted = lane_.resting = 0;
    lane_.tally = {};
    if (nodes != 0) program.step(lane_, side_);
    senders_ |= lane_.senders;
    resting_ = (resting_ & ~nodes) | lane_.resting;
    tally_.add(lane_.tally);
    return lane_.halted;
  }

  void count(u32 node, const PhaseMark& phase, const Tally& sent) { count_all(u64{1} << node, phase, sent); }
  void count_all(u64 senders, const PhaseMark& phase, const Tally& sent) {
    if (sent.bits == 0) return;
    senders_ |= senders;
    tally_.add(sent);
    if (phase.name == nullptr) return;
    PhaseChange& change = lane_.phases[phase];
    change.messages += sent.messages;
    change.bits += sent.bits;
  }

  /// Reports all that was done. Only the nodes in `may_rest` go on resting.
  void finish(u64 halted, u64 may_rest) {
    lane_.senders = senders_;
    lane_.halted = halted;
    lane_.resting = resting_ & may_rest;
    lane_.tally = tally_;
  }

 private:
  Lane& lane_;
  u32 side_;
  KindAudit* audit_;
  u64 awake_;
  u64 resting_;
  u64 senders_ = 0;
  Tally tally_;
};

/// The timers that such a program sets for the nodes which it runs by itself.
class WakeUps {
 public:
  explicit WakeUps(Lane& lane) : lane_(lane) {}

  /// At most once for each node. `never` leaves it without a timer.
  void set(u32 node, Round round) { set_all(u64{1} << node, round); }
  void set_all(u64 nodes, Round round) {
    changed_ |= nodes;
    if (round == never) return;
    const Round ahead = round - lane_.round;
    by_distance_[ahead < near_rounds ? ahead : 0] |= nodes;
    for_each_bit(ahead < near_rounds ? 0 : nodes,
                 [&](u32 node) { lane_.timers.set_alarm(lane_.first_place + node, lane_.round, ahead); });
  }
  void commit() {
    lane_.timers.commit(lane_.round, std::exchange(changed_, 0), std::exchange(by_distance_, {}));
  }

 private:
  Lane& lane_;
  u64 changed_ = 0;
  std::array<u64, near_rounds> by_distance_{};
};

}  // namespace congest
