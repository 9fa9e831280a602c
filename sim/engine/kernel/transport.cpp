#include "sim/engine/kernel/transport.hpp"

#include <algorithm>

#include "sim/support/multiversion.hpp"

namespace congest::detail {
namespace {

/// Pushing a message costs about as much as pulling on this many ends.
constexpr u64 push_cost = 16;
/// Messages by port take more room than broadcasts. Once they outgrow the cache, pulling them is dearer.
constexpr u64 push_cost_beyond_cache = 6;
constexpr u64 ends_beyond_cache = 1 << 18;
/// Pulling node by node costs about this many times as much per end as pulling for a whole block.
constexpr u64 node_pull_cost = 3;
/// A block is busy if it sends on more than this share of its ends.
constexpr u64 ends_per_listed = 6;

bool needs_wide_slots(const std::vector<KindInfo>& kinds) {
  return std::ranges::any_of(kinds, [](const KindInfo& kind) {
    return !kind.varies() && kind.fixed_bits() > half_slot_bits && kind.fixed_bits() <= slot_bits;
  });
}

/// Of a block's nodes, or 0 if they differ.
u32 common_degree(const u32* first) {
  for (u32 node = 1; node < block_size; ++node)
    if (first[node + 1] - first[node] != first[1] - first[0]) return 0;
  return first[1] - first[0];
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

/// Copies the lowest byte of each broadcast, which is all of a short one. Returns the signals among them.
[[gnu::always_inline]] inline u64 copy_bytes(const Slot* __restrict slots, u64 senders,
                                             u8* __restrict bytes) {
  u64 signals = 0;
  const auto copy = [&](std::size_t node) {
    bytes[node] = static_cast<u8>(slots[node]);
    signals |= signal_bit_of(slots[node]);
  };
  if (std::popcount(senders) <= few_nodes) {
    for_each_bit(senders, copy);
  } else {
    for (std::size_t node = 0; node < block_size; ++node) copy(node);
  }
  return signals;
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
      regular_degrees_(network.blocks()),
      has_signals_(std::ranges::any_of(kinds, [](const KindInfo& kind) { return kind.fields.empty(); })),
      broadcast_bits_(needs_wide_slots(kinds) ? slot_bits : half_slot_bits) {
  for (u32 block = 0; block < network.blocks(); ++block)
    regular_degrees_[block] = common_degree(&network.first[std::size_t{block} * block_size]);
  for (RoundMail& mail : rounds_) {
    const std::size_t senders = network.places() + network.crossings.size();
    if (broadcast_bits_ == slot_bits) {
      mail.by_node_wide = Buffer<Slot>(senders);
    } else {
      mail.by_node_short = Buffer<HalfSlot>(senders);
    }
    mail.by_node_byte = Buffer<u8>(has_signals_ ? network.places() : 0);
    mail.by_end = Buffer<Slot>(std::size_t{network.ends()} + 1);
    mail.is_stale = Buffer<bool>(network.blocks());
    mail.is_listed_as_stale = Buffer<bool>(network.blocks());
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
  lane.arena = dispatch.arena_ = &writing_->arena;
  dispatch.outbox_ = &writing_->outboxes[lane_index];
  dispatch.to_mute_.clear();
}

void Transport::fetch(Lane& lane, u32 side) {
  const u32 index = lane.first_place / block_size;
  const u32 ends = lane.block_first[block_size] - lane.block_first[0];
  LaneDispatch& dispatch = lane.dispatch;
  if (ends > dispatch.room_) dispatch.make_room(ends, network_.ends());
  dispatch.first_end_ = lane.block_first[0];
  lane.mailbox.arena_ = &reading_->arena;
  lane.mailbox.signals_ = reading_->signals;
  lane.mailbox.regular_degree_ =
      has_mail_on_all_ends_[side] && scheduler_.block(index).running == ~u64{0} && !block_has_dropped_[index]
          ? regular_degrees_[index]
          : 0;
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

CONGEST_MULTIVERSION void Transport::accept(Lane& lane) {
  LaneDispatch& dispatch = lane.dispatch;
  const std::span<const u64> notes = dispatch.notes();
  RoundMail& mail = *writing_;
  Slot* const slots = dispatch.by_node_.data();
  if (has_signals_)
    dispatch.outbox_->signals |= copy_bytes(slots, lane.senders, &mail.by_node_byte[lane.first_place]);
  const u64 broadcasting =
      mail.by_node_wide.size() != 0
          ? move_broadcasts(slots, lane.senders, !notes.empty(), &mail.by_node_wide[lane.first_place])
          : move_broadcasts(slots, lane.senders, !notes.empty(), &mail.by_node_short[lane.first_place]);
  const u32 ends = lane.block_first[block_size] - lane.block_first[0];
  const bool is_busy = notes.size() * ends_per_listed > ends;
  Outbox& outbox = *dispatch.outbox_;
  outbox.blocks.push_back(
      {lane.first_place / block_size, is_busy ? 0 : static_cast<u32>(notes.size()), broadcasting, is_busy});
  if (is_busy) {
    std::copy_n(dispatch.by_end_.get(), ends, &mail.by_end[lane.block_first[0]]);
    std::fill_n(dispatch.by_end_.get(), ends, no_message);
    mail.is_stale[lane.first_place / block_size] = false;
  } else {
    for (const u64 note : notes) {
      const auto end = static_cast<u32>(note);
      outbox.listed.push_back({std::exchange(dispatch.by_end(end), no_message), end});
    }
  }
  dispatch.forget_notes();
}

template <class Ends>
void Transport::gather(const Lane& lane, Ends ends, u32 count, Slot* slots) const {
  const u32 base = lane.block_first[0];
  const u32* const twins = network_.twin.data() + base;
  if (!reading_->has_broadcasts)
    return gather_from<false>(reading_->by_end.data(), twins, ends, count, slots);
  const auto pull = [&](const auto* sent) {
    gather_from<false>(sent, network_.peer.data() + base, ends, count, slots);
  };
  reading_->fits_bytes ? pull(reading_->by_node_byte.data()) : reading_->with_by_node(pull);
  if (block_has_muted_[lane.first_place / block_size])
    for (u32 i = 0; i < count; ++i) slots[i] = muted_[base + ends[i]] ? no_message : slots[i];
  if (reading_->has_unicasts) gather_from<true>(reading_->by_end.data(), twins, ends, count, slots);
}

u64 Transport::pull_block(Lane& lane, u32 side) const {
  BlockMailbox::Tray& tray = lane.mailbox.tray_;
  const u32 count = lane.block_first[block_size] - lane.block_first[0];
  tray.make_room(count);
  gather(lane, AllEnds(), count, tray.pulled.data());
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
  const u32 count = std::exchange(block.pushed_count, 0);
  const u64 with_mail = std::exchange(block.pushed_to, 0);
  const std::span<const PushedMail> mail(pushed_.data() + (count == 0 ? 0 : block.pushed_end - count), count);
  lane.mailbox.lay_out(mail, lane.block_first[0], with_mail, lane.awake);
  return with_mail;
}

void Transport::mute(std::span<const u32> drops) {
  for (const u32 end : drops) {
    const u32 place = network_.peer[end];
    muted_[network_.twin[end]] = dropped_[end];
    block_has_muted_.store_relaxed(place / block_size, true);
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
  // Separate loops, since within each the cache misses overlap.
  unsorted_.clear();
  for_each_sent(lanes, is_pushed, [&](u32 end, Slot slot) { unsorted_.push_back({slot, end, 0}); });
  for (PushedMail& mail : unsorted_) {
    mail.place = network_.peer[mail.end];
    mail.end = network_.twin[mail.end];
  }
  for (const u32 index : writing_->arrivals)
    if (const auto& crossing = network_.crossings[index]; !pulls_[network_.side_of(crossing.place)])
      unsorted_.push_back({writing_->broadcast(places + index), crossing.end, crossing.place});
  std::erase_if(unsorted_, [&](const PushedMail& mail) {
    return mail.place >= places || !scheduler_.is_running(mail.place);
  });
  sort_by_block();
}

void Transport::sort_by_block() {
  constexpr std::size_t ahead = 16;
  pushed_blocks_.clear();
  for (std::size_t index = 0; index < unsorted_.size(); ++index) {
    if (index + ahead < unsorted_.size())
      __builtin_prefetch(&scheduler_.block(unsorted_[index + ahead].place / block_size).pushed_count);
    const u32 place = unsorted_[index].place;
    Block& block = scheduler_.block(place / block_size);
    if (block.pushed_count++ == 0) pushed_blocks_.push_back(place / block_size);
    block.pushed_to |= u64{1} << place % block_size;
  }
  u32 placed = 0;
  for (const u32 index : pushed_blocks_) {
    Block& block = scheduler_.block(index);
    block.pushed_end = std::exchange(placed, placed + block.pushed_count);
    scheduler_.visit(index);
  }
  if (pushed_.size() < placed) pushed_.resize(placed);
  for (const PushedMail& mail : unsorted_)
    pushed_[scheduler_.block(mail.place / block_size).pushed_end++] = mail;
}

CONGEST_MULTIVERSION u64 Transport::expect(u32 index, Round round) {
  const Block& block = scheduler_.block(index);
  const u64 woken = block.pushed_to | block.due_soon[round % near_rounds] | block.recalled;
  if (block.pushed_count != 0)
    prefetch_object(&pushed_[block.pushed_end - block.pushed_count], block.pushed_count * sizeof(PushedMail));
  const std::size_t place = std::size_t{index} * block_size;
  prefetch_object(&network_.first[place], (block_size + 1) * sizeof(u32));
  if (block_has_dropped_[index]) prefetch_object(&dropped_ports_[place], block_size * sizeof(u32));
  return pulls_[network_.side_of(index * block_size)] ? block.running : woken & block.running;
}

void Transport::expect_ends(u32 index, u64 nodes) const {
  const u32* const first = &network_.first[std::size_t{index} * block_size];
  const bool pulls = pulls_[network_.side_of(index * block_size)];
  if (std::popcount(nodes) > few_nodes) {
    if (block_has_dropped_[index]) prefetch_object(dropped_.data() + first[0], first[block_size] - first[0]);
    if (pulls) prefetch_object(network_.peer.data() + first[0], (first[block_size] - first[0]) * sizeof(u32));
    return;
  }
  for_each_bit(nodes, [&](u32 node) {
    if (block_has_dropped_[index]) prefetch_object(dropped_.data() + first[node], 1);
    if (pulls) prefetch_object(network_.peer.data() + first[node], 1);
  });
}

void Transport::deliver(u32 lanes, const std::array<u64, 2>& sent, u64 longest) {
  const u32 across = network_.kind == NetworkKind::incidence ? 1 : 0;
  std::array<u64, 2> incoming{sent[across], sent[1 - across]};
  for (const u32 crossing : writing_->arrivals)
    ++incoming[network_.side_of(network_.crossings[crossing].place)];
  writing_->lanes = lanes;
  writing_->has_broadcasts = !writing_->arrivals.empty();
  writing_->has_unicasts = false;
  writing_->signals = signal_bit_of(no_message);
  for (Outbox& outbox : std::span(writing_->outboxes).first(lanes)) {
    writing_->signals |= std::exchange(outbox.signals, 0);
    for (const Outbox::Senders& senders : outbox.blocks) {
      writing_->has_broadcasts |= senders.broadcasting != 0;
      writing_->has_unicasts |= senders.is_busy_by_end || senders.listed_ends != 0;
    }
  }
  // Only the short broadcasts of this rank have been looked at.
  if (writing_->has_unicasts || !writing_->arrivals.empty()) writing_->signals = ~u64{0};
  writing_->fits_bytes = has_signals_ && longest < 8 && !writing_->has_unicasts &&
                         network_.crossings.empty() && !writing_->arena.is_used();
  const u64 cost =
      writing_->has_unicasts && network_.ends() >= ends_beyond_cache ? push_cost_beyond_cache : push_cost;
  bool pushes = false;
  for (u32 side = 0; side < 2; ++side) {
    pulls_[side] =
        incoming[side] != 0 && incoming[side] * cost >= scheduler_.running_ends(side) + network_.blocks();
    if (pulls_[side]) scheduler_.visit_side(side);
    const Network::Side& nodes = network_.sides[side];
    has_mail_on_all_ends_[side] =
        pulls_[side] && network_.crossings.empty() &&
        incoming[side] == network_.first[nodes.first_place + nodes.count] - network_.first[nodes.first_place];
    pushes = pushes || (incoming[side] != 0 && !pulls_[side]);
  }
  if (pushes) push(lanes, across);
  if (writing_->has_unicasts && (pulls_[0] || pulls_[1])) ready_for_pulling(*writing_);
  empty(*reading_);
  std::swap(reading_, writing_);
}

void Transport::ready_for_pulling(RoundMail& mail) const {
  for (const u32 block : std::exchange(mail.stale_blocks, {})) {
    mail.is_listed_as_stale[block] = false;
    if (!std::exchange(mail.is_stale[block], false)) continue;
    const u32* const first = &network_.first[std::size_t{block} * block_size];
    std::fill(&mail.by_end[first[0]], &mail.by_end[first[block_size]], no_message);
  }
  for (const Outbox& outbox : std::span(mail.outboxes).first(mail.lanes))
    for (const auto& [slot, end] : outbox.listed) mail.by_end[end] = slot;
  mail.has_listed_by_end = true;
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
        if (has_signals_)
          std::fill_n(&mail.by_node_byte[std::size_t{senders.block} * block_size], block_size, 0);
        if (!senders.is_busy_by_end) continue;
        mail.is_stale[senders.block] = true;
        if (!std::exchange(mail.is_listed_as_stale[senders.block], true))
          mail.stale_blocks.push_back(senders.block);
      }
      if (mail.has_listed_by_end)
        for (const Outbox::Listed& listed : outbox.listed) mail.by_end[listed.end] = no_message;
      outbox.blocks.clear();
      outbox.listed.clear();
      outbox.cursor = {};
    }
    for (const u32 crossing : mail.arrivals) sent[network_.places() + crossing] = 0;
  });
  mail.has_listed_by_end = false;
  mail.arrivals.clear();
  mail.arrivals_cursor = {};
  mail.arena.clear();
}

}  // namespace congest::detail
