#include "sim/engine/compose/pulses.hpp"

#include "sim/engine/hooks/hooks.hpp"

namespace congest::detail {
namespace {

const BlockTurn& at(const Lane& host) { return host.guest->lane; }

}  // namespace

void Pulses::create_nodes(const Network& network) {
  blocks_.assign(network.blocks(), {});
  nodes_ = Buffer<Progress>(network.places());
  is_closed_ = Buffer<bool>(network.ends());
}

void Pulses::restart(const BlockTurn& turn, u64 nodes) {
  blocks_[turn.first_place / block_size].finished &= ~nodes;
  for_each_bit(nodes, [&](u32 node) { nodes_[turn.first_place + node] = {}; });
  for_each_end(turn, nodes, [&](u32 end) { is_closed_[end] = false; });
}

u64 Pulses::advance(Lane& host, u32 side, u64 nodes, const Send& send, PulseReport& report) {
  const u32 index = at(host).first_place / block_size;
  Block& block = blocks_[index];
  Progress* const progress = &nodes_[at(host).first_place];
  u64 moved = 0;
  for_each_bit(nodes & ~guest_.halted(index), [&](u32 node) {
    const Round next = next_pulse(host, node);
    if (next == 0) return;
    if (next != 1) read_frames(host, node, report);
    progress[node].pulse = next;
    moved |= u64{1} << node;
  });
  for (u64 left = moved; left != 0;) {
    const Round pulse = progress[lowest_bit(left)].pulse;
    u64 together = 0;
    for_each_bit(left, [&](u32 node) { together |= u64{progress[node].pulse == pulse ? 1U : 0U} << node; });
    run_pulse(host, side, together, pulse, send, report);
    left &= ~together;
  }
  // The neighbours' frames of the pulse in which a guest has halted are the last that come to it.
  for_each_bit(nodes & guest_.halted(index) & ~block.finished, [&](u32 node) {
    if (next_pulse(host, node) == 0) return;
    read_frames(host, node, report);
    block.finished |= u64{1} << node;
  });
  u64 ready = 0;
  for_each_bit(moved & ~guest_.halted(index),
               [&](u32 node) { ready |= u64{next_pulse(host, node) != 0 ? 1U : 0U} << node; });
  return ready;
}

Round Pulses::next_pulse(const Lane& host, u32 node) {
  const u32 place = at(host).first_place + node;
  Progress& own = nodes_[place];
  const u32 first = at(host).block_first[node];
  const u32 degree = at(host).block_first[node + 1] - first;
  if (own.pulse == 0) return 1;
  const bool has_halted = (guest_.halted(place / block_size) >> node & 1) != 0;
  if (own.closed_ports == degree && !has_halted) {  // No neighbour keeps step with it, so it need not count.
    const Round timer = guest_.next_timer(place, own.pulse);
    return timer == never ? 0 : timer;
  }
  const BitQueues& inbound = blocks_[place / block_size].inbound;
  for (; own.ready_ports < degree; ++own.ready_ports) {
    const u32 end = first + own.ready_ports - at(host).block_first[0];
    if (!is_closed_[first + own.ready_ports] &&
        (inbound.size(end) == 0 || !frames_.first_in(inbound.front(end))))
      return 0;
  }
  return own.pulse + 1;
}

void Pulses::read_frames(Lane& host, u32 node, PulseReport& report) {
  Block& block = blocks_[at(host).first_place / block_size];
  Progress& own = nodes_[at(host).first_place + node];
  const u32 base = at(host).block_first[0];
  own.ready_ports = 0;
  for (u32 end = at(host).block_first[node]; end < at(host).block_first[node + 1]; ++end) {
    if (is_closed_[end]) continue;
    const BitReader stream = block.inbound.front(end - base);
    const Frames::Found frame = frames_.first_in(stream).value();
    if (frames_.has_message(frame)) {
      frames_.read(stream, frame, block.scratch);
      guest_.add_mail(host, node, end - base, frame.kind, block.scratch);
      --report.pending;
    }
    block.inbound.pop(end - base, frame.end);
    is_closed_[end] = frame.is_last;
    own.closed_ports += frame.is_last ? 1 : 0;
  }
}

void Pulses::run_pulse(Lane& host, u32 side, u64 nodes, Round pulse, const Send& send, PulseReport& report) {
  const u32 index = at(host).first_place / block_size;
  report.pending -= pulse == 1 ? 0 : std::popcount(guest_.with_timer(index) & nodes);
  Lane& guests = guest_.step(host, side, nodes, pulse);
  report.pending += std::popcount(guest_.with_timer(index) & nodes);
  if (guests.awake != 0) {
    report.counts.add({.pulses = guests.tally.messages != 0 ? pulse : pulse - 1,
                       .last_pulse = pulse,
                       .payload_messages = guests.tally.messages,
                       .payload_bits = guests.tally.bits});
    report.halted += static_cast<u64>(std::popcount(guests.halted));
    for_each_bit(guest_.with_timer(index) & guests.awake, [&](u32 node) {
      report.longest_sleep =
          std::max(report.longest_sleep, guest_.next_timer(at(host).first_place + node, pulse) - pulse);
    });
  }
  send_frames(guests, nodes, send, report);
}

void Pulses::send_frames(Lane& guests, u64 nodes, const Send& send, PulseReport& report) {
  BitWriter& frame = blocks_[guests.first_place / block_size].scratch;
  for_each_on_links(guests, [&](NodeId from, u32 end, Slot slot, KindId kind) {
    const u32 node = from - guests.first_id;
    const BitReader message = guests.arena->open(slot);
    if (message.size() > budget_ && (!report.breach || end < report.breach->end))
      report.breach = {guests.round, from, end, message.size()};
    if (is_closed_[end]) return;
    if ((guests.halted >> node & 1) != 0) {
      frames_.write(frame, frames_.last());
      send(node, end, frames_.last(), frame);
    }
    frames_.write(frame, kind, message);
    send(node, end, kind, frame);
    ++report.pending;
  });
  for_each_bit(nodes, [&](u32 node) {
    const KindId signal = (guests.halted >> node & 1) != 0 ? frames_.halt() : frames_.mark();
    frames_.write(frame, signal);
    for (u32 end = guests.block_first[node]; end < guests.block_first[node + 1]; ++end)
      if (!is_closed_[end] && guests.dispatch.sent(guests.first_place + node, end) == no_message)
        send(node, end, signal, frame);
  });
}

}  // namespace congest::detail
