// Calls that nodes may begin in different rounds. Neighbours first agree on the links that take part, and
// then run the guest in pulses, as under the synchroniser.
#pragma once

#include "sim/engine/calls/call_mail.hpp"
#include "sim/engine/calls/routes.hpp"
#include "sim/engine/compose/pulses.hpp"

namespace congest::detail {

class RelayedCalls {
 public:
  /// `kinds` are all of the caller's plan, and have the subroutine's from `first_kind` on.
  RelayedCalls(const Caller& caller, const Callee& callee, Seating& seating, CallCounts& counts,
               const std::vector<KindInfo>& kinds, KindId first_kind, const Splitter& splitter);

  /// These nodes have just called.
  void begin(CallersTurn& turn, u64 nodes, CallMail& mail);
  /// Returns the nodes whose call is over.
  u64 advance(CallersTurn& turn, u64 nodes, CallMail& mail);

 private:
  /// Guests that can step, by their block.
  using Stepping = std::map<u32, u64>;

  KindId id_of(CallKind kind) const {
    return static_cast<KindId>(first_kind_ + frames_.last() + 1 + static_cast<u8>(kind));
  }
  bool has_channels() const {
    return callee_.on() == VirtualGraph::square || callee_.on() == VirtualGraph::line_graph;
  }
  void send(CallersTurn& turn, u32 node, Port port, CallKind kind, u64 number = 0) const;
  void send_frame(CallersTurn& turn, u32 node, AgreedLink& link, u64 channel, KindId kind,
                  BitReader bits) const;
  u64 number_in(const CallMail::Front& front) const { return read_number(front.bits, kinds_[front.kind]); }
  [[noreturn]] void fail_out_of_step(Port port) const;

  // A node goes through these in turn. The first two return whether it is through.
  bool agree(CallersTurn& turn, u32 node, CallMail& mail) const;
  bool learn_lists(CallersTurn& turn, u32 node, CallMail& mail) const;
  void seat(CallersTurn& turn, u32 node);
  void take_mail(CallersTurn& turn, u32 node, u32 index, CallMail& mail);
  /// Returns the nodes that have more to do in the next round.
  u64 run_guests(CallersTurn& turn, const Stepping& stepping);
  void end_guests(CallersTurn& turn, u32 node);

  void deliver(std::pair<u32, u32> place_and_end, BitReader bits);

  const Caller& caller_;
  const Callee& callee_;
  Seating& seating_;
  CallCounts& counts_;
  const std::vector<KindInfo>& kinds_;
  KindId first_kind_;
  const Splitter& splitter_;
  Frames frames_;
  Pulses pulses_;
  Buffer<Route> routes_;  ///< By the guest's end.
};

}  // namespace congest::detail
