// A run that starts over plays its first rounds twice. This keeps that from its observer.
#pragma once

#include "sim/engine/adapter/forwarding_program.hpp"
#include "sim/engine/kernel/observer.hpp"

namespace congest {

/// Passes each event on once, however often it is played.
class RestartFilter final : public Observer {
 public:
  RestartFilter(Observer* observer, const std::unique_ptr<Program>& program)
      : observer_(observer), program_(program) {}

  void begin_run(const Plan& plan, const Program& /*program*/, const Network& network, u32 lanes) override {
    if (blocks_.empty()) observer_->begin_run(plan, program_, network, lanes);
    blocks_.resize(lanes);
    for (Events& events : blocks_) events.played = 0;
    begun_.played = crashes_.played = phases_.played = ended_.played = 0;
  }
  void begin_round(Round round) override {
    if (begun_.next_is_new()) observer_->begin_round(round);
  }
  void see_crash(NodeId node) override {
    if (crashes_.next_is_new()) observer_->see_crash(node);
  }
  void see_block(u32 lane_index, const BlockEvents& events) override {
    if (blocks_[lane_index].next_is_new()) observer_->see_block(lane_index, events);
  }
  void enter_phase(const std::string& name) override {
    if (phases_.next_is_new()) observer_->enter_phase(name);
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
  Events crashes_;
  Events phases_;
  Events ended_;
  std::vector<Events> blocks_;  ///< Per lane.
  Observer* observer_;
  ForwardingProgram program_;  ///< Stays the same object when the program behind it is replaced.
};

}  // namespace congest
