#include "sim/engine/step/port_queues.hpp"

namespace congest {

void PortQueues::Queues::push(Listed queue, BitReader more) {
  if (more.left() == 0) return;
  if (bits.size(queue.index) == 0) listed.push_back(queue);
  bits.push(queue.index, more);
  busy |= u64{1} << queue.node;
}

void PortQueues::Queues::unlist_empty() {
  std::erase_if(listed, [&](const Listed& queue) { return bits.size(queue.index) == 0; });
  busy = 0;
  for (const Listed& queue : listed) busy |= u64{1} << queue.node;
}

Tally PortQueues::add(Lane& lane, u32 node, u32 end, KindId kind) {
  LaneDispatch& dispatch = lane.dispatch;
  BitReader message = dispatch.draft().reader();
  const u64 bits = std::min(message.size(), room_after(dispatch.open(dispatch.sent_by_port(end)).size()));
  Tally sent{0, bits, bits};
  if (bits != 0)
    sent.messages = 1 - dispatch.send(lane.first_place + node, end, dispatch.store(message, bits),
                                      bits == message.size() ? kind : bundle_);
  blocks_[lane.first_place / block_size].push({own_queue(end - lane.block_first[0]), node}, message);
  return sent;
}

Tally PortQueues::add_to_all(Lane& lane, u32 node, KindId kind) {
  LaneDispatch& dispatch = lane.dispatch;
  BitReader message = dispatch.draft().reader();
  const u64 used = dispatch.open(lane.block_sent[node]).size();
  const u64 bits = std::min(message.size(), room_after(used));
  if (bits != 0) {
    dispatch.extend_broadcast(node, message, bits);
    lane.kinds.at(node) = used == 0 && bits == message.size() ? kind : bundle_;
  }
  blocks_[lane.first_place / block_size].push({node, node}, message);
  const u64 copies = dispatch.live_degree(node);
  return {used == 0 ? copies : 0, copies * bits, bits};
}

void PortQueues::spread(const LaneDispatch& dispatch, u32 place, const u32* block_first) {
  Queues& queues = blocks_[place / block_size];
  const u32 node = place % block_size;
  if ((queues.busy >> node & 1) == 0 || queues.bits.size(node) == 0) return;
  BitWriter copy;  // Since the queues move as they grow.
  BitReader shared = queues.bits.front(node);
  copy.append(shared, shared.left());
  queues.bits.pop(node, copy.size());
  for (u32 end = block_first[node]; end < block_first[node + 1]; ++end)
    if (!dispatch.is_dropped(end)) queues.push({own_queue(end - block_first[0]), node}, copy.reader());
}

void PortQueues::forget(u32 block, u64 nodes) {
  Queues& queues = blocks_[block];
  if ((queues.busy & nodes) == 0) return;
  for (const Listed& queue : queues.listed)
    if ((nodes >> queue.node & 1) != 0) queues.bits.pop(queue.index, queues.bits.size(queue.index));
  queues.unlist_empty();
}

Tally PortQueues::send_front(Lane& lane, detail::BitQueues& bits, Listed queue) const {
  LaneDispatch& dispatch = lane.dispatch;
  BitReader rest = bits.front(queue.index);
  const u64 piece = std::min(budget_, rest.left());
  u64 copies = 1;
  if (queue.index < block_size) {
    dispatch.extend_broadcast(queue.node, rest, piece);
    lane.kinds.at(queue.node) = bundle_;
    copies = dispatch.live_degree(queue.node);
  } else {
    const u32 place = lane.first_place + queue.node;
    dispatch.begin_by_port(place);
    dispatch.send(place, lane.block_first[0] + queue.index - block_size, dispatch.store(rest, piece),
                  bundle_);
  }
  bits.pop(queue.index, piece);
  return {copies, copies * piece, piece};
}

}  // namespace congest
