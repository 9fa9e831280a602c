#include "sim/engine/post.hpp"

#include <algorithm>
#include <atomic>

#include "sim/support/multiversion.hpp"

namespace congest {
namespace {

/// Pushing a message costs about as much as pulling on this many ends.
constexpr u64 push_cost = 16;
/// Pulling node by node costs about this many times as much per end as pulling for a whole block.
constexpr u64 node_pull_cost = 3;
/// A block is busy if it sends on more than this share of its ends.
constexpr u64 ends_per_listed = 8;

bool needs_wide_slots(const std::vector<KindInfo>& kinds) {
  return std::ranges::any_of(kinds, [](const KindInfo& kind) {
    return !kind.varies() && kind.fixed_bits() > half_slot_bits && kind.fixed_bits() <= slot_bits;
  });
}

/// This loop does not stop at nodes, so the processor keeps many cache misses in flight.
template <bool adds, class Stored>
void gather_from(const Stored* __restrict sent, const u32* __restrict where, std::size_t count,
                 Slot* __restrict slots) {
  constexpr std::size_t per_line = cache_line_bytes / sizeof(u32);
  std::size_t done = 0;
  for (; done + per_line <= count; done += per_line) {
    prefetch_lines(where + done, 2048, 1);
#pragma GCC unroll 16
    for (std::size_t i = done; i < done + per_line; ++i) slots[i] = (adds ? slots[i] : 0) | sent[where[i]];
  }
  for (; done < count; ++done) slots[done] = (adds ? slots[done] : 0) | sent[where[done]];
}

/// Empties the block's slots, and returns the nodes that had a broadcast in theirs.
template <class Stored>
[[gnu::always_inline]] inline u64 move_broadcasts(Slot* __restrict from, u64 senders, bool any_by_port,
                                                  Stored* __restrict to) {
  if (!any_by_port && std::popcount(senders) > 8) {
    for (std::size_t node = 0; node < block_size; ++node)
      to[node] = static_cast<Stored>(std::exchange(from[node], no_message));
    return senders;
  }
  u64 broadcasting = 0;
  for_each_bit(senders, [&](u32 node) {
    if (const Slot slot = std::exchange(from[node], no_message); slot != by_port) {
      to[node] = static_cast<Stored>(slot);
      broadcasting |= u64{1} << node;
    }
  });
  return broadcasting;
}

}  // namespace

Post::Post(const Network& network, const std::vector<KindInfo>& kinds, Agenda& agenda, u32 lanes)
    : network_(network),
      kinds_(kinds),
      agenda_(agenda),
      dropped_(network.ends()),
      live_(network.places()),
      muted_(network.ends()),
      block_has_muted_(network.blocks()),
      broadcast_bits_(needs_wide_slots(kinds) ? slot_bits : half_slot_bits) {
  for (u32 place = 0; place < network.places(); ++place)
    live_[place] = network.first[place + 1] - network.first[place];
  for (Bag& bag : bags_) {
    const std::size_t senders = network.places() + network.crossings.size();
    if (broadcast_bits_ == slot_bits) {
      bag.by_node_wide = Buffer<Slot>(senders);
    } else {
      bag.by_node_short = Buffer<HalfSlot>(senders);
    }
    bag.by_end = Buffer<Slot>(std::size_t{network.ends()} + 1);
    bag.is_stale = Buffer<bool>(network.blocks());
    bag.outboxes.resize(lanes);
  }
}

void Post::open(Lane& lane, u32 lane_index) {
  LaneDispatch& dispatch = lane.dispatch;
  dispatch.first_ = network_.first.data();
  dispatch.kinds_ = kinds_.data();
  dispatch.dropped_ = dropped_.data();
  dispatch.broadcast_bits_ = broadcast_bits_;
  lane.block_sent = dispatch.by_node_.data();
  dispatch.by_end_ = writing_->by_end.data();
  lane.arena = dispatch.arena_ = &writing_->arena;
  dispatch.outbox_ = &writing_->outboxes[lane_index];
  dispatch.drops_.clear();
}

u64 Post::fetch(Lane& lane, u32 side) {
  const u32 index = lane.first_place / block_size;
  const u32 ends = lane.block_first[block_size] - lane.block_first[0];
  LaneDispatch& dispatch = lane.dispatch;
  if (ends > dispatch.note_room_) {
    dispatch.note_room_ = ends + std::min(ends, network_.ends() - ends);
    dispatch.notes_ = std::make_unique_for_overwrite<u64[]>(dispatch.note_room_);
    dispatch.next_note_ = dispatch.notes_.get();
  }
  if (!writing_->stale_blocks.empty()) refresh(*writing_, index);
  lane.mailbox.arena_ = &reading_->arena;
  dispatch.block_live_ = live_.data() + lane.first_place;
  Block& block = agenda_.block(index);
  if (!pulls_[side]) return take_pushed(lane, block);
  return block.running_ends * node_pull_cost >= ends ? pull_block(lane) & block.running
                                                     : pull_nodes(lane, block);
}

void Post::refresh(Bag& bag, u32 block) const {
  if (!std::exchange(bag.is_stale[block], false)) return;
  const u32* const first = &network_.first[std::size_t{block} * block_size];
  std::fill(&bag.by_end[first[0]], &bag.by_end[first[block_size]], no_message);
}

CONGEST_MULTIVERSION void Post::accept(Lane& lane) {
  LaneDispatch& dispatch = lane.dispatch;
  const std::span<const u64> notes = dispatch.notes();
  Bag& bag = *writing_;
  Slot* const slots = dispatch.by_node_.data();
  const u64 broadcasting =
      bag.by_node_wide.size() != 0
          ? move_broadcasts(slots, lane.senders, !notes.empty(), &bag.by_node_wide[lane.first_place])
          : move_broadcasts(slots, lane.senders, !notes.empty(), &bag.by_node_short[lane.first_place]);
  const bool is_busy = notes.size() * ends_per_listed > lane.block_first[block_size] - lane.block_first[0];
  dispatch.outbox_->blocks.push_back(
      {lane.first_place / block_size, is_busy ? 0 : static_cast<u32>(notes.size()), broadcasting, is_busy});
  if (!is_busy)
    for (const u64 note : notes) dispatch.outbox_->ends.push_back(static_cast<u32>(note));
  dispatch.next_note_ = dispatch.notes_.get();
  dispatch.joined_.clear();
}

inline void Post::gather(const Lane& lane, u32 first_end, u32 count, Slot* slots) const {
  const u32* const twins = network_.twin.data() + first_end;
  if (!reading_->has_broadcasts) return gather_from<false>(reading_->by_end.data(), twins, count, slots);
  reading_->with_by_node(
      [&](const auto* sent) { gather_from<false>(sent, network_.peer.data() + first_end, count, slots); });
  if (block_has_muted_[lane.first_place / block_size])
    for (u32 i = 0; i < count; ++i) slots[i] = muted_[first_end + i] ? no_message : slots[i];
  if (reading_->has_unicasts) gather_from<true>(reading_->by_end.data(), twins, count, slots);
}

u64 Post::pull_block(Lane& lane) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  const u32 count = lane.block_first[block_size] - lane.block_first[0];
  tray.make_room(count);
  gather(lane, lane.block_first[0], count, tray.pulled.data());
  for (const u32* by_place : std::array<const u32*, 2>{lane.block_first, lane.dispatch.block_live_})
    prefetch_lines(by_place, 2 * sizeof(u32) * block_size, sizeof(u32) * block_size / cache_line_bytes);
  return lane.mailbox.sort_out(lane.block_first, count);
}

