// The engine's side of a step. Protocols see only Node, which wraps this.
#pragma once

#include <array>
#include <vector>

#include "sim/engine/kind_audit.hpp"
#include "sim/graph/network.hpp"

namespace congest {

/// Timers fewer than this many rounds ahead are bits in their block; later ones go to a heap.
inline constexpr Round near_rounds = 4;

/// The scheduling state of 64 nodes, one bit each.
struct Block {
  u64 running;
  u64 resting;
  std::array<u64, near_rounds> due_soon;  ///< Indexed by round % near_rounds.
  u64 due_later;
  u32 running_ends;
  u32 last_pushed;  ///< One past the index of the block's newest pushed message, or 0.
};

struct Tally {
  u64 messages = 0;
  u64 bits = 0;
  u64 longest = 0;

  void add(const Tally& other) {
    messages += other.messages;
    bits += other.bits;
    longest = std::max(longest, other.longest);
  }
  bool operator==(const Tally&) const = default;
};

struct Unicast {
  u32 place;
  u32 end;
  Slot slot;
  KindId kind;
};

struct Alarm {
  Round round;
  u32 place;
  auto operator<=>(const Alarm&) const = default;
};

/// What one lane sent in one round.
struct Outbox {
  struct Senders {
    u32 block;
    u64 nodes;
  };
  std::vector<Senders> blocks;
  std::vector<Unicast> unicasts;
  Arena::Cursor cursor;
};

/// One thread's workplace: it runs a range of a round's blocks, one after the other. Within a round
/// a lane writes only what belongs to its own blocks, and reads only what was sent the round before.
struct alignas(64) Lane {
  // For the whole run.
  const u32* first = nullptr;
  const Port* parents = nullptr;
  const KindInfo* declared_kinds = nullptr;
  KindAudit* audit = nullptr;
  u64 seed = 0;
  bool* dropped = nullptr;  ///< Per end.
  u32* live = nullptr;      ///< Per place: the ports that are not dropped.
  Round* due = nullptr;     ///< Per place, for the nodes in Block::due_later.

  // For the round.
  Round round = 0;
  Slot* sent_by_node = nullptr;
  Slot* sent_by_end = nullptr;
  Arena* arena = nullptr;
  const Arena* mail_arena = nullptr;
  Outbox* outbox = nullptr;
  std::vector<u32> drops;  ///< Ends.
  std::vector<Alarm> alarms;

  // Going into a block. Node i has the mail from mail_begin[i] up to mail_end[i].
  Block* block = nullptr;
  u32 first_place = 0;
  NodeId first_id = 0;
  const u32* block_first =
      nullptr;  ///< These three are `first`, `sent_by_node` and `live` from first_place on.
  Slot* block_sent = nullptr;
  u32* block_live = nullptr;
  const Weight* block_weights = nullptr;
  u64 awake = 0;
  const Slot* mail_slots = nullptr;
  const u32* mail_ends = nullptr;  ///< Counted from the block's first end.
  std::array<u32, block_size + 1> mail_begin{};
  std::array<u32, block_size> mail_end{};

  // Coming out of it.
  std::size_t current = 0;  ///< The node to blame for an exception.
  u64 senders = 0;
  u64 halted = 0;
  u64 resting = 0;
  Tally tally;
  std::array<KindId, block_size> kinds{};  ///< Of the broadcasts.

  BitWriter draft;

  // The rare paths of Node, kept out of line.
  Slot store_draft(u64 label) { return arena->store(outbox->cursor, draft.words(), label | draft.size()); }
  void send(u32 place, u32 end, Slot slot, KindId kind);
  [[gnu::cold]] void send_on_live_ports(u32 place, Slot slot, KindId kind);
  /// Turns the node's broadcast into one message per port, so that its ports can differ from here on.
  [[gnu::cold]] void spread_broadcast(u32 place);
  void set_alarm(u32 place, Round rounds_ahead);
  [[noreturn]] static void fail_no_port(Port port, u32 degree);
  [[noreturn]] static void fail_timer(Round when);
};

}  // namespace congest
