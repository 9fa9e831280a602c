// Calls that all nodes begin in one round and end so many rounds later. For that time the links that take
// part are the guest's, and carry its messages as they are.
#pragma once

#include "sim/engine/calls/open_call.hpp"

namespace congest::detail {

/// A message that has come for a guest.
struct TimetableMail {
  u32 node;
  Port port;  ///< The guest's.
  BitReader bits;
};

class Timetables {
 public:
  /// The guest's kinds are in the caller's plan from `first_kind` on.
  Timetables(const Caller& caller, const Callee& callee, Seating& seating, CallCounts& counts,
             KindId first_kind)
      : caller_(caller), callee_(callee), seating_(seating), counts_(counts), first_kind_(first_kind) {}

  /// These nodes have just called. `guest_ports`, by the caller's end, gets the guest's port plus 1.
  void begin(CallersTurn& turn, u64 nodes, u32* guest_ports);
  /// Returns the nodes whose call is over. Their ports are the caller's again.
  u64 advance(CallersTurn& turn, u64 nodes, std::span<const TimetableMail> mail, u32* guest_ports);

 private:
  void seat(CallersTurn& turn, u32 node, std::vector<Seating::Link>& links, u32* guest_ports);
  u64 run_block(CallersTurn& turn, u32 half, u64 nodes, std::span<const TimetableMail> mail);
  void send(CallersTurn& turn, Lane& guests) const;

  const Caller& caller_;
  const Callee& callee_;
  Seating& seating_;
  CallCounts& counts_;
  KindId first_kind_;
};

}  // namespace congest::detail