u64 Post::pull_nodes(Lane& lane, const Block& block) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  tray.make_room(block.running_ends);
  const u32* first = lane.block_first;
  Slot* const pulled = tray.pulled.data();
  Slot* __restrict slots = tray.slots.data();
  u32* __restrict ends = tray.ends.data();
  u32 kept = 0;
  u64 with_mail = 0;
  for_each_bit(block.running, [&](u32 node) {
    const u32 begin = kept;
    const u32 degree = first[node + 1] - first[node];
    const u32 offset = first[node] - first[0];
    gather(lane, first[node], degree, pulled);
    for (u32 port = 0; port < degree; ++port) {
      slots[kept] = pulled[port];
      ends[kept] = offset + port;
      kept += pulled[port] == no_message ? 0 : 1;
    }
    lane.mailbox.begin_[node] = begin;
    lane.mailbox.end_[node] = kept;
    with_mail |= u64{kept == begin ? 0U : 1U} << node;
  });
  lane.mailbox.slots_ = slots;
  lane.mailbox.ends_ = ends;
  return with_mail;
}

u64 Post::take_pushed(Lane& lane, Block& block) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  for_each_bit(lane.awake, [&](u32 node) { lane.mailbox.begin_[node] = lane.mailbox.end_[node] = 0; });
  tray.keys.clear();
  for (u32 next = std::exchange(block.last_pushed, 0); next != 0; next = pushed_[next - 1].previous)
    tray.keys.push_back(u64{pushed_[next - 1].end} << 32 | (next - 1));
  if (tray.keys.size() > 1) std::ranges::sort(tray.keys);
  tray.make_room(static_cast<u32>(tray.keys.size()));
  u64 with_mail = 0;
  u32 kept = 0;
  for (const u64 key : tray.keys) {
    const Pushed& mail = pushed_[static_cast<u32>(key)];
    const u32 node = mail.place % block_size;
    if ((with_mail >> node & 1) == 0) lane.mailbox.begin_[node] = kept;
    with_mail |= u64{1} << node;
    tray.slots[kept] = mail.slot;
    tray.ends[kept] = mail.end - lane.block_first[0];
    lane.mailbox.end_[node] = ++kept;
  }
  lane.mailbox.slots_ = tray.slots.data();
  lane.mailbox.ends_ = tray.ends.data();
  return with_mail;
}

