// Calls that all nodes begin in one round and end so many rounds later. For that time the links that take
// part are the guest's, and carry its messages as they are.
#pragma once

#include "sim/engine/calls/open_call.hpp"

namespace congest::detail {

/// The mail of some nodes as it has come, before their mailbox is edited.
struct TimetableMail {
  struct OfNode {
    const Slot* slots;
    const u32* ends;
    u32 size;
  };

  TimetableMail(const BlockMailbox& mailbox, u64 nodes) : arena(mailbox.arena()) {
    for_each_bit(nodes, [&](u32 node) {
      of[node] = {mailbox.slots(node), mailbox.ends(node), mailbox.size(node)};
    });
  }

  const Arena* arena;
  std::array<OfNode, block_size> of;  ///< Only for those nodes.
};

class Timetables {
 public:
  /// The guest's kinds are in the caller's plan from `first_kind` on. `guest_ports` goes by the caller's end,
  /// and has the guest's port plus 1 while a timetable on some of the ports lasts.
  Timetables(const Caller& caller, const Callee& callee, Seating& seating, CallCounts& counts,
             KindId first_kind, u32* guest_ports)
      : caller_(caller),
        callee_(callee),
        seating_(seating),
        counts_(counts),
        first_kind_(first_kind),
        guest_ports_(guest_ports) {}

  /// The group has just called.
  void begin(CallersTurn& turn, const CallGroup& group);
  /// Steps some nodes of a group, and returns those whose call is over. Their ports are the caller's again.
  u64 advance(CallersTurn& turn, const CallGroup& group, u64 nodes, const TimetableMail& mail);

 private:
  /// Returns the node's share of CallCounts::timetables.
  u64 seat(CallersTurn& turn, const CallGroup& group, u32 node, std::vector<Seating::Link>& links);
  void run_guests(CallersTurn& turn, const CallGroup& group, u32 half, u64 nodes, const TimetableMail* mail);
  void take_mail(Lane& lane, const CallGroup& group, u32 half, u64 guests, const TimetableMail& mail) const;
  void send(CallersTurn& turn, const CallGroup& group, u32 half) const;
  void end_guests(CallersTurn& turn, u32 half, u64 nodes);

  const Caller& caller_;
  const Callee& callee_;
  Seating& seating_;
  CallCounts& counts_;
  KindId first_kind_;
  u32* guest_ports_;
};

}  // namespace congest::detail
