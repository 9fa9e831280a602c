#include "sim/engine/calls/timetable.hpp"

#include "sim/engine/step/port_queues.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// The guests of a caller's block fill two blocks.
constexpr u32 per_half = block_size / 2;

/// Each node's bit goes to twice its place, as by Seating::place_of_node.
u64 guests_of(u64 nodes, u32 half) {
  u64 bits = nodes >> half * per_half & low_bits(per_half);
  bits = (bits | bits << 16) & 0x0000ffff0000ffff;
  bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
  bits = (bits | bits << 2) & 0x3333333333333333;
  return (bits | bits << 1) & 0x5555555555555555;
}

u32 node_of_guest(u32 guest, u32 half) { return half * per_half + guest / 2; }

u64 nodes_of_guests(u64 guests, u32 half) {
  u64 nodes = 0;
  for_each_bit(guests, [&](u32 guest) { nodes |= u64{1} << node_of_guest(guest, half); });
  return nodes;
}

u32 block_of_guests(const Lane& lane, u32 half) {
  return Seating::place_of_node(lane.first_place) / block_size + half;
}

}  // namespace

void Timetables::begin(CallersTurn& turn, const CallGroup& group) {
  std::vector<Seating::Link> links;
  u64 sum = 0;
  for_each_bit(group.nodes, [&](u32 node) { sum += seat(turn, group, node, links); });
  counts_.timetables.fetch_add(sum, std::memory_order_relaxed);
  for (u32 half = 0; half < 2; ++half) {
    const u64 guests = guests_of(group.nodes, half);
    if (guests == 0) continue;
    seating_.guest().restart(seating_.turn_of(block_of_guests(turn.lane, half), turn.lane), turn.side,
                             guests);
    run_guests(turn, group, half, group.nodes, nullptr);
  }
}

u64 Timetables::seat(CallersTurn& turn, const CallGroup& group, u32 node, std::vector<Seating::Link>& links) {
  Lane& lane = turn.lane;
  lane.current = node;
  const CallingNode calling{lane, node};
  const OpenCall& call = turn.calls[node];
  const u64 timetable = Hash().add(group.start).add(group.rounds).value();
  const u64 own = caller_.network.place_of(calling.position());
  const u32 first = lane.block_first[node];
  const u32 first_whole = caller_.network.first[own];
  const bool has_sent = lane.block_sent[node] != no_message;
  u64 sum = 0;
  u32 named = 0;
  links.resize(calling.degree());
  call.for_each_port(calling.degree(), [&](Port port) {
    if (has_sent && lane.dispatch.sent(calling.place(), first + port) != no_message)
      throw ProtocolError(
          cat("port ", port, " is in use in the round in which ", callee_.name(), " begins its timetable"));
    const u32 whole_end = lane.input_ends == nullptr ? first_whole + port : lane.input_ends[first + port];
    links[named++] = {whole_end, port};
    if (!group.is_on_all_ports) guest_ports_[first + port] = named;
    const u64 other = caller_.network.peer[whole_end];
    sum += scramble(timetable + (own << 32 | other)) - scramble(timetable + (other << 32 | own));
  });
  links.resize(named);
  seating_.seat(Seating::place_of_node(calling.place()), links, calling, call.options(), call.coins);
  return sum;
}

u64 Timetables::advance(CallersTurn& turn, const CallGroup& group, u64 nodes, const TimetableMail& mail) {
  const bool is_over = turn.lane.round - group.start >= group.rounds;
  for (u32 half = 0; half < 2; ++half) {
    run_guests(turn, group, half, nodes, &mail);
    if (is_over) end_guests(turn, half, nodes);
  }
  if (!is_over) return 0;
  for_each_bit(group.is_on_all_ports ? 0 : nodes, [&](u32 node) {
    std::fill(guest_ports_ + turn.lane.block_first[node], guest_ports_ + turn.lane.block_first[node + 1], 0);
  });
  return nodes;
}

void Timetables::run_guests(CallersTurn& turn, const CallGroup& group, u32 half, u64 nodes,
                            const TimetableMail* mail) {
  Lane& lane = turn.lane;
  Guest& guest = seating_.guest();
  const u32 block = block_of_guests(lane, half);
  const u64 stepping = guests_of(nodes, half) & ~guest.halted(block);
  if (stepping == 0) return;
  guest.enter(lane, seating_.turn_of(block, lane));
  if (mail != nullptr) take_mail(lane, group, half, stepping, *mail);
  const Round round = lane.round - group.start + 1;
  seating_.blaming(lane, [&] { guest.step(lane, turn.side, stepping, round); });
  Lane& guests = lane.guest->lane;
  guests.phases.clear();
  if (round <= group.rounds) {
    send(turn, group, half);
    turn.split.count_all(nodes_of_guests(guests.senders, half), group.phase, guests.tally);
    const u64 timed = guests.awake & guest.with_timer(block);
    turn.wake_ups.set_all(nodes_of_guests(guests.awake & ~timed, half), group.start + group.rounds);
    for_each_bit(timed, [&](u32 own) {
      const Round next = guest.next_timer(guests.first_place + own, round);
      turn.wake_ups.set(node_of_guest(own, half), group.start - 1 + std::min(next, group.rounds + 1));
    });
    return;
  }
  const u64 done = (guest.halted(block) | guest.resting(block)) & ~guest.with_timer(block) & ~guests.senders;
  if (const u64 unfinished = stepping & ~done; unfinished != 0) {
    lane.current = node_of_guest(lowest_bit(unfinished), half);
    throw ProtocolError(cat(callee_.name(), " has not finished after its ", counted(group.rounds, "round"),
                            "; give it more"));
  }
}

