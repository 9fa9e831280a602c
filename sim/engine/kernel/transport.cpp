#include "sim/engine/kernel/transport.hpp"

#include <algorithm>
#include <atomic>

#include "sim/support/multiversion.hpp"

namespace congest::detail {
namespace {

/// Pushing a message costs about as much as pulling on this many ends.
constexpr u64 push_cost = 16;
/// Pulling node by node costs about this many times as much per end as pulling for a whole block.
constexpr u64 node_pull_cost = 3;
/// Up to this many nodes of a block are cheaper to treat one by one.
constexpr int few_nodes = 8;
/// A block is busy if it sends on more than this share of its ends.
constexpr u64 ends_per_listed = 8;

bool needs_wide_slots(const std::vector<KindInfo>& kinds) {
  return std::ranges::any_of(kinds, [](const KindInfo& kind) {
    return !kind.varies() && kind.fixed_bits() > half_slot_bits && kind.fixed_bits() <= slot_bits;
  });
}

/// All ends of a block, counted from its first.
struct AllEnds {
  std::size_t operator[](std::size_t index) const { return index; }
};

/// This loop does not stop at nodes, so the processor keeps many cache misses in flight.
template <bool adds, class Stored, class Ends>
CONGEST_SCALAR void gather_from(const Stored* __restrict sent, const u32* __restrict where, Ends ends,
                                std::size_t count, Slot* __restrict slots) {
  constexpr std::size_t per_line = cache_line_bytes / sizeof(u32);
  const auto take = [&](std::size_t i) { slots[i] = (adds ? slots[i] : 0) | sent[where[ends[i]]]; };
  std::size_t done = 0;
  for (; done + per_line <= count; done += per_line) {
    prefetch_lines(where + ends[done], 2048, 1);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < per_line; ++i) take(done + i);
  }
  for (; done < count; ++done) take(done);
}

/// Empties the block's slots, and returns the nodes that had a broadcast in theirs.
template <class Stored>
[[gnu::always_inline]] inline u64 move_broadcasts(Slot* __restrict from, u64 senders, bool any_by_port,
                                                  Stored* __restrict to) {
  if (!any_by_port && std::popcount(senders) > few_nodes) {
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

Transport::Transport(const Network& network, const std::vector<KindInfo>& kinds, Scheduler& scheduler,
                     u32 lanes)
    : network_(network),
      kinds_(kinds),
      scheduler_(scheduler),
      dropped_(network.ends()),
      dropped_ports_(network.places()),
      block_has_dropped_(network.blocks()),
      muted_(network.ends()),
      block_has_muted_(network.blocks()),
      broadcast_bits_(needs_wide_slots(kinds) ? slot_bits : half_slot_bits) {
  pushed_.reserve((network.ends() + network.blocks()) / push_cost);
  for (RoundMail& mail : rounds_) {
    const std::size_t senders = network.places() + network.crossings.size();
    if (broadcast_bits_ == slot_bits) {
      mail.by_node_wide = Buffer<Slot>(senders);
    } else {
      mail.by_node_short = Buffer<HalfSlot>(senders);
    }
    mail.by_end = Buffer<Slot>(std::size_t{network.ends()} + 1);
    mail.is_stale = Buffer<bool>(network.blocks());
    mail.outboxes.resize(lanes);
  }
}

void Transport::open(Lane& lane, u32 lane_index) {
  LaneDispatch& dispatch = lane.dispatch;
  dispatch.first_ = network_.first.data();
  dispatch.kinds_ = kinds_.data();
  dispatch.dropped_ = dropped_.data();
  dispatch.broadcast_bits_ = broadcast_bits_;
  lane.block_sent = dispatch.by_node_.data();
  dispatch.by_end_ = writing_->by_end.data();
  lane.arena = dispatch.arena_ = &writing_->arena;
  dispatch.outbox_ = &writing_->outboxes[lane_index];
  dispatch.to_mute_.clear();
}

void Transport::fetch(Lane& lane, u32 side) {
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
  Block& block = scheduler_.block(index);
  if (!pulls_[side]) {
    lane.awake |= take_pushed(lane, block);
  } else {
    lane.awake |= block.running_ends * node_pull_cost >= ends ? pull_block(lane, side) & block.running
                                                              : pull_nodes(lane, block);
  }
  count_live_ports(lane);
}

CONGEST_MULTIVERSION void Transport::count_live_ports(Lane& lane) {
  const u32* __restrict const dropped = lane.dispatch.block_dropped_ = &dropped_ports_[lane.first_place];
  const u32* __restrict const first = lane.block_first;
  u32* __restrict const live = lane.dispatch.live_.data();
  const bool has_dropped = block_has_dropped_[lane.first_place / block_size];
  if (std::popcount(lane.awake) <= few_nodes) {
    for_each_bit(lane.awake, [&](u32 node) {
      live[node] = first[node + 1] - first[node] - (has_dropped ? dropped[node] : 0);
    });
    return;
  }
  for (std::size_t node = 0; node < block_size; ++node) live[node] = first[node + 1] - first[node];
  for (std::size_t node = 0; has_dropped && node < block_size; ++node) live[node] -= dropped[node];
}

void Transport::note_drops(Lane& lane) {
  LaneDispatch& dispatch = lane.dispatch;
  block_has_dropped_[lane.first_place / block_size] = true;
  const u32 places = network_.places();
  for (const u32 end : dispatch.drops_)
    if (const u32 place = network_.peer[end]; place < places && scheduler_.is_running(place))
      dispatch.to_mute_.push_back(end);
  dispatch.drops_.clear();
}

void Transport::refresh(RoundMail& mail, u32 block) const {
  if (!std::exchange(mail.is_stale[block], false)) return;
  const u32* const first = &network_.first[std::size_t{block} * block_size];
  std::fill(&mail.by_end[first[0]], &mail.by_end[first[block_size]], no_message);
}

CONGEST_MULTIVERSION void Transport::accept(Lane& lane) {
  LaneDispatch& dispatch = lane.dispatch;
  const std::span<const u64> notes = dispatch.notes();
  RoundMail& mail = *writing_;
  Slot* const slots = dispatch.by_node_.data();
  const u64 broadcasting =
      mail.by_node_wide.size() != 0
          ? move_broadcasts(slots, lane.senders, !notes.empty(), &mail.by_node_wide[lane.first_place])
          : move_broadcasts(slots, lane.senders, !notes.empty(), &mail.by_node_short[lane.first_place]);
  const bool is_busy = notes.size() * ends_per_listed > lane.block_first[block_size] - lane.block_first[0];
  dispatch.outbox_->blocks.push_back(
      {lane.first_place / block_size, is_busy ? 0 : static_cast<u32>(notes.size()), broadcasting, is_busy});
  if (!is_busy)
    for (const u64 note : notes) dispatch.outbox_->ends.push_back(static_cast<u32>(note));
  dispatch.next_note_ = dispatch.notes_.get();
  if (dispatch.joined_.empty()) return;
  dispatch.joined_.clear();
  dispatch.room_by_end_.clear();
}

template <class Ends>
void Transport::gather(const Lane& lane, Ends ends, u32 count, Slot* slots) const {
  const u32 base = lane.block_first[0];
  const u32* const twins = network_.twin.data() + base;
  if (!reading_->has_broadcasts)
    return gather_from<false>(reading_->by_end.data(), twins, ends, count, slots);
  reading_->with_by_node(
      [&](const auto* sent) { gather_from<false>(sent, network_.peer.data() + base, ends, count, slots); });
  if (block_has_muted_[lane.first_place / block_size])
    for (u32 i = 0; i < count; ++i) slots[i] = muted_[base + ends[i]] ? no_message : slots[i];
  if (reading_->has_unicasts) gather_from<true>(reading_->by_end.data(), twins, ends, count, slots);
}

u64 Transport::pull_block(Lane& lane, u32 side) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  const u32 count = lane.block_first[block_size] - lane.block_first[0];
  tray.make_room(count);
  gather(lane, AllEnds(), count, tray.pulled.data());
  prefetch_lines(lane.block_first, 2 * sizeof(u32) * block_size, sizeof(u32) * block_size / cache_line_bytes);
  return lane.mailbox.sort_out(lane.block_first, count, has_mail_on_all_ends_[side]);
}

u64 Transport::pull_nodes(Lane& lane, const Block& block) const {
  BlockMailbox& mailbox = lane.mailbox;
  mailbox.tray_.make_room(block.running_ends);
  mailbox.list_ends(lane.block_first, block.running);
  gather(lane, mailbox.tray_.ends.data(), block.running_ends, mailbox.tray_.pulled.data());
  return mailbox.sort_out_listed(block.running, block.running_ends);
}

u64 Transport::take_pushed(Lane& lane, Block& block) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  for_each_bit(lane.awake, [&](u32 node) { lane.mailbox.begin_[node] = lane.mailbox.end_[node] = 0; });
  tray.keys.clear();
  block.pushed_to = 0;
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

void Transport::mute(std::span<const u32> drops) {
  for (const u32 end : drops) {
    const u32 place = network_.peer[end];
    muted_[network_.twin[end]] = dropped_[end];
    std::atomic_ref(block_has_muted_[place / block_size]).store(true, std::memory_order_relaxed);
  }
}

void Transport::arrive(u32 crossing, const u64* words, u64 heading) {
  const Slot slot = keep(words, heading);
  writing_->with_by_node(
      [&]<class Stored>(Stored* sent) { sent[network_.places() + crossing] = static_cast<Stored>(slot); });
  writing_->arrivals.push_back(crossing);
}

void Transport::push(u32 lanes, u32 across) {
  const u32 places = network_.places();
  const auto is_pushed = [&](u32 block) { return !pulls_[network_.side_of(block * block_size) ^ across]; };
  // Three loops, since within each the cache misses overlap.
  for_each_sent(lanes, is_pushed, [&](u32 end, Slot slot) { pushed_.push_back({slot, end, 0, 0}); });
  for (Pushed& mail : pushed_) {
    mail.place = network_.peer[mail.end];
    mail.end = network_.twin[mail.end];
  }
  for (const u32 index : writing_->arrivals)
    if (const auto& crossing = network_.crossings[index]; !pulls_[network_.side_of(crossing.place)])
      pushed_.push_back({writing_->broadcast(places + index), crossing.end, crossing.place, 0});
  constexpr u32 ahead = 8;
  for (u32 index = 0; index < pushed_.size(); ++index) {
    if (index + ahead < pushed_.size() && pushed_[index + ahead].place < places)
      __builtin_prefetch(&scheduler_.block(pushed_[index + ahead].place / block_size).last_pushed);
    Pushed& mail = pushed_[index];
    if (mail.place >= places || !scheduler_.is_running(mail.place)) continue;
    Block& block = scheduler_.block(mail.place / block_size);
    mail.previous = std::exchange(block.last_pushed, index + 1);
    block.pushed_to |= u64{1} << mail.place % block_size;
    scheduler_.visit(mail.place / block_size);
  }
}

CONGEST_MULTIVERSION u64 Transport::expect(u32 index, Round round) {
  const Block& block = scheduler_.block(index);
  const u64 nodes = block.pushed_to | block.due_soon[round % near_rounds];
  if (std::popcount(nodes) > few_nodes || pulls_[network_.side_of(index * block_size)]) return 0;
  if (block.last_pushed != 0) __builtin_prefetch(&pushed_[block.last_pushed - 1]);
  for (const u32 edge : {0U, block_size}) __builtin_prefetch(&network_.first[index * block_size + edge]);
  for_each_bit(nodes, [&](u32 node) {
    __builtin_prefetch(&network_.first[index * block_size + node]);
    if (block_has_dropped_[index]) __builtin_prefetch(&dropped_ports_[index * block_size + node]);
  });
  return nodes;
}

void Transport::expect_ends(u32 index, u64 nodes) const {
  if (const u32 last = scheduler_.block(index).last_pushed; last != 0 && pushed_[last - 1].previous != 0)
    __builtin_prefetch(&pushed_[pushed_[last - 1].previous - 1]);
  for_each_bit(nodes, [&](u32 node) {
    const u32 end = network_.first[index * block_size + node];
    __builtin_prefetch(dropped_.data() + end);
    __builtin_prefetch(network_.peer.data() + end);
  });
}

void Transport::deliver(u32 lanes, const std::array<u64, 2>& sent) {
  const u32 across = network_.kind == NetworkKind::incidence ? 1 : 0;
  std::array<u64, 2> incoming{sent[across], sent[1 - across]};
  for (const u32 crossing : writing_->arrivals)
    ++incoming[network_.side_of(network_.crossings[crossing].place)];
  bool pushes = false;
  for (u32 side = 0; side < 2; ++side) {
    pulls_[side] = incoming[side] != 0 &&
                   incoming[side] * push_cost >= scheduler_.running_ends(side) + network_.blocks();
    if (pulls_[side]) scheduler_.visit_side(side);
    const Network::Side& nodes = network_.sides[side];
    has_mail_on_all_ends_[side] =
        pulls_[side] && network_.crossings.empty() &&
        incoming[side] == network_.first[nodes.first_place + nodes.count] - network_.first[nodes.first_place];
    pushes = pushes || (incoming[side] != 0 && !pulls_[side]);
  }
  pushed_.clear();
  if (pushes) push(lanes, across);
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

void Transport::empty(RoundMail& mail) {
  mail.with_by_node([&](auto* sent) {
    for (Outbox& outbox : std::span(mail.outboxes).first(mail.lanes)) {
      for (const Outbox::Senders& senders : outbox.blocks) {
        auto* const slots = sent + std::size_t{senders.block} * block_size;
        if (std::has_single_bit(senders.broadcasting)) {
          slots[lowest_bit(senders.broadcasting)] = 0;
        } else if (senders.broadcasting != 0) {
          std::fill_n(slots, block_size, 0);
        }
        if (!senders.is_busy_by_end) continue;
        mail.is_stale[senders.block] = true;
        mail.stale_blocks.push_back(senders.block);
      }
      for (const u32 end : outbox.ends) mail.by_end[end] = no_message;
      outbox.blocks.clear();
      outbox.ends.clear();
      outbox.cursor = {};
    }
    for (const u32 crossing : mail.arrivals) sent[network_.places() + crossing] = 0;
  });
  mail.arrivals.clear();
  mail.arrivals_cursor = {};
  mail.arena.clear();
}

}  // namespace congest::detail
