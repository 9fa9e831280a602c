#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest {

/// Passes every call on to the program that a pointer holds at the time.
class ForwardingProgram : public Program {
 public:
  explicit ForwardingProgram(const std::unique_ptr<Program>& current) : current_(current) {}

  void create_nodes(const Network& network) override { current_->create_nodes(network); }
  void step(Lane& lane, u32 side) override { current_->step(lane, side); }
  void restart(const BlockTurn& turn, u32 side, u64 nodes) override { current_->restart(turn, side, nodes); }
  u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const override {
    return current_->expect(network, first_place, nodes, stage);
  }
  std::vector<Column> columns(u32 side) const override { return current_->columns(side); }
  void show(const Lane& lane, u32 side, double* values) const override { current_->show(lane, side, values); }
  void list_port_sets(const Lane& lane, u32 side, detail::PortSets& sets) const override {
    current_->list_port_sets(lane, side, sets);
  }
  void collect_outputs(const Network& network) override { current_->collect_outputs(network); }
  void gather_outputs(Ranks& ranks) override { current_->gather_outputs(ranks); }
  void hash_side(Hash& hash, u32 side) const override { current_->hash_side(hash, side); }
  Verdict check(const Finished& run) const override { return current_->check(run); }
  bool has_check() const override { return current_->has_check(); }
  void tabulate(OutputTable& table) const override { current_->tabulate(table); }
  void tabulate_block(const Lane& lane, u32 side, u64 nodes, OutputTable& table) const override {
    current_->tabulate_block(lane, side, nodes, table);
  }
  PhaseMark phase_of(u32 side, u32 place) const override { return current_->phase_of(side, place); }
  PhaseMark counted_phase_of(u32 side, u32 place) const override {
    return current_->counted_phase_of(side, place);
  }

 private:
  const std::unique_ptr<Program>& current_;
};

}  // namespace congest
