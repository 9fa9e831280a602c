#include "sim/engine/mpi/border.hpp"

namespace congest::detail {
namespace {

using PackedSummary = std::tuple<Tally, bool, Round, NodeFailure, std::vector<NamedPhaseChange>, SideCounts>;

void put_summary(Words& out, const RoundSummary& summary) {
  const auto& [tally, any_ran, next_timer, failure, phases, side] = summary;
  Codec<PackedSummary>::put(out, {tally, any_ran, next_timer, failure, phases, side});
}

RoundSummary take_summary(const u64*& in) {
  const auto [tally, any_ran, next_timer, failure, phases, side] = Codec<PackedSummary>::take(in);
  return {tally, any_ran, next_timer, failure, phases, side};
}

/// In a batch, a short message is one word: its link's index above its slot. Any other has no slot there, and
/// follows packed.
class Border final : public Hook {
 public:
  explicit Border(const HookContext& context)
      : network_(context.job.network),
        ranks_(*context.job.options.ranks),
        transport_(context.transport),
        lanes_used_(context.lanes_used),
        on_border_(network_.blocks()),
        batches_(ranks_.size()) {
    for (const Network::Crossing& crossing : network_.crossings)
      on_border_[crossing.place / block_size] = true;
  }

  void end_round(Round /*round*/, RoundSummary& summary) override {
    fill_batches(summary);
    ranks_.exchange(batches_);
    summary = {};
    for (u32 rank = 0; rank < batches_.size(); ++rank) take_batch(rank, summary);
  }

 private:
  void fill_batches(const RoundSummary& summary) {
    for (Words& batch : batches_) {
      batch.clear();
      put_summary(batch, summary);
    }
    const u32 places = network_.places();
    const auto is_on_border = [&](u32 block) -> bool { return on_border_[block]; };
    transport_.for_each_sent(lanes_used_, is_on_border, [&](u32 end, Slot slot) {
      if (network_.peer[end] < places) return;
      const u32 crossing = network_.peer[end] - places;
      const u32 rank = network_.crossings[crossing].rank;
      Words& batch = batches_[rank];
      batch.push_back(u64{crossing - network_.first_crossing[rank]} << 32 |
                      (slot < in_arena ? slot : in_arena));
      if (slot >= in_arena) transport_.sent().pack(slot, batch);
    });
  }

  void take_batch(u32 rank, RoundSummary& summary) {
    const u64* in = batches_[rank].data();
    const u64* const end = in + batches_[rank].size();
    const RoundSummary theirs = take_summary(in);
    summary.merge(theirs);
    summary.side.add(theirs.side);
    while (in != end) {
      const u32 crossing = network_.first_crossing[rank] + static_cast<u32>(*in >> 32);
      const auto slot = static_cast<HalfSlot>(*in++);
      if (slot < in_arena) {
        const BitReader bits = transport_.sent().open(slot);
        const u64 word = bits.word(0);
        transport_.arrive(crossing, &word, bits.size());
      } else {
        transport_.arrive(crossing, in + 1, *in);
        in += Arena::packed_words(*in);
      }
    }
  }

  const Network& network_;
  Ranks& ranks_;
  Transport& transport_;
  const u32& lanes_used_;
  std::vector<bool> on_border_;  ///< By block.
  std::vector<Words> batches_;
};

}  // namespace

std::unique_ptr<Hook> border_hook(const HookContext& context) { return std::make_unique<Border>(context); }

}  // namespace congest::detail
