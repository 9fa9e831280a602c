// Nodes that act at random, on the engine and on a plain reading of the model.
#pragma once

#include <set>

#include "tests/helpers.hpp"

namespace congest::test {

struct World {
  World(const Instance& on, NetworkKind kind, u64 percent);

  struct Link {
    NodeId peer;
    Port port;  ///< The peer's.
  };
  const Instance& instance;
  NetworkKind network;
  u64 activity;  ///< The percentage of steps in which a node broadcasts.
  std::vector<std::vector<Link>> links;
  RunOptions options{.least_work_per_lane = 1};
  u32 ranks = 1;
  bool is_program = false;  ///< If so it names phases.
  bool has_queues = false;
  bool is_followed = false;
  Round steady_until = 0;  ///< Up to this round every node broadcasts, and does nothing else.

  u32 nodes() const { return instance.nodes(network); }
  u32 stages() const { return is_followed || options.prune ? 2 : 1; }
};

inline constexpr std::array stage_names{"first", "second"};
inline constexpr std::array<detail::PhaseName, 3> phase_names{"red", "green", "blue"};
/// The tag is one bit, so that any stream of bits is a row of messages.
inline constexpr u32 narrow_bits = 5;
inline constexpr u32 wide_bits = 63;

/// By port, and then from nodes that are no neighbours, by the number of ports plus their ids.
using Inbound = std::vector<std::pair<u64, u64>>;

/// What a node does in a step. It depends on all that the node has been told, so any fault spreads.
struct Action {
  Action(const World& world, u32 stage, NodeId id, Round round, const Inbound& mail, u64& memory);

  std::optional<u32> phase;
  bool is_wide;
  u64 value;
  Port drop_before = no_port, unicast = no_port, drop_after = no_port;
  bool skips_empty_queue;  ///< The unicast is sent whole, unless bits wait at its port.
  std::set<NodeId> addressees;
  bool broadcasts, halts;
  Round timer = 0;
};

struct Counts {
  Round rounds = 0;
  Tally tally{};
  SideCounts side{};
  std::vector<PhaseCount> phases{};  ///< By name.
  std::array<u64, 3> traced{};       ///< The messages, their bits, and those that were lost.
  std::string error{};               ///< Its round and node.
  std::vector<u64> memory{};
  bool operator==(const Counts&) const = default;
};

struct EngineAnswer {
  Counts counts{};
  /// What was said before round 1. If anything was, there are no counts.
  std::string refusal{}, warning{};
};

EngineAnswer by_the_engine(const World& world);
Counts by_the_reference(const World& world);

}  // namespace congest::test
