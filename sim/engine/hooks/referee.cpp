#include "sim/engine/hooks/referee.hpp"

#include "sim/engine/step/local_inputs.hpp"
#include "sim/support/multiversion.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

/// In the place of the neighbour: the sender's messages were not all the same.
constexpr NodeId messages_differ = std::numeric_limits<NodeId>::max();

/// Whether deciding for all ends at once is cheaper than for each message.
bool is_dense(u64 messages, u64 ends) { return 6 * messages >= ends; }

bool have_same_bits(BitReader one, BitReader other) {
  if (one.size() != other.size()) return false;
  while (one.left() != 0)
    if (const auto piece = static_cast<u32>(std::min<u64>(one.left(), 64));
        one.take(piece) != other.take(piece))
      return false;
  return true;
}

/// Calls visit(sender, end, slot, kind) for each message that the lane's block has sent across a link of the
/// input.
template <class Visit>
void for_each_on_links(Lane& lane, const Visit& visit) {
  for_each_bit(lane.senders, [&](u32 node) {
    const Slot slot = lane.block_sent[node];
    const u32 last = slot == by_port ? 0 : lane.block_first[node + 1];
    for (u32 end = lane.block_first[node]; end < last; ++end)
      if (!lane.dispatch.is_dropped(end)) visit(lane.first_id + node, end, slot, lane.kinds[node]);
  });
  for (const Unicast& sent : lane.dispatch.list_unicasts(lane.block_first))
    visit(lane.first_id + sent.place - lane.first_place, sent.end, sent.slot, sent.kind);
}

}  // namespace

Referee::Referee(const Job& job, Scheduler& scheduler, Transport& transport, u32 lanes)
    : job_(job),
      faults_(job.options.faults),
      scheduler_(scheduler),
      desks_(lanes),
      loses_mail_(faults_.loss > 0 || faults_.churn > 0),
      schedule_(faults_.schedule(job.instance.nodes(job.network.kind), job.options.seed)),
      crashed_by_block_(job.network.blocks()) {
  const Network& network = job.network;
  const WantedMeasures& measures = job.options.measures;
  if (job.options.model == NetworkModel::clique) direct_.emplace(job, scheduler, transport);
  peers_.resize(loses_mail_ || measures.cut ? network.ends() : 0);
  for (u32 end = 0; end < peers_.size(); ++end) peers_[end] = network.peer_id(end);
  owners_.resize(loses_mail_ ? network.ends() : 0);
  for (u32 place = 0; loses_mail_ && place < network.places(); ++place)
    std::fill(owners_.begin() + network.first[place], owners_.begin() + network.first[place + 1],
              network.id_of(place));
  awake_rounds_.resize(measures.awake ? network.places() : 0);
  link_bits_.resize(measures.links ? network.ends() : 0);
  direct_bits_.resize(measures.links && direct_ ? network.places() : 0);
}

void Referee::begin_round(Round round, RoundSummary& summary) {
  const Network& network = job_.network;
  for (; next_crash() <= round; ++next_crash_) {
    const NodeId node = schedule_[next_crash_].node;
    if (!network.sides[0].has(node) && !network.sides[1].has(node)) continue;
    const u32 place = network.place_of(node);
    const u64 bit = u64{1} << place % block_size;
    if (!scheduler_.is_running(place)) continue;
    const PhaseMark phase = job_.program.counted_phase_of(network.side_of(place), place);
    if (phase.name != nullptr) summary.phases.push_back({phase.ordinal, phase.name, {.entered = -1}});
    scheduler_.remove(place);
    crashed_by_block_[place / block_size] |= bit;
    crashed_.push_back(node);
    ++summary.side.crashed;
    if (job_.options.observer != nullptr) job_.options.observer->see_crash(node);
  }
}

void Referee::before_steps(u32 lane_index, Lane& lane) {
  const u32 block = lane.first_place / block_size;
  lane.crashed = crashed_by_block_[block];
  Desk& desk = desks_[lane_index];
  if (loses_mail_ && lane.awake != 0) take_out_lost(lane, desk);
  if (direct_) {
    desk.sheet = &lane.direct;
    lane.direct.begin_block();
    direct_->fetch(lane, desk.with_direct);
  }
  lane.awake &= scheduler_.block(block).running;
}

CONGEST_MULTIVERSION void Referee::take_out_lost(Lane& lane, Desk& desk) const {
  const LossModel losses = losses_of(lane.round - 1);
  const u32 first = lane.block_first[0];
  const u32 ends = lane.block_first[block_size] - first;
  const u32 extent = lane.mailbox.extent(lane.awake);
  if (desk.is_lost.size() < ends) desk.is_lost.resize(ends);
  if (extent == 0) return;
  if (is_dense(extent, ends)) {
    losses.mark_lost(&peers_[first], &owners_[first], ends, desk.is_lost.data());
  } else {
    for (const u32 end : lane.mailbox.all_ends(extent))
      desk.is_lost[end] = losses.is_lost(peers_[first + end], owners_[first + end]) ? 1 : 0;
  }
  lane.awake = lane.mailbox.take_out(lane.awake, extent, desk.is_lost.data()) | lane.due | lane.recalled;
}

