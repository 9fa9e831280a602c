// Nodes that share nothing but messages do the same in separate processes, as the ranks of a partitioned run.
#pragma once

#include "sim/engine/hooks/mail_digests.hpp"
#include "sim/engine/kernel/outcome.hpp"
#include "sim/model/output_table.hpp"
#include "sim/model/ranks.hpp"
#include "sim/support/process/forked_workers.hpp"

namespace congest::detail {

/// What the nodes of a run did, before any checker has seen it.
struct Conduct {
  Status status = Status::ok;
  std::string error{};
  Round rounds = 0;
  Round last_step = 0;
  MailDigests mail{};
  std::vector<u64> outputs{};  ///< A hash for each node.
};

std::vector<u64> output_digests(const OutputTable& outputs, u32 nodes);

/// Copies of this process as it is now, before the run has left anything in it.
class Isolation {
 public:
  /// Each copy calls `play` with its rank and a limit on the rounds.
  Isolation(const Instance& instance, NetworkKind kind, const std::function<Conduct(Ranks&, Round)>& play);

  /// Makes the run in the copies. Empty if it is the same as the one that took so many seconds here.
  /// `advanced` is called as it goes.
  std::string difference_from(const Conduct& here, double seconds, const std::function<void()>& advanced);

 private:
  Conduct play_out(Round limit, double patience, const std::function<void()>& advanced);
  std::vector<std::string> letters_of_all(double patience);
  std::string first_difference(const Conduct& here, const Conduct& apart) const;

  const Instance& instance_;
  NetworkKind kind_;
  u32 processes_;
  ForkedWorkers workers_;
};

}  // namespace congest::detail
