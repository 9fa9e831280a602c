#include "sim/engine/step/port_queues.hpp"

namespace congest {

u64 PortQueues::waiting(u32 place, u32 end) const {
  const Queues& queues = blocks_[place / block_size];
  const auto found = queues.find(end);
  return found == queues.end() ? 0 : found->second.left();
}

u64 PortQueues::busy(u32 block) const {
  u64 nodes = 0;
  for (const auto& [end, queue] : blocks_[block]) nodes |= u64{1} << queue.place % block_size;
  return nodes;
}

Tally PortQueues::add(LaneDispatch& dispatch, u32 place, u32 end, KindId kind) {
  BitReader message = dispatch.draft().reader();
  // Wherever bits wait, the link is full for this round.
  const u64 used = dispatch.open(dispatch.sent_by_port(end)).size();
  Tally sent{.bits = std::min(message.size(), budget_ - std::min(budget_, used))};
  if (sent.bits != 0)
    sent.messages = 1 - dispatch.send(place, end, dispatch.store(message, sent.bits),
                                      sent.bits == message.size() ? kind : bundle_);
  if (message.left() != 0)
    blocks_[place / block_size]
        .try_emplace(end, Queue{place})
        .first->second.bits.append(message, message.left());
  return sent;
}

u64 PortQueues::send_front(LaneDispatch& dispatch, u32 end, Queue& queue) const {
  BitReader rest = queue.bits.reader();
  rest.skip(queue.sent);
  const u64 bits = std::min(budget_, rest.left());
  dispatch.begin_by_port(queue.place);
  dispatch.send(queue.place, end, dispatch.store(rest, bits), bundle_);
  queue.sent += bits;
  // A queue that never runs empty must not keep all that it ever held.
  if (queue.sent > rest.left() && rest.left() != 0) {
    Queue shorter{queue.place};
    shorter.bits.append(rest, rest.left());
    queue = std::move(shorter);
  }
  return bits;
}

}  // namespace congest
