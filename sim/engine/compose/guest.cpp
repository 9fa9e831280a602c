#include "sim/engine/compose/guest.hpp"

#include "sim/support/text.hpp"

namespace congest::detail {

Guest::Guest(Program& program, std::vector<KindInfo> kinds, std::string rounds_are)
    : program_(program),
      kinds_(std::move(kinds)),
      is_shared_(kinds_.size()),
      rounds_are_(std::move(rounds_are)) {
  for (std::size_t kind = 0; kind < kinds_.size(); ++kind)
    for (std::size_t back = 0; kinds_[kind].is_bundle() && back <= kinds_[kind].fields.back().most_items;
         ++back)
      is_shared_[kind - back] = true;
}

void Guest::create_nodes(const Network& network) {
  program_.create_nodes(network);
  blocks_ = Buffer<Block>(network.blocks());
  far_timers_ = Buffer<Round>(network.places());
  dropped_ports_ = Buffer<u32>(network.places());
  dropped_ = Buffer<bool>(network.ends());
  for (const Network::Side& side : network.sides)
    for (u32 block = side.first_block(); block < side.end_block(); ++block)
      blocks_[block].due_soon[1] = low_bits(side.first_place + side.count - block * block_size);
}

void Guest::restart(const BlockTurn& turn, u32 side, u64 nodes) {
  Block& block = blocks_[turn.first_place / block_size];
  for (u64& due : block.due_soon) due &= ~nodes;
  for (u64* const mask : {&block.due_later, &block.recalled, &block.halted, &block.resting}) *mask &= ~nodes;
  block.due_soon[1] |= nodes;
  for_each_bit(nodes, [&](u32 node) { dropped_ports_[turn.first_place + node] = 0; });
  for_each_end(turn, nodes, [&](u32 end) { dropped_[end] = false; });
  program_.restart(turn, side, nodes);
}

void Guest::enter(Lane& host, const BlockTurn& turn) {
  if (!host.guest) host.guest = std::make_shared<GuestLane>();
  auto& [lane, mail, arena, outbox] = *host.guest;
  static_cast<BlockTurn&>(lane) = turn;
  mail.clear();
  arena.clear();
  outbox.cursor = {};
  lane.timers.block_ = &blocks_[lane.first_place / block_size];
  lane.timers.due_ = far_timers_.data();

  LaneDispatch& dispatch = lane.dispatch;
  dispatch.first_ = lane.first;
  dispatch.kinds_ = kinds_.data();
  dispatch.dropped_ = dropped_.data();
  dispatch.block_dropped_ = &dropped_ports_[lane.first_place];
  dispatch.outbox_ = &outbox;
  lane.arena = dispatch.arena_ = &arena;
  lane.block_sent = dispatch.by_node_.data();
}

void Guest::add_mail(Lane& host, u32 node, u32 end, KindId kind, const BitWriter& bits) const {
  Lane& lane = host.guest->lane;
  const u64 label = lane.audit == nullptr || is_shared_[kind] ? 0 : KindAudit::label(kind);
  host.guest->mail.add(node, end, lane.dispatch.store(bits.words(), label | bits.size()));
}

Lane& Guest::step(Lane& host, u32 side, u64 nodes, Round round) {
  Lane& lane = host.guest->lane;
  LaneDispatch& dispatch = lane.dispatch;
  for_each_bit(lane.senders, [&](u32 node) { dispatch.by_node(node) = no_message; });
  for (const u64 note : dispatch.notes()) dispatch.by_end(static_cast<u32>(note)) = no_message;
  dispatch.forget_notes();
  dispatch.first_end_ = lane.block_first[0];
  if (const u32 ends = lane.block_first[block_size] - lane.block_first[0]; ends > dispatch.room_)
    dispatch.make_room(ends, static_cast<u32>(dropped_.size()));

  Block& block = blocks_[lane.first_place / block_size];
  lane.round = round;
  lane.due = take_due(lane.first_place, nodes, round);
  lane.recalled = block.recalled & nodes;
  block.recalled &= ~nodes;
  lane.rested = block.resting;
  lane.awake = lane.due | lane.recalled | (host.guest->mail.put_in(lane.mailbox, lane.arena) & nodes);
  lane.senders = lane.halted = lane.resting = 0;
  lane.tally = {};
  if (lane.awake == 0) return lane;
  for_each_bit(lane.awake, [&](u32 node) {
    dispatch.live_[node] =
        lane.block_first[node + 1] - lane.block_first[node] - dispatch.block_dropped_[node];
  });
  try {
    program_.step(lane, side);
  } catch (...) {
    host.current = lane.current;
    host.failed_in = cat(", in ", rounds_are_, ' ', round, lane.failed_in);
    throw;
  }
  note_steps(lane, block);
  return lane;
}

u64 Guest::take_due(u32 first_place, u64 nodes, Round round) {
  Block& block = blocks_[first_place / block_size];
  u64 due = block.due_soon[round % near_rounds] & nodes;
  for_each_bit(block.due_later & nodes,
               [&](u32 node) { due |= u64{far_timers_[first_place + node] == round ? 1U : 0U} << node; });
  block.due_soon[round % near_rounds] &= ~due;
  block.due_later &= ~due;
  return due;
}

void Guest::note_steps(Lane& lane, Block& block) {
  block.halted |= lane.halted;
  block.resting = (block.resting & ~lane.awake) | lane.resting;
  for (u64& nodes : block.due_soon) nodes &= ~lane.halted;
  block.due_later &= ~lane.halted;
  block.recalled &= ~lane.halted;
  lane.timers.alarms_.clear();
  lane.dispatch.drops_.clear();
}

u64 Guest::with_timer(u32 block) const {
  u64 nodes = blocks_[block].due_later | blocks_[block].recalled;
  for (const u64 due : blocks_[block].due_soon) nodes |= due;
  return nodes;
}

Round Guest::next_timer(u32 place, Round round) const {
  const Block& block = blocks_[place / block_size];
  const u64 bit = u64{1} << place % block_size;
  if ((block.recalled & bit) != 0) return round + 1;
  for (Round soon = round + 1; soon < round + near_rounds; ++soon)
    if ((block.due_soon[soon % near_rounds] & bit) != 0) return soon;
  return (block.due_later & bit) != 0 ? far_timers_[place] : never;
}

}  // namespace congest::detail
