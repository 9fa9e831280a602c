#include "sim/engine/post.hpp"

#include <algorithm>
#include <atomic>

namespace congest {
namespace {

/// Pushing a message costs about as much as pulling on this many ends.
constexpr u64 push_cost = 16;
/// Pulling node by node costs about this many times as much per end as pulling for a whole block.
constexpr u64 node_pull_cost = 3;

}  // namespace

Post::Post(const Network& network, const std::vector<KindInfo>& kinds, Agenda& agenda, u32 lanes)
    : network_(network),
      kinds_(kinds),
      agenda_(agenda),
      dropped_(network.ends()),
      live_(network.places()),
      muted_(network.ends()),
      block_has_muted_(network.blocks()) {
  for (u32 place = 0; place < network.places(); ++place)
    live_[place] = network.first[place + 1] - network.first[place];
  for (Bag& bag : bags_) {
    bag.by_node = Buffer<Slot>(network.places() + network.crossings.size());
    bag.by_end = Buffer<Slot>(network.ends());
    bag.outboxes.resize(lanes);
  }
}

void Post::open(Lane& lane, u32 lane_index) {
  LaneDispatch& dispatch = lane.dispatch;
  dispatch.first_ = network_.first.data();
  dispatch.kinds_ = kinds_.data();
  dispatch.dropped_ = dropped_.data();
  dispatch.by_node_ = writing_->by_node.data();
  dispatch.by_end_ = writing_->by_end.data();
  lane.arena = dispatch.arena_ = &writing_->arena;
  dispatch.outbox_ = &writing_->outboxes[lane_index];
  dispatch.drops_.clear();
}

u64 Post::fetch(Lane& lane, u32 side) {
  lane.block_sent = lane.dispatch.by_node_ + lane.first_place;
  lane.mailbox.arena_ = &reading_->arena;
  lane.dispatch.block_live_ = live_.data() + lane.first_place;
  Block& block = agenda_.block(lane.first_place / block_size);
  if (!pulls_[side]) return take_pushed(lane, block);
  const u32 ends = lane.block_first[block_size] - lane.block_first[0];
  return block.running_ends * node_pull_cost >= ends ? pull_block(lane) & block.running
                                                     : pull_nodes(lane, block);
}

bool Post::needs_care(const Lane& lane) const {
  return reading_->has_unicasts || block_has_muted_[lane.first_place / block_size];
}

Slot Post::resolve(u32 end, Slot slot) const {
  if (slot == by_port) return reading_->by_end[network_.twin[end]];
  return muted_[end] ? no_message : slot;
}

u64 Post::pull_block(Lane& lane) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  const u32 base = lane.block_first[0];
  const u32 count = lane.block_first[block_size] - base;
  tray.make_room(count);
  const u32* __restrict peers = network_.peer.data() + base;
  const Slot* __restrict sent = reading_->by_node.data();
  Slot* __restrict slots = tray.pulled.data();
  // This loop does not stop at nodes, so the processor keeps many cache misses in flight.
  constexpr std::size_t per_line = cache_line_bytes / sizeof(u32);
  std::size_t done = 0;
  for (; done + per_line <= count; done += per_line) {
    prefetch_lines(peers + done, 2048, 1);
#pragma GCC unroll 16
    for (std::size_t i = done; i < done + per_line; ++i) slots[i] = sent[peers[i]];
  }
  for (; done < count; ++done) slots[done] = sent[peers[done]];
  for (const u32* by_place :
       std::array<const u32*, 3>{lane.block_first, lane.dispatch.block_live_, lane.block_sent})
    prefetch_lines(by_place, 2 * sizeof(u32) * block_size, block_size / per_line);
  if (needs_care(lane))
    for (u32 i = 0; i < count; ++i) slots[i] = resolve(base + i, slots[i]);
  return lane.mailbox.sort_out(lane.block_first, count);
}

u64 Post::pull_nodes(Lane& lane, const Block& block) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  tray.make_room(block.running_ends);
  const u32* first = lane.block_first;
  const u32* __restrict peers = network_.peer.data();
  const Slot* __restrict sent = reading_->by_node.data();
  Slot* __restrict slots = tray.slots.data();
  u32* __restrict ends = tray.ends.data();
  const bool careful = needs_care(lane);
  const u32 base = first[0];
  u32 kept = 0;
  u64 with_mail = 0;
  for_each_bit(block.running, [&](u32 node) {
    const u32 begin = kept;
    for (u32 end = first[node], last = first[node + 1]; end < last; ++end) {
      const Slot slot = careful ? resolve(end, sent[peers[end]]) : sent[peers[end]];
      slots[kept] = slot;
      ends[kept] = end - base;
      kept += slot == no_message ? 0 : 1;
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
  writing_->by_node[network_.places() + crossing] =
      writing_->arena.store(writing_->arrivals_cursor, words, heading);
  writing_->arrivals.push_back(crossing);
}

void Post::push(u32 place, u32 end, Slot slot) {
  if (!agenda_.is_running(place)) return;
  Block& block = agenda_.block(place / block_size);
  pushed_.push_back({end, slot, place, block.last_pushed});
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
        push(crossing.place, crossing.end, writing_->by_node[places + index]);
  }
  writing_->lanes = lanes;
  writing_->has_unicasts = std::any_of(writing_->outboxes.begin(), writing_->outboxes.begin() + lanes,
                                       [](const Outbox& outbox) { return !outbox.unicasts.empty(); });
  empty(*reading_);
  std::swap(reading_, writing_);
}

void Post::empty(Bag& bag) {
  for (u32 lane = 0; lane < bag.lanes; ++lane) {
    Outbox& outbox = bag.outboxes[lane];
    for (const Outbox::Senders& senders : outbox.blocks) {
      Slot* slots = &bag.by_node[std::size_t{senders.block} * block_size];
      if (std::has_single_bit(senders.nodes)) {
        slots[lowest_bit(senders.nodes)] = no_message;
      } else {
        std::fill_n(slots, block_size, no_message);
      }
    }
    for (const Unicast& unicast : outbox.unicasts) bag.by_end[unicast.end] = no_message;
    outbox.blocks.clear();
    outbox.unicasts.clear();
    outbox.cursor = {};
  }
  for (const u32 crossing : bag.arrivals) bag.by_node[network_.places() + crossing] = no_message;
  bag.arrivals.clear();
  bag.arrivals_cursor = {};
  bag.arena.clear();
}

}  // namespace congest
