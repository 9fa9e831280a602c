#include "sim/engine/calls/timetable.hpp"

#include "sim/engine/step/port_queues.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// The guests of a caller's block fill two blocks.
constexpr u32 per_half = block_size / 2;

u64 guests_of(u64 nodes, u32 half) {
  u64 guests = 0;
  for_each_bit(nodes >> half * per_half & low_bits(per_half),
               [&](u32 node) { guests |= u64{1} << Seating::place_of_node(node); });
  return guests;
}

}  // namespace

void Timetables::begin(CallersTurn& turn, u64 nodes, u32* guest_ports) {
  std::vector<Seating::Link> links;
  for_each_bit(nodes, [&](u32 node) { seat(turn, node, links, guest_ports); });
  for (u32 half = 0; half < 2; ++half)
    if (const u64 guests = guests_of(nodes, half); guests != 0)
      seating_.guest().restart(
          seating_.turn_of(Seating::place_of_node(turn.lane.first_place) / block_size + half, turn.lane),
          turn.side, guests);
  advance(turn, nodes, {}, guest_ports);
}

void Timetables::seat(CallersTurn& turn, u32 node, std::vector<Seating::Link>& links, u32* guest_ports) {
  Lane& lane = turn.lane;
  lane.current = node;
  const CallingNode calling{lane, node};
  const OpenCall& call = *turn.calls[node];
  const u64 timetable = Hash().add(call.start).add(call.options.rounds.value_or(0)).value();
  const NodeId own = calling.position();
  const bool has_sent = lane.block_sent[node] != no_message;
  u64 sum = 0;
  links.clear();
  call.for_each_port(calling.degree(), [&](Port port) {
    const u32 end = lane.block_first[node] + port;
    if (has_sent && lane.dispatch.sent(calling.place(), end) != no_message)
      throw ProtocolError(
          cat("port ", port, " is in use in the round in which ", callee_.name(), " begins its timetable"));
    links.push_back({calling.whole_end(caller_, port), port});
    guest_ports[end] = static_cast<u32>(links.size());
    const NodeId other = caller_.network.peer_id(links.back().input_end);
    const u64 hash = scramble(timetable + (u64{std::min(own, other)} << 32 | std::max(own, other)));
    sum += own < other ? hash : 0 - hash;
  });
  counts_.timetables.fetch_add(sum, std::memory_order_relaxed);
  seating_.seat(Seating::place_of_node(calling.place()), links, calling, call.options, call.coins);
}

u64 Timetables::advance(CallersTurn& turn, u64 nodes, std::span<const TimetableMail> mail, u32* guest_ports) {
  u64 over = 0;
  for (u32 half = 0; half < 2; ++half)
    if (const u64 own = nodes & low_bits(per_half) << half * per_half; own != 0)
      over |= run_block(turn, half, own, mail);
  for_each_end(turn.lane, over, [&](u32 end) { guest_ports[end] = 0; });
  return over;
}

u64 Timetables::run_block(CallersTurn& turn, u32 half, u64 nodes, std::span<const TimetableMail> mail) {
  Lane& lane = turn.lane;
  Guest& guest = seating_.guest();
  const u32 block = Seating::place_of_node(lane.first_place) / block_size + half;
  guest.enter(lane, seating_.turn_of(block, lane));
  Lane& guests = lane.guest->lane;
  for (TimetableMail one : mail) {
    if ((nodes >> one.node & 1) == 0) continue;
    const u32 node = Seating::place_of_node(one.node % per_half);
    lane.guest->mail.add(node, guests.block_first[node] - guests.block_first[0] + one.port,
                         guests.dispatch.store(one.bits, one.bits.size()));
  }
  u64 over = 0;
  for (u64 left = nodes; left != 0;) {
    const OpenCall& first = *turn.calls[lowest_bit(left)];
    u64 together = 0;
    for_each_bit(left, [&](u32 node) {
      if (turn.calls[node]->start == first.start && turn.calls[node]->options.rounds == first.options.rounds)
        together |= u64{1} << node;
    });
    left &= ~together;
    const Round round = lane.round - first.start + 1;
    const Round rounds = first.options.rounds.value_or(0);
    const u64 stepping = guests_of(together, half) & ~guest.halted(block);
    seating_.blaming(lane, [&] { guest.step(lane, turn.side, stepping, round); });
    guests.phases = {};
    if (round <= rounds) {
      send(turn, guests);
      for_each_bit(together, [&](u32 node) {
        const Round next = guest.next_timer(Seating::place_of_node(lane.first_place + node), round);
        turn.wake_ups.set(node, first.start - 1 + std::min(next, rounds + 1));
      });
      continue;
    }
    const u64 done =
        (guest.halted(block) | guest.resting(block)) & ~guest.with_timer(block) & ~guests.senders;
    if (const u64 unfinished = stepping & ~done; unfinished != 0) {
      lane.current = seating_.caller_of(block * block_size + lowest_bit(unfinished));
      throw ProtocolError(
          cat(callee_.name(), " has not finished after its ", counted(rounds, "round"), "; give it more"));
    }
    over |= together;
  }
  if (over != 0)
    seating_.take_outputs(lane, block, guests_of(over, half), [&](u32 node, GuestOutputs outputs) {
      turn.calls[seating_.caller_of(block * block_size + node)]->outputs = std::move(outputs);
    });
  return over;
}

void Timetables::send(CallersTurn& turn, Lane& guests) const {
  Lane& lane = turn.lane;
  const auto copy = [&](Slot slot) {
    const BitReader bits = guests.arena->open(slot);
    const u64 word = bits.word(0);
    return std::pair(
        lane.dispatch.store(is_address(slot) ? guests.arena->stored(slot) + 1 : &word, bits.size()),
        bits.size());
  };
  const auto send_on = [&](u32 node, u32 guests_end, Slot slot, KindId kind) {
    lane.dispatch.send(lane.first_place + node, lane.block_first[node] + seating_.callers_port(guests_end),
                       slot, static_cast<KindId>(first_kind_ + kind));
  };
  for_each_bit(guests.senders, [&](u32 own) {
    if (guests.block_sent[own] == by_port) return;
    const u32 node = seating_.caller_of(guests.first_place + own);
    const auto [slot, bits] = copy(guests.block_sent[own]);
    const u32 copies = guests.dispatch.live_degree(own);
    if (copies == CallingNode{lane, node}.degree() && copies == lane.dispatch.live_degree(node)) {
      lane.block_sent[node] = slot;
      lane.kinds.at(node) = static_cast<KindId>(first_kind_ + guests.kinds.at(own));
    } else {
      turn.send_by_port(node);
      for (u32 end = guests.block_first[own]; end < guests.block_first[own + 1]; ++end)
        if (!guests.dispatch.is_dropped(end)) send_on(node, end, slot, guests.kinds[own]);
    }
    turn.count(node, {copies, copies * bits, bits});
  });
  for (const Unicast& sent : guests.dispatch.list_unicasts(guests.block_first)) {
    const u32 node = seating_.caller_of(sent.place);
    const auto [slot, bits] = copy(sent.slot);
    turn.send_by_port(node);
    send_on(node, sent.end, slot, sent.kind);
    turn.count(node, {1, bits, bits});
  }
}

}  // namespace congest::detail
