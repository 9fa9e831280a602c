#pragma once

#include "protocols/cover/parts/moves.hpp"
#include "protocols/cover/parts/schedule.hpp"

namespace congest::cover {

/// The baselines assume positive weights. If any is 0, a counted prelude takes those vertices first.
class Baseline : protected CoverProtocol {
 protected:
  explicit Baseline(Setup& setup, NetworkKind network = NetworkKind::incidence)
      : CoverProtocol(setup, network) {
    if (setup.any_zero_weight()) prelude_ = network == NetworkKind::graph ? 1 : 2;
  }

  /// The round as the algorithm counts it, from 1. It is 0 if the vertex has nothing more to do in this step.
  /// In round 1 the inbox holds only what the prelude left there.
  Round vertex_round(Node& node, Standing& standing) const {
    if (node.round() > prelude_ + 1) return node.round() - prelude_;
    if (drop_covered(node, standing)) return 0;
    if (node.round() > prelude_) return 1;
    node.weight() == 0 ? join(node, standing) : wake_at(node, 1);
    return 0;
  }

  Round client_round(Node& node, Standing& standing) const {
    if (node.round() > prelude_) return node.round() - prelude_;
    if (!become_covered(node, standing)) wake_at(node, 1);
    return 0;
  }

  void wake_at(Node& node, Round round) const { node.wake_at(prelude_ + round); }

  Verdict scheduled(Verdict verdict, const Finished& run, Schedule schedule) const {
    schedule.set_up += prelude_;
    return with_schedule(std::move(verdict), run.rounds, schedule);
  }

 private:
  Round prelude_ = 0;
};

}  // namespace congest::cover
