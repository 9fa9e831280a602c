// A run that starts over plays its first rounds twice. These two keep that from its observer.
#pragma once

#include "sim/engine/observer.hpp"

namespace congest {

/// Stays the same object when the program behind it is replaced.
class StandIn final : public Program {
 public:
  explicit StandIn(const std::unique_ptr<Program>& current) : current_(current) {}

  void create_nodes(const Network& network) override { current_->create_nodes(network); }
  void step(Lane& lane, u32 side) override { current_->step(lane, side); }
  std::vector<Column> columns(u32 side) const override { return current_->columns(side); }
  void show(const Lane& lane, u32 side, double* values) const override { current_->show(lane, side, values); }
  void collect_outputs(const Network& network) override { current_->collect_outputs(network); }
  void gather_outputs(Ranks& ranks) override { current_->gather_outputs(ranks); }
  void hash_outputs(Hash& hash) const override { current_->hash_outputs(hash); }
  Verdict check(const Finished& run) const override { return current_->check(run); }
  bool has_check() const override { return current_->has_check(); }
  void tabulate(OutputTable& table) const override { current_->tabulate(table); }

 private:
  const std::unique_ptr<Program>& current_;
};

/// Passes each event on once, however often it is played.
class OnceOnly final : public Observer {
 public:
  OnceOnly(Observer* observer, const std::unique_ptr<Program>& program)
      : observer_(observer), program_(program) {}

  void begin_run(const Plan& plan, const Program& /*program*/, const Network& network, u32 lanes) override {
    if (blocks_.empty()) observer_->begin_run(plan, program_, network, lanes);
    blocks_.resize(lanes);
    for (Events& events : blocks_) events.played = 0;
    begun_.played = ended_.played = 0;
  }
  void begin_round(Round round) override {
    if (begun_.next_is_new()) observer_->begin_round(round);
  }
  void see_block(u32 lane_index, const BlockEvents& events) override {
    if (blocks_[lane_index].next_is_new()) observer_->see_block(lane_index, events);
  }
  void end_round(Round round, const Tally& tally) override {
    if (ended_.next_is_new()) observer_->end_round(round, tally);
  }

 private:
  struct alignas(64) Events {
    u64 played = 0;
    u64 passed_on = 0;
    bool next_is_new() {
      if (++played <= passed_on) return false;
      passed_on = played;
      return true;
    }
  };

  Events begun_;
  Events ended_;
  std::vector<Events> blocks_;  ///< Per lane.
  Observer* observer_;
  StandIn program_;
};

}  // namespace congest
