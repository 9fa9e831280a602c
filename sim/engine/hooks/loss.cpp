// Takes the messages that are lost out of the mail, and counts them.
#include "sim/engine/hooks/hooks.hpp"
#include "sim/engine/hooks/loss_model.hpp"
#include "sim/engine/step/mail_editor.hpp"
#include "sim/support/multiversion.hpp"

namespace congest::detail {
namespace {

class Loss final : public Hook {
 public:
  explicit Loss(const HookContext& context)
      : job_(context.job),
        by_lane_(context.most_lanes),
        owners_(job_.network.ends()),
        peers_(job_.network.ends()) {
    const Network& network = job_.network;
    for (u32 end = 0; end < peers_.size(); ++end) peers_[end] = network.peer_id(end);
    for (u32 place = 0; place < network.places(); ++place)
      std::fill(owners_.begin() + network.first[place], owners_.begin() + network.first[place + 1],
                network.id_of(place));
  }

  void before_block(u32 lane_index, Lane& lane) override {
    if (lane.awake != 0) take_out_lost(lane, scratch_for(lane_index, lane));
  }

  // Counted at the senders, since mail to a node that has halted is never laid out.
  void after_block(u32 lane_index, Lane& lane, SideCounts& counts) override {
    counts.lost += count_lost(lane, scratch_for(lane_index, lane));
    if (!job_.plan.vital_kinds.empty()) counts.lost_vital_kinds |= lost_vital_kinds(lane);
  }

 private:
  struct alignas(64) Scratch {
    std::vector<u32> is_lost;  ///< By end of the block.
    MailEditor editor;
  };

  static u32 ends_of(const Lane& lane) { return lane.block_first[block_size] - lane.block_first[0]; }
  LossModel losses_of(Round round) const { return {job_.options.faults, job_.options.seed, round}; }
  Scratch& scratch_for(u32 lane_index, const Lane& lane) {
    Scratch& scratch = by_lane_[lane_index];
    if (scratch.is_lost.size() < ends_of(lane)) scratch.is_lost.resize(ends_of(lane));
    return scratch;
  }

  /// Leaves awake only the nodes that still have a reason.
  CONGEST_MULTIVERSION void take_out_lost(Lane& lane, Scratch& scratch) const {
    const LossModel losses = losses_of(lane.round - 1);
    const u32 first = lane.block_first[0];
    const u32 extent = lane.mailbox.extent(lane.awake);
    if (extent == 0) return;
    // With much mail, deciding for all ends at once is cheaper than for each message.
    if (6 * u64{extent} >= ends_of(lane)) {
      losses.mark_lost(&peers_[first], &owners_[first], ends_of(lane), scratch.is_lost.data());
    } else {
      for (const u32 end : lane.mailbox.all_ends(extent))
        scratch.is_lost[end] = losses.is_lost(peers_[first + end], owners_[first + end]) ? 1 : 0;
    }
    lane.awake = scratch.editor.take_out(lane.mailbox, lane.awake, extent, scratch.is_lost.data()) |
                 lane.due | lane.recalled;
  }

  CONGEST_MULTIVERSION u64 count_lost(Lane& lane, Scratch& scratch) const {
    const LossModel losses = losses_of(lane.round);
    const u32 first = lane.block_first[0];
    const u32 ends = ends_of(lane);
    u32 lost = 0;
    if (ends != 0 && lane.tally.messages - lane.direct.of_block().size() == ends) {
      losses.mark_lost(&owners_[first], &peers_[first], ends, scratch.is_lost.data());
      for (const u32 mark : std::span(scratch.is_lost).first(ends)) lost += mark;
    } else {
      for_each_on_links(lane, [&](NodeId from, u32 end, Slot /*slot*/, KindId /*kind*/) {
        lost += losses.is_lost(from, peers_[end]) ? 1U : 0U;
      });
    }
    for (const DirectMessage& sent : lane.direct.of_block())
      lost += losses.is_lost(sent.from, sent.to) ? 1U : 0U;
    return lost;
  }

  u64 lost_vital_kinds(Lane& lane) const {
    const LossModel losses = losses_of(lane.round);
    const std::vector<VitalKind>& vital = job_.plan.vital_kinds;
    u64 lost = 0;
    for_each_on_links(lane, [&](NodeId from, u32 end, Slot /*slot*/, KindId kind) {
      for (std::size_t index = 0; index < vital.size(); ++index)
        if (vital[index].kind == kind && losses.is_lost(from, peers_[end])) lost |= u64{1} << index;
    });
    return lost;
  }

  const Job& job_;
  std::vector<Scratch> by_lane_;
  std::vector<NodeId> owners_, peers_;  ///< By end.
};

}  // namespace

std::unique_ptr<Hook> loss_hook(const HookContext& context) { return std::make_unique<Loss>(context); }

}  // namespace congest::detail
