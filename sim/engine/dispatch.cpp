#include "sim/engine/dispatch.hpp"

#include <algorithm>
#include <utility>

#include "sim/support/text.hpp"

namespace congest {

void LaneDispatch::send(u32 place, u32 end, Slot slot, KindId kind) {
  if (by_end_[end] != no_message) {
    const KindId earlier = std::ranges::find(outbox_->unicasts, end, &Unicast::end)->kind;
    throw ProtocolError(cat("a second message on port ", end - first_[place],
                            " in one round: ", kinds_[kind].name, " after ", kinds_[earlier].name));
  }
  by_node_[place] = by_port;
  by_end_[end] = slot;
  outbox_->unicasts.push_back({place, end, slot, kind});
}

void LaneDispatch::send_on_live_ports(u32 place, Slot slot, KindId kind) {
  for (u32 end = first_[place]; end < first_[place + 1]; ++end)
    if (!dropped_[end]) send(place, end, slot, kind);
}

void LaneDispatch::spread(u32 place, KindId kind) {
  send_on_live_ports(place, std::exchange(by_node_[place], by_port), kind);
}

}  // namespace congest
