#include "sim/engine/hooks/clique.hpp"

#include "sim/engine/step/local_inputs.hpp"

namespace congest::detail {

Clique::Clique(const Job& job, Scheduler& scheduler, Transport& transport)
    : job_(job), scheduler_(scheduler), transport_(transport) {
  for (u32 side = 0; side < 2 && job.options.ranks != nullptr; ++side)
    first_ids_.at(side) = job.options.ranks->share(job.network.sides.at(side).first_id);
}

void Clique::collect(DirectSheet& sheet) {
  sent_.insert(sent_.end(), sheet.messages().begin(), sheet.messages().end());
  sheet.messages().clear();
}

u32 Clique::owner_of(NodeId node) const {
  const std::vector<NodeId>& starts = first_ids_[node < job_.instance.vertices() ? 0 : 1];
  return static_cast<u32>(std::ranges::upper_bound(starts, node) - starts.begin() - 1);
}

void Clique::exchange() {
  Ranks& ranks = *job_.options.ranks;
  std::vector<Words> batches(ranks.size());
  std::erase_if(sent_, [&](const DirectMessage& message) {
    const u32 owner = owner_of(message.to);
    if (owner == ranks.rank()) return false;
    const BitReader bits = transport_.sent().open(message.slot);
    Words& batch = batches[owner];
    batch.push_back(u64{message.from} << 32 | message.to);
    batch.push_back(is_address(message.slot) ? transport_.sent().heading(message.slot) : bits.size());
    for (u64 index = 0; index < bits.word_count(); ++index) batch.push_back(bits.word(index));
    return true;
  });
  ranks.exchange(batches);
  for (const Words& batch : batches)
    for (const u64* in = batch.data(); in != batch.data() + batch.size();
         in += 2 + ceil_div(in[1] & low_bits(length_bits), 64))
      sent_.push_back(
          {static_cast<NodeId>(in[0] >> 32), static_cast<NodeId>(in[0]), transport_.keep(in + 2, in[1]), 0});
}

void Clique::deliver(const LossModel& losses) {
  std::erase_if(sent_,
                [&](const DirectMessage& message) { return losses.is_lost(message.from, message.to); });
  if (job_.options.ranks != nullptr) exchange();
  arrived_.clear();
  for (const DirectMessage& message : sent_) {
    const u32 place = job_.network.place_of(message.to);
    arrived_.push_back({place, job_.inputs.rank_of_id(message.from), message.slot});
    scheduler_.visit(place / block_size);
  }
  sent_.clear();
  std::ranges::sort(arrived_);
}

void Clique::fetch(Lane& lane, MailEditor& room) const {
  auto next = std::ranges::lower_bound(arrived_, lane.first_place, {}, &Arrived::place);
  if (next == arrived_.end() || next->place >= lane.first_place + block_size) return;
  room = {};
  for (u32 node = 0; node < block_size; ++node) {
    for (u32 index = 0; (lane.awake >> node & 1) != 0 && index < lane.mailbox.size(node); ++index)
      room.add(node, lane.mailbox.ends(node)[index], lane.mailbox.slots(node)[index]);
    for (; next != arrived_.end() && next->place == lane.first_place + node; ++next)
      room.add(node, lane.block_first[node + 1] - lane.block_first[0] + next->sender, next->slot);
  }
  lane.awake |= room.put_in(lane.mailbox, lane.mailbox.arena());
  transport_.count_live_ports(lane);
}

}  // namespace congest::detail
