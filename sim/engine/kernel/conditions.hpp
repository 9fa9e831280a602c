// What sets a run apart from plain CONGEST: the model, the faults, and what is measured besides.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

enum class NetworkModel : u8 { congest, broadcast, clique };
inline constexpr std::array model_names{"congest", "broadcast", "clique"};
inline const char* name_of(NetworkModel model) { return model_names.at(static_cast<std::size_t>(model)); }

enum class SynchroniserKind : u8 { none, alpha };
inline constexpr std::array synchroniser_names{"none", "alpha"};
inline const char* name_of(SynchroniserKind kind) {
  return synchroniser_names.at(static_cast<std::size_t>(kind));
}

/// The node, by its position, runs no more from that round on.
struct NodeCrash {
  Round round;
  NodeId node;
  auto operator<=>(const NodeCrash&) const = default;
};

/// So many of the nodes, chosen by the seed, each in a uniform round of that stretch.
struct RandomCrashes {
  double fraction = 0;
  Round from = 1;
  Round to = 1;
};

struct NetworkFaults {
  double loss = 0;   ///< Per message.
  double churn = 0;  ///< Per link and round, both ways.
  std::vector<NodeCrash> crashes{};
  RandomCrashes random_crashes{};
  Round delay = 1;  ///< The most rounds that a message takes.
  static constexpr Round longest_delay = 1'000'000;

  bool has_crashes() const { return !crashes.empty() || random_crashes.fraction > 0; }
  bool loses_mail() const { return loss > 0 || churn > 0; }
  bool any() const { return loses_mail() || has_crashes() || delay > 1; }
  bool has_rates_in_range() const {
    return std::ranges::all_of(std::array{loss, churn, random_crashes.fraction},
                               [](double rate) { return rate >= 0 && rate <= 1; });
  }
  /// All crashes, by round.
  std::vector<NodeCrash> schedule(u32 nodes, u64 seed) const;
};

struct WantedMeasures {
  bool awake = false;
  bool links = false;
  std::optional<std::vector<bool>> cut{};  ///< By node: on which side it is.

  bool any() const { return awake || links || cut; }
};

/// What a run counts under those conditions, or a part of it in one round.
struct SideCounts {
  u64 lost = 0;
  u64 crashed = 0;
  u64 cut_bits = 0;
  u64 awake_rounds = 0;      ///< The most of any node so far.
  u64 max_link_bits = 0;     ///< The most of any link so far, one way.
  u64 lost_vital_kinds = 0;  ///< A bit for each of Plan::vital_kinds.
  u64 delayed = 0;
  // Under a synchroniser: the protocol's own rounds, the last in which a node ran, and what it sent.
  u64 pulses = 0;
  u64 last_pulse = 0;
  u64 payload_messages = 0;
  u64 payload_bits = 0;

  void add(const SideCounts& other) {
    lost += other.lost;
    crashed += other.crashed;
    cut_bits += other.cut_bits;
    lost_vital_kinds |= other.lost_vital_kinds;
    awake_rounds = std::max(awake_rounds, other.awake_rounds);
    max_link_bits = std::max(max_link_bits, other.max_link_bits);
    delayed += other.delayed;
    pulses = std::max(pulses, other.pulses);
    last_pulse = std::max(last_pulse, other.last_pulse);
    payload_messages += other.payload_messages;
    payload_bits += other.payload_bits;
  }
  bool operator==(const SideCounts&) const = default;
};

}  // namespace congest
