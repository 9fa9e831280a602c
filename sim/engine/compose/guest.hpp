// A protocol that runs inside another. Its nodes keep rounds of their own, and its host carries its mail.
#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest::detail {

/// Where one thread steps guests. What they send stays here, for their host to take.
struct GuestLane {
  Lane lane;
  MailEditor mail;
  Arena arena;
  Outbox outbox;
};

/// For a guest, this is all that the scheduler and the transport are for a plain run. A `node` is counted
/// from the start of the block that was entered. Lanes may work side by side.
class Guest {
 public:
  /// An error in a step is placed "in", then `rounds_are`, and the guest's round.
  Guest(Program& program, std::vector<KindInfo> kinds, std::string rounds_are);

  /// Every node is due in round 1.
  void create_nodes(const Network& network);

  /// Begins the turn of a block, with no mail.
  void enter(Lane& host, const BlockTurn& turn);
  /// These nodes of the block begin again, and are due in round 1.
  void restart(const BlockTurn& turn, u32 side, u64 nodes);
  /// In the order of the nodes and ports. `end` is counted from the block's first.
  void add_mail(Lane& host, u32 node, u32 end, KindId kind, const BitWriter& bits) const;
  /// Takes the nodes to that round, where those run that have mail or a timer. No timer may be passed over.
  /// The lane that is returned has what they did, until the next call.
  Lane& step(Lane& host, u32 side, u64 nodes, Round round);

  // These are nodes of a block.
  u64 halted(u32 block) const { return blocks_[block].halted; }
  u64 resting(u32 block) const { return blocks_[block].resting; }
  u64 with_timer(u32 block) const;
  /// Of a node that has come to this round. `never` without a timer.
  Round next_timer(u32 place, Round round) const;

 private:
  struct Block : BlockTimers {
    u64 halted;
    u64 resting;
  };

  u64 take_due(u32 first_place, u64 nodes, Round round);
  static void note_steps(Lane& lane, Block& block);

  Program& program_;
  std::vector<KindInfo> kinds_;
  std::vector<bool> is_shared_;  ///< By kind: it is sent on shared links, where no audit labels it.
  std::string rounds_are_;
  Buffer<Block> blocks_;
  Buffer<Round> far_timers_;   ///< Per place.
  Buffer<u32> dropped_ports_;  ///< Per place.
  Buffer<bool> dropped_;       ///< Per end.
};

}  // namespace congest::detail
