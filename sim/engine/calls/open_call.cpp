#include "sim/engine/calls/open_call.hpp"

#include "sim/engine/step/port_queues.hpp"

namespace congest::detail {

void CallersTurn::send_by_port(u32 node) const {
  if (lane.block_sent[node] > by_port) lane.dispatch.spread(lane.first_place + node, lane.kinds.at(node));
  lane.block_sent[node] = by_port;
}

void CallersTurn::queue(u32 node, Port port, KindId kind, BitReader bits) {
  send_by_port(node);
  lane.dispatch.draft().clear();
  lane.dispatch.draft().append(bits, bits.left());
  count(node, lane.dispatch.queues()->add(lane, node, lane.block_first[node] + port, kind));
}

}  // namespace congest::detail
