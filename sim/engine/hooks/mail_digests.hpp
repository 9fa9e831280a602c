#pragma once

#include <vector>

#include "sim/graph/network.hpp"

namespace congest::detail {

/// Hashes of all that a run has sent, by which two runs are compared. Those of ranks add up.
struct MailDigests {
  std::vector<std::pair<Round, u64>> by_round{};
  /// Only of the first rounds, since it grows with the mail.
  std::vector<std::tuple<Round, NodeId, u64>> by_sender{};
  Round first_without_senders = never;
};

}  // namespace congest::detail