void Post::mute(std::span<const u32> drops) {
  const u32 places = network_.places();
  for (const u32 end : drops) {
    const u32 place = network_.peer[end];
    if (place >= places || !agenda_.is_running(place)) continue;
    muted_[network_.twin[end]] = dropped_[end];
    std::atomic_ref(block_has_muted_[place / block_size]).store(true, std::memory_order_relaxed);
  }
}

void Post::arrive(u32 crossing, const u64* words, u64 heading) {
  const Slot slot = writing_->arena.store(writing_->arrivals_cursor, words, heading, broadcast_bits_);
  writing_->with_by_node(
      [&]<class Stored>(Stored* sent) { sent[network_.places() + crossing] = static_cast<Stored>(slot); });
  writing_->arrivals.push_back(crossing);
}

void Post::push(u32 place, u32 end, Slot slot) {
  if (!agenda_.is_running(place)) return;
  Block& block = agenda_.block(place / block_size);
  pushed_.push_back({slot, end, place, block.last_pushed});
  block.last_pushed = static_cast<u32>(pushed_.size());
  agenda_.visit(place / block_size);
}

void Post::deliver(u32 lanes, const std::array<u64, 2>& sent) {
  const u32 across = network_.kind == NetworkKind::incidence ? 1 : 0;
  const u32 places = network_.places();
  std::array<u64, 2> incoming{sent[across], sent[1 - across]};
  for (const u32 crossing : writing_->arrivals)
    ++incoming[network_.side_of(network_.crossings[crossing].place)];
  bool pushes = false;
  for (u32 side = 0; side < 2; ++side) {
    pulls_[side] =
        incoming[side] != 0 && incoming[side] * push_cost >= agenda_.running_ends(side) + network_.blocks();
    if (pulls_[side]) agenda_.visit_side(side);
    pushes = pushes || (incoming[side] != 0 && !pulls_[side]);
  }
  pushed_.clear();
  if (pushes) {
    const auto is_pushed = [&](u32 block) { return !pulls_[network_.side_of(block * block_size) ^ across]; };
    for_each_sent(lanes, is_pushed, [&](u32 end, Slot slot) {
      if (network_.peer[end] < places) push(network_.peer[end], network_.twin[end], slot);
    });
    for (const u32 index : writing_->arrivals)
      if (const auto& crossing = network_.crossings[index]; !pulls_[network_.side_of(crossing.place)])
        push(crossing.place, crossing.end, writing_->broadcast(places + index));
  }
  writing_->lanes = lanes;
  for (const u32 block : writing_->stale_blocks) refresh(*writing_, block);
  writing_->stale_blocks.clear();
  writing_->has_broadcasts = !writing_->arrivals.empty();
  writing_->has_unicasts = false;
  for (const Outbox& outbox : std::span(writing_->outboxes).first(lanes)) {
    for (const Outbox::Senders& senders : outbox.blocks) {
      writing_->has_broadcasts |= senders.broadcasting != 0;
      writing_->has_unicasts |= senders.is_busy_by_end || senders.listed_ends != 0;
    }
  }
  empty(*reading_);
  std::swap(reading_, writing_);
}

void Post::empty(Bag& bag) {
  bag.with_by_node([&](auto* sent) {
    for (Outbox& outbox : std::span(bag.outboxes).first(bag.lanes)) {
      for (const Outbox::Senders& senders : outbox.blocks) {
        auto* const slots = sent + std::size_t{senders.block} * block_size;
        if (std::has_single_bit(senders.broadcasting)) {
          slots[lowest_bit(senders.broadcasting)] = 0;
        } else if (senders.broadcasting != 0) {
          std::fill_n(slots, block_size, 0);
        }
        if (!senders.is_busy_by_end) continue;
        bag.is_stale[senders.block] = true;
        bag.stale_blocks.push_back(senders.block);
      }
      for (const u32 end : outbox.ends) bag.by_end[end] = no_message;
      outbox.blocks.clear();
      outbox.ends.clear();
      outbox.cursor = {};
    }
    for (const u32 crossing : bag.arrivals) sent[network_.places() + crossing] = 0;
  });
  bag.arrivals.clear();
  bag.arrivals_cursor = {};
  bag.arena.clear();
}

}  // namespace congest
