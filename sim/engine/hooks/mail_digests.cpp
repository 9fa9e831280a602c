#include "sim/engine/hooks/mail_digests.hpp"

#include "sim/engine/hooks/hooks.hpp"

namespace congest::detail {
namespace {

class MailDigester final : public Hook {
 public:
  explicit MailDigester(const HookContext& context)
      : network_(context.job.network), digests_(*context.job.mail_digests), by_lane_(context.most_lanes) {
    digests_ = {};
  }

  void after_block(u32 lane_index, Lane& lane, SideCounts& /*counts*/) override {
    std::array<u64, block_size> sums{};
    const auto add = [&](NodeId from, NodeId to, Slot slot) {
      const BitReader bits = lane.arena->open(slot);
      Hash hash = Hash().add(from).add(to).add(bits.size());
      for (u64 index = 0; index < bits.word_count(); ++index) hash.add(bits.word(index));
      sums.at(from - lane.first_id) += hash.value();
    };
    for_each_on_links(lane, [&](NodeId from, u32 end, Slot slot, KindId /*kind*/) {
      add(from, network_.peer_id(end), slot);
    });
    for (const DirectMessage& message : lane.direct.of_block()) add(message.from, message.to, message.slot);
    for (u32 node = 0; node < block_size; ++node)
      if (sums.at(node) != 0) by_lane_[lane_index].senders.emplace_back(lane.first_id + node, sums.at(node));
  }

  // A round with an error is left out, since how far it got depends on how the nodes were shared out.
  void end_round(Round round, RoundSummary& summary) override {
    constexpr std::size_t most_senders = 1 << 20;
    if (summary.failure.status == Status::error) return;
    if (digests_.by_sender.size() > most_senders)
      digests_.first_without_senders = std::min(digests_.first_without_senders, round);
    u64 sum = 0;
    for (OfLane& own : by_lane_) {
      for (const auto& [node, digest] : own.senders) {
        sum += digest;
        if (round < digests_.first_without_senders) digests_.by_sender.emplace_back(round, node, digest);
      }
      own.senders.clear();
    }
    if (sum != 0) digests_.by_round.emplace_back(round, sum);
  }

 private:
  struct alignas(64) OfLane {
    std::vector<std::pair<NodeId, u64>> senders;
  };

  const Network& network_;
  MailDigests& digests_;
  std::vector<OfLane> by_lane_;
};

}  // namespace

std::unique_ptr<Hook> mail_digest_hook(const HookContext& context) {
  return std::make_unique<MailDigester>(context);
}

}  // namespace congest::detail