// At the senders, since mail to a node that has halted is never laid out.
CONGEST_MULTIVERSION u64 Referee::count_lost(Lane& lane, Desk& desk) const {
  const LossModel losses = losses_of(lane.round);
  const u32 first = lane.block_first[0];
  const u32 ends = lane.block_first[block_size] - first;
  u32 lost = 0;
  if (ends != 0 && lane.tally.messages - lane.direct.of_block().size() == ends) {
    if (desk.is_lost.size() < ends) desk.is_lost.resize(ends);
    losses.mark_lost(&owners_[first], &peers_[first], ends, desk.is_lost.data());
    for (const u32 mark : std::span(desk.is_lost).first(ends)) lost += mark;
  } else {
    for_each_on_links(lane, [&](NodeId from, u32 end, Slot /*slot*/, KindId /*kind*/) {
      lost += losses.is_lost(from, peers_[end]) ? 1U : 0U;
    });
  }
  for (const DirectMessage& sent : lane.direct.of_block())
    lost += losses.is_lost(sent.from, sent.to) ? 1U : 0U;
  return lost;
}

u64 Referee::lost_vital_kinds(Lane& lane) const {
  const LossModel losses = losses_of(lane.round);
  u64 lost = 0;
  for_each_on_links(lane, [&](NodeId from, u32 end, Slot /*slot*/, KindId kind) {
    for (std::size_t index = 0; index < job_.plan.vital_kinds.size(); ++index)
      if (job_.plan.vital_kinds[index].kind == kind && losses.is_lost(from, peers_[end]))
        lost |= u64{1} << index;
  });
  return lost;
}

void Referee::after_steps(u32 lane_index, Lane& lane, SideCounts& counts) {
  if (loses_mail_) counts.lost += count_lost(lane, desks_[lane_index]);
  if (loses_mail_ && !job_.plan.vital_kinds.empty()) counts.lost_vital_kinds |= lost_vital_kinds(lane);
  if (job_.options.measures.any()) measure(lane, counts);
  if (job_.options.model == NetworkModel::broadcast) note_slights(lane, desks_[lane_index].slights);
}

void Referee::measure(Lane& lane, SideCounts& counts) {
  const WantedMeasures& measures = job_.options.measures;
  if (measures.awake)
    for_each_bit(lane.awake, [&](u32 node) {
      counts.awake_rounds = std::max(counts.awake_rounds, ++awake_rounds_[lane.first_place + node]);
    });
  if (!measures.links && !measures.cut) return;
  const auto carry = [&](u64& so_far, u64 bits) {
    counts.max_link_bits = std::max(counts.max_link_bits, so_far += bits);
  };
  const auto crosses = [&](NodeId from, NodeId to) { return (*measures.cut)[from] != (*measures.cut)[to]; };
  for_each_on_links(lane, [&](NodeId from, u32 end, Slot slot, KindId /*kind*/) {
    const u64 bits = lane.arena->open(slot).size();
    if (measures.links) carry(link_bits_[end], bits);
    if (measures.cut && crosses(from, peers_[end])) counts.cut_bits += bits;
  });
  for (const DirectMessage& sent : lane.direct.of_block()) {
    const u64 bits = lane.arena->open(sent.slot).size();
    if (measures.links) carry(direct_bits_[job_.network.place_of(sent.from)][sent.to], bits);
    if (measures.cut && crosses(sent.from, sent.to)) counts.cut_bits += bits;
  }
}

// Whether a neighbour has halted is settled only once the round is over.
void Referee::note_slights(const Lane& lane, std::vector<Slight>& slights) const {
  const Network& network = job_.network;
  for_each_bit(lane.senders, [&](u32 node) {
    const u32 place = lane.first_place + node;
    Slot first = no_message;
    for (u32 end = lane.first[place]; end < lane.first[place + 1]; ++end) {
      const Slot slot = lane.dispatch.sent(place, end);
      if (slot == no_message) {
        if (network.peer[end] >= network.places() || scheduler_.is_running(network.peer[end]))
          slights.emplace_back(lane.first_id + node, network.peer_id(end));
      } else if (first == no_message) {
        first = slot;
      } else if (slot != first && !have_same_bits(lane.arena->open(slot), lane.arena->open(first))) {
        slights.emplace_back(lane.first_id + node, messages_differ);
      }
    }
  });
}

NodeFailure Referee::first_slight(Round round) {
  const Network& network = job_.network;
  Ranks* const ranks = job_.options.ranks;
  std::vector<Slight> own;
  for (Desk& desk : desks_) {
    own.insert(own.end(), desk.slights.begin(), desk.slights.end());
    desk.slights.clear();
  }
  constexpr Slight none{messages_differ, messages_differ};
  Slight first = none;
  for (const std::vector<Slight>& slights : ranks != nullptr ? ranks->share(own) : std::vector(1, own)) {
    for (const auto& [sender, neighbour] : slights) {
      const bool is_here = network.sides[0].has(neighbour) || network.sides[1].has(neighbour);
      if (neighbour == messages_differ || (is_here && scheduler_.is_running(network.place_of(neighbour))))
        first = std::min(first, {sender, neighbour});
    }
  }
  if (ranks != nullptr) first = std::ranges::min(ranks->share(first));
  if (first == none) return {};
  const auto name = [&](NodeId node) { return job_.instance.node_name(network.kind, node); };
  return {Status::error, first.first,
          cat("round ", round, ", ", name(first.first),
              ": in the broadcast model all neighbours that have not halted get the same message, but ",
              first.second == messages_differ ? "its messages differ" : name(first.second) + " gets none")};
}

void Referee::end_round(Round round, RoundSummary& summary) {
  if (summary.failure.status == Status::error) return;
  if (job_.options.model == NetworkModel::broadcast && summary.tally.messages != 0)
    summary.failure.merge(first_slight(round));
  if (!direct_) return;
  for (const Desk& desk : desks_)
    if (desk.sheet != nullptr) direct_->collect(*desk.sheet);
  direct_->deliver(losses_of(round));
}

}  // namespace congest::detail
