// Carries the clique's direct messages to the next round. One comes in at a port past the receiver's own, by
// as much as there are smaller ids than its sender's.
#include "sim/engine/hooks/hooks.hpp"
#include "sim/engine/hooks/loss_model.hpp"
#include "sim/engine/step/local_inputs.hpp"
#include "sim/engine/step/mail_editor.hpp"

namespace congest::detail {
namespace {

class Clique final : public Hook {
 public:
  explicit Clique(const HookContext& context)
      : job_(context.job),
        scheduler_(context.scheduler),
        transport_(context.transport),
        by_lane_(context.most_lanes) {
    for (u32 side = 0; side < 2; ++side)
      first_ids_.at(side) = share(job_, job_.network.sides.at(side).first_id);
  }

  /// Adds the direct messages to the block's mail, and wakes the nodes that have some.
  void before_block(u32 lane_index, Lane& lane) override {
    by_lane_[lane_index].sheet = &lane.direct;
    lane.direct.begin_block();
    auto next = std::ranges::lower_bound(arrived_, lane.first_place, {}, &Arrived::place);
    if (next == arrived_.end() || next->place >= lane.first_place + block_size) return;
    MailEditor& editor = by_lane_[lane_index].editor;
    editor.clear();
    for (u32 node = 0; node < block_size; ++node) {
      if ((lane.awake >> node & 1) != 0) editor.keep(lane.mailbox, node);
      for (; next != arrived_.end() && next->place == lane.first_place + node; ++next)
        editor.add(node, lane.block_first[node + 1] - lane.block_first[0] + next->sender, next->slot);
    }
    lane.awake |= editor.put_in(lane.mailbox, lane.mailbox.arena());
    transport_.count_live_ports(lane);
  }

  void end_round(Round round, RoundSummary& summary) override {
    if (summary.failure.status == Status::error) return;
    const LossModel losses(job_.options.faults, job_.options.seed, round);
    for (const OfLane& of_lane : by_lane_) {
      if (of_lane.sheet == nullptr) continue;
      for (const DirectMessage& message : of_lane.sheet->messages())
        if (!losses.is_lost(message.from, message.to)) sent_.push_back(message);
      of_lane.sheet->messages().clear();
    }
    if (job_.options.ranks != nullptr) exchange(*job_.options.ranks);
    arrived_.clear();
    for (const DirectMessage& message : sent_) {
      const u32 place = job_.network.place_of(message.to);
      arrived_.push_back({place, job_.inputs.rank_of_id(message.from), message.slot});
      scheduler_.visit(place / block_size);
    }
    sent_.clear();
    std::ranges::sort(arrived_);
  }

 private:
  struct Arrived {
    u32 place;
    u32 sender;  ///< How many ids are smaller than its.
    Slot slot;
    auto operator<=>(const Arrived&) const = default;
  };
  struct alignas(64) OfLane {
    MailEditor editor;
    DirectSheet* sheet = nullptr;
  };

  u32 owner_of(NodeId node) const {
    const std::vector<NodeId>& starts = first_ids_[node < job_.instance.vertices() ? 0 : 1];
    return static_cast<u32>(std::ranges::upper_bound(starts, node) - starts.begin() - 1);
  }

  /// Swaps the messages to other ranks' nodes for those to this rank's.
  void exchange(Ranks& ranks) {
    std::vector<Words> batches(ranks.size());
    std::erase_if(sent_, [&](const DirectMessage& message) {
      const u32 owner = owner_of(message.to);
      if (owner == ranks.rank()) return false;
      batches[owner].push_back(u64{message.from} << 32 | message.to);
      transport_.sent().pack(message.slot, batches[owner]);
      return true;
    });
    ranks.exchange(batches);
    for (const Words& batch : batches)
      for (const u64* in = batch.data(); in != batch.data() + batch.size();
           in += 1 + Arena::packed_words(in[1]))
        sent_.push_back({static_cast<NodeId>(in[0] >> 32), static_cast<NodeId>(in[0]),
                         transport_.keep(in + 2, in[1]), 0});
  }

  const Job& job_;
  Scheduler& scheduler_;
  Transport& transport_;
  std::vector<OfLane> by_lane_;
  std::array<std::vector<NodeId>, 2> first_ids_;  ///< By side and rank.
  std::vector<DirectMessage> sent_;
  std::vector<Arrived> arrived_;
};

}  // namespace

std::unique_ptr<Hook> clique_hook(const HookContext& context) { return std::make_unique<Clique>(context); }

}  // namespace congest::detail
