#include "sim/engine/dispatch.hpp"

#include <algorithm>
#include <utility>

#include "sim/engine/port_queues.hpp"
#include "sim/support/text.hpp"

namespace congest {

u32 LaneDispatch::send(u32 place, u32 end, Slot slot, KindId kind) {
  if (by_end_[end] != no_message) [[unlikely]] {
    join(place, end, slot, kind);
    return 1;
  }
  by_node_[place] = by_port;
  by_end_[end] = slot;
  outbox_->unicasts.push_back({place, end, slot, kind});
  return 0;
}

[[gnu::noinline]] void LaneDispatch::join(u32 place, u32 end, Slot slot, KindId kind) {
  if (queues_ == nullptr) {
    const KindId earlier = std::ranges::find(outbox_->unicasts, end, &Unicast::end)->kind;
    throw ProtocolError(cat("a second message on port ", end - first_[place],
                            " in one round: ", kinds_[kind].name, " after ", kinds_[earlier].name,
                            " (setup.share_links() allows that)"));
  }
  if (const u64 waiting = queues_->waiting(place, end); waiting != 0)
    throw ProtocolError(cat(kinds_[kind].name, " cannot be sent now, since the queue of port ",
                            end - first_[place], " still has ", counted(waiting, "bit"), "; queue it too"));
  scratch_.clear();
  for (BitReader part : {open(by_end_[end]), open(slot)}) scratch_.append(part, part.size());
  by_end_[end] = arena_->store(outbox_->cursor, scratch_.words(), scratch_.size());
}

u32 LaneDispatch::send_on_live_ports(u32 place, Slot slot, KindId kind) {
  u32 joined = 0;
  for (u32 end = first_[place]; end < first_[place + 1]; ++end)
    if (!dropped_[end]) joined += send(place, end, slot, kind);
  return joined;
}

void LaneDispatch::spread(u32 place, KindId kind) {
  send_on_live_ports(place, std::exchange(by_node_[place], by_port), kind);
}

Slot LaneDispatch::store(BitReader& from, u64 count) {
  scratch_.clear();
  scratch_.append(from, count);
  return arena_->store(outbox_->cursor, scratch_.words(), count);
}

u64 LaneDispatch::seal(std::size_t first_unicast, KindId bundle) {
  u64 longest = 0;
  for (Unicast& unicast : std::span(outbox_->unicasts).subspan(first_unicast)) {
    if (unicast.slot != by_end_[unicast.end])
      unicast = {unicast.place, unicast.end, by_end_[unicast.end], bundle};
    longest = std::max(longest, open(unicast.slot).size());
  }
  return longest;
}

void LaneDispatch::revive(u32 place) {
  for (u32 end = first_[place]; end < first_[place + 1]; ++end)
    if (std::exchange(dropped_[end], false)) drops_.push_back(end);
  block_live_[place % block_size] = first_[place + 1] - first_[place];
}

}  // namespace congest
