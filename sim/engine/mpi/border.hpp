#pragma once

#include "sim/engine/kernel/outcome.hpp"
#include "sim/engine/kernel/transport.hpp"
#include "sim/model/ranks.hpp"

namespace congest {

/// A rank's dealings with the others: one batch to each per round, with its summary and the mail.
class Border {
 public:
  Border(const Network& network, Ranks& ranks);

  /// Hands over the round's mail, and widens the summary to all ranks.
  void exchange(Transport& transport, u32 lanes, RoundSummary& summary);
  /// The same list over all ranks.
  Scheduler::Unfinished combine(const Scheduler::Unfinished& own);

 private:
  const Network& network_;
  Ranks& ranks_;
  std::vector<bool> on_border_;  ///< Per block.
  std::vector<Words> batches_;
};

}  // namespace congest
