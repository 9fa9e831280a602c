#include "sim/engine/step/dispatch.hpp"

#include <algorithm>
#include <utility>

#include "sim/engine/step/port_queues.hpp"
#include "sim/support/text.hpp"

namespace congest {

void LaneDispatch::make_room(u32 ends, u32 all_ends) {
  room_ = ends + std::min(ends, all_ends - ends);
  by_end_ = std::make_unique<Slot[]>(room_);
  notes_ = std::make_unique_for_overwrite<u64[]>(room_);
  next_note_ = notes_.get();
}

void LaneDispatch::join(u32 place, u32 end, Slot slot, KindId kind) {
  if (queues_ == nullptr) {
    const u64 earlier =
        *std::ranges::find(notes(), end, [](u64 note) { return static_cast<u32>(note); }) >> 32;
    throw ProtocolError(cat("a second message on port ", end - first_[place],
                            " in one round: ", kinds_[kind].name, " after ", kinds_[earlier].name,
                            " (setup.share_links() allows that)"));
  }
  if (const u64 waiting = queues_->waiting_at_port(place, end - first_end_); waiting != 0)
    throw ProtocolError(cat(kinds_[kind].name, " cannot be sent now, since the queue of port ",
                            end - first_[place], " still has ", counted(waiting, "bit"), "; queue it too"));
  BitReader more = open(slot);
  append(by_end(end), more, more.size(), slot_bits);
  if (joined_.empty() || joined_.back().first != end) joined_.emplace_back(end, queues_->bundle());
}

void LaneDispatch::extend_broadcast(u32 node, BitReader& from, u64 count) {
  append(by_node_.at(node), from, count, broadcast_bits_);
}

void LaneDispatch::append(Slot& string, BitReader& from, u64 count, u32 most_in_slot) {
  constexpr u64 most_copied_bits = 512;
  BitReader so_far = open(string);
  const u64 bits = so_far.size() + count;
  longest_joined_ = std::max(longest_joined_, bits);
  if (bits <= most_in_slot) {
    string = length_mark(bits) | from.take(static_cast<u32>(count)) << so_far.size() | so_far.word(0);
    return;
  }
  scratch_.clear();
  if (bits <= most_copied_bits) {
    scratch_.append(so_far, so_far.size());
    scratch_.append(from, count);
    string = arena_->store(outbox_->cursor, scratch_.words(), bits, most_in_slot);
    return;
  }
  // The room doubles, so that k messages on a port take time and memory in proportion to k.
  if (u64& room = room_of_long_[&string]; bits > room)
    string = arena_->store_with_room(outbox_->cursor, so_far, room = 2 * bits);
  scratch_.append(from, count);
  arena_->extend(string, scratch_.reader());
}

u32 LaneDispatch::send_on_live_ports(u32 place, Slot slot, KindId kind) {
  u32 joined = 0;
  for (u32 end = first_[place]; end < first_[place + 1]; ++end)
    if (!dropped_[end]) joined += send(place, end, slot, kind);
  return joined;
}

void LaneDispatch::spread(u32 place, KindId kind) {
  send_on_live_ports(place, std::exchange(by_node_[place % block_size], by_port), kind);
  if (queues_ != nullptr) queues_->spread(*this, place, first_ + (place - place % block_size));
}

Slot LaneDispatch::store_long(BitReader& from, u64 count) {
  scratch_.clear();
  scratch_.append(from, count);
  return arena_->store(outbox_->cursor, scratch_.words(), count);
}

std::span<const Unicast> LaneDispatch::list_unicasts(const u32* block_first) {
  listed_.clear();
  std::ranges::sort(joined_);
  const u32* sender = block_first;
  for (const u64 note : notes()) {
    const auto end = static_cast<u32>(note);
    if (end < sender[0] || end >= sender[1])
      sender = std::upper_bound(block_first, block_first + block_size, end) - 1;
    const auto joined = std::ranges::lower_bound(joined_, std::pair(end, KindId{0}));
    listed_.push_back(
        {static_cast<u32>(sender - first_), end, by_end(end),
         joined != joined_.end() && joined->first == end ? joined->second : static_cast<KindId>(note >> 32)});
  }
  return listed_;
}

void LaneDispatch::revive(u32 place) {
  for (u32 end = first_[place]; end < first_[place + 1]; ++end)
    if (std::exchange(dropped_[end], false)) drops_.push_back(end);
  live_[place % block_size] = first_[place + 1] - first_[place];
  block_dropped_[place % block_size] = 0;
}

}  // namespace congest
