#include "sim/engine/lane.hpp"

#include <utility>

#include "sim/support/text.hpp"

namespace congest {

void Lane::send(u32 place, u32 end, Slot slot, KindId kind) {
  if (sent_by_node[place] > by_port) spread_broadcast(place);
  if (sent_by_end[end] != no_message) {
    const KindId earlier = std::ranges::find(outbox->unicasts, end, &Unicast::end)->kind;
    throw ProtocolError(cat("a second message on port ", end - first[place], " in one round: ",
                            declared_kinds[kind].name, " after ", declared_kinds[earlier].name));
  }
  sent_by_node[place] = by_port;
  sent_by_end[end] = slot;
  outbox->unicasts.push_back({place, end, slot, kind});
}

void Lane::send_on_live_ports(u32 place, Slot slot, KindId kind) {
  for (u32 end = first[place]; end < first[place + 1]; ++end)
    if (!dropped[end]) send(place, end, slot, kind);
}

void Lane::spread_broadcast(u32 place) {
  send_on_live_ports(place, std::exchange(sent_by_node[place], by_port), kinds[place % block_size]);
}

void Lane::set_alarm(u32 place, Round rounds_ahead) {
  if (rounds_ahead >= (Round{1} << 63) - round)
    throw ProtocolError("a timer must be set for a round below 2^63");
  const Round when = round + rounds_ahead;
  if (due[place] == when && (block->due_later >> place % block_size & 1) != 0) return;
  due[place] = when;
  alarms.push_back({when, place});
}

void Lane::fail_no_port(Port port, u32 degree) {
  throw ProtocolError(cat("there is no port ", port, " at a node with ", counted(degree, "link")));
}

void Lane::fail_timer(Round when) {
  throw ProtocolError(cat("a timer must be set for a later round, not for round ", when));
}

}  // namespace congest
