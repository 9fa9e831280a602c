// The engine's side of a step. Protocols see only Node, which wraps this.
#pragma once

#include <array>

#include "sim/engine/step/direct_sheet.hpp"
#include "sim/engine/step/dispatch.hpp"
#include "sim/engine/step/kind_audit.hpp"
#include "sim/engine/step/mail_editor.hpp"
#include "sim/engine/step/phases.hpp"
#include "sim/engine/step/tally.hpp"
#include "sim/engine/step/timers.hpp"

namespace congest {

class LocalInputs;

namespace detail {
struct GuestLane;
struct SynchroniserReport;
/// Up to this many nodes of a block are cheaper to treat one by one.
inline constexpr int few_nodes = 8;

/// Which node of its graph a subroutine's place stands for in the present call.
struct Seat {
  u64 coins;  ///< In the place of the position, in the key of its coins.
  NodeId position;
  bool is_source;
};
}  // namespace detail

/// Which nodes are to step. The RoundExecutor writes it.
struct BlockTurn {
  Round round = 0;
  u32 first_place = 0;
  NodeId first_id = 0;
  u64 awake = 0;
  u64 due = 0;                       ///< Of those, the nodes whose timer has run out,
  u64 recalled = 0;                  ///< those that TimerSheet::recall named,
  u64 rested = 0;                    ///< and those that rested until now.
  const u32* first = nullptr;        ///< Network::first,
  const u32* block_first = nullptr;  ///< and the same from first_place on.
  const Weight* block_weights = nullptr;
  const LocalInputs* inputs = nullptr;
  KindAudit* audit = nullptr;
  u64 crashed = 0;
  const Round* clock = nullptr;  ///< The run's round, which goes on while this lane is idle.
  // Only in a subroutine: from first_place on, and for each end the one in the network of `inputs`.
  const detail::Seat* seats = nullptr;
  const u32* input_ends = nullptr;

  NodeId position_of(u32 node) const { return seats == nullptr ? first_id + node : seats[node].position; }
  u64 coins_of(u32 node) const { return seats == nullptr ? first_id + node : seats[node].coins; }
};

template <class Visit>
void for_each_end(const BlockTurn& turn, u64 nodes, const Visit& visit) {
  for_each_bit(nodes, [&](u32 node) {
    for (u32 end = turn.block_first[node]; end < turn.block_first[node + 1]; ++end) visit(end);
  });
}

/// What they did. Node writes it.
struct BlockReport {
  u64 senders = 0;
  u64 halted = 0;
  u64 resting = 0;
  Tally tally;
  Slot* block_sent = nullptr;              ///< Each node's broadcast, or by_port.
  const Arena* arena = nullptr;            ///< Opens those.
  std::array<KindId, block_size> kinds{};  ///< Of the broadcasts.
  std::size_t current = 0;                 ///< The node to blame for an exception.
};

/// One thread's workplace: it runs a range of a round's blocks, one after the other. Within a round
/// a lane writes only what belongs to its own blocks, and reads only what was sent the round before.
struct alignas(64) Lane : BlockTurn, BlockReport {
  LaneDispatch dispatch;
  BlockMailbox mailbox;
  MailEditor parts;  ///< On shared links: the mail, once it is cut into messages.
  TimerSheet timers;
  PhaseSheet phases;
  DirectSheet direct;
  std::shared_ptr<detail::GuestLane> guest;  ///< For a protocol that runs inside this one.
  std::string failed_in;                     ///< Where in that an exception was thrown.
  std::shared_ptr<detail::SynchroniserReport> synchroniser;
};

}  // namespace congest