void Timetables::take_mail(Lane& lane, const CallGroup& group, u32 half, u64 guests,
                           const TimetableMail& mail) const {
  Lane& own = lane.guest->lane;
  MailEditor& editor = lane.guest->mail;
  const u32* const guest_ports = guest_ports_ + lane.block_first[0];
  const auto copy = [&](Slot slot) {
    if (!is_address(slot)) return slot;
    BitReader bits = mail.arena->open(slot);
    return own.dispatch.store(bits, bits.size());
  };
  for_each_bit(guests, [&](u32 guest) {
    const u32 node = node_of_guest(guest, half);
    const TimetableMail::OfNode arrived = mail.of[node];
    const u32 first = own.block_first[guest] - own.block_first[0];
    const u32 callers_first = lane.block_first[node] - lane.block_first[0];
    const bool is_on_all_ports = group.is_on_all_ports;
    editor.add_many(guest, arrived.size, [&](Slot* slots, u32* ends) {
      u32 kept = 0;
      for (u32 index = 0; index < arrived.size; ++index) {
        const u32 end = arrived.ends[index];
        const u32 port_plus_1 = is_on_all_ports ? end - callers_first + 1 : guest_ports[end];
        slots[kept] = copy(arrived.slots[index]);
        ends[kept] = first + port_plus_1 - 1;
        kept += port_plus_1 == 0 ? 0 : 1;
      }
      return kept;
    });
  });
}

void Timetables::send(CallersTurn& turn, const CallGroup& group, u32 half) const {
  Lane& lane = turn.lane;
  Lane& guests = lane.guest->lane;
  const auto copy = [&](Slot slot) {
    const BitReader bits = guests.arena->open(slot);
    const u64 word = bits.word(0);
    return lane.dispatch.store(is_address(slot) ? guests.arena->stored(slot) + 1 : &word, bits.size());
  };
  const auto send_on = [&](u32 own, u32 guests_end, Slot slot, KindId kind) {
    const u32 node = node_of_guest(own, half);
    const Port port =
        group.is_on_all_ports ? guests_end - guests.block_first[own] : seating_.callers_port(guests_end);
    lane.dispatch.send(lane.first_place + node, lane.block_first[node] + port, slot,
                       static_cast<KindId>(first_kind_ + kind));
  };
  for_each_bit(guests.senders, [&](u32 own) {
    const u32 node = node_of_guest(own, half);
    if (guests.block_sent[own] == by_port) return turn.send_by_port(node);
    const Slot slot = copy(guests.block_sent[own]);
    const u32 copies = guests.dispatch.live_degree(own);
    if (copies == CallingNode{lane, node}.degree() && copies == lane.dispatch.live_degree(node)) {
      lane.block_sent[node] = slot;
      lane.kinds.at(node) = static_cast<KindId>(first_kind_ + guests.kinds.at(own));
      return;
    }
    turn.send_by_port(node);
    // In words of bits, since a branch on each port is hard to predict.
    for (u32 from = guests.block_first[own]; from < guests.block_first[own + 1]; from += 64) {
      u64 live = 0;
      for (u32 end = std::min(from + 64, guests.block_first[own + 1]); end-- > from;)
        live = live << 1 | (guests.dispatch.is_dropped(end) ? 0 : 1);
      for_each_bit(live, [&](u32 port) { send_on(own, from + port, slot, guests.kinds[own]); });
    }
  });
  for (const Unicast& sent : guests.dispatch.list_unicasts(guests.block_first))
    send_on(sent.place % block_size, sent.end, copy(sent.slot), sent.kind);
}

void Timetables::end_guests(CallersTurn& turn, u32 half, u64 nodes) {
  seating_.take_outputs(turn.lane, block_of_guests(turn.lane, half), guests_of(nodes, half),
                        [&](u32 guest, GuestOutputs outputs) {
                          turn.calls[node_of_guest(guest, half)].outputs = std::move(outputs);
                        });
}

}  // namespace congest::detail
