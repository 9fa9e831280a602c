#include "sim/engine/mpi/border.hpp"

#include <algorithm>

namespace congest {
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

}  // namespace

Border::Border(const Network& network, Ranks& ranks)
    : network_(network), ranks_(ranks), on_border_(network.blocks()), batches_(ranks.size()) {
  for (const Network::Crossing& crossing : network.crossings) on_border_[crossing.place / block_size] = true;
}

// A short message is one word, its link's index above its slot. Any other has no slot there, and is followed
// by its heading and bits.
void Border::exchange(Transport& transport, u32 lanes, RoundSummary& summary) {
  for (Words& batch : batches_) {
    batch.clear();
    put_summary(batch, summary);
  }
  const u32 places = network_.places();
  const auto is_on_border = [&](u32 block) -> bool { return on_border_[block]; };
  transport.for_each_sent(lanes, is_on_border, [&](u32 end, Slot slot) {
    if (network_.peer[end] < places) return;
    const u32 crossing = network_.peer[end] - places;
    const u32 rank = network_.crossings[crossing].rank;
    Words& batch = batches_[rank];
    batch.push_back(u64{crossing - network_.first_crossing[rank]} << 32 |
                    (slot < in_arena ? slot : in_arena));
    if (slot < in_arena) return;
    const BitReader bits = transport.sent().open(slot);
    batch.push_back(is_address(slot) ? transport.sent().heading(slot) : bits.size());
    for (u64 index = 0; index < bits.word_count(); ++index) batch.push_back(bits.word(index));
  });

  ranks_.exchange(batches_);

  summary = {};
  for (u32 rank = 0; rank < batches_.size(); ++rank) {
    const u64* in = batches_[rank].data();
    const u64* const end = in + batches_[rank].size();
    const RoundSummary theirs = take_summary(in);
    summary.merge(theirs);
    summary.side.add(theirs.side);
    while (in != end) {
      const u32 crossing = network_.first_crossing[rank] + static_cast<u32>(*in >> 32);
      const auto slot = static_cast<HalfSlot>(*in++);
      if (slot < in_arena) {
        const BitReader bits = transport.sent().open(slot);
        const u64 word = bits.word(0);
        transport.arrive(crossing, &word, bits.size());
      } else {
        const u64 heading = *in++;
        transport.arrive(crossing, in, heading);
        in += ceil_div(heading & low_bits(length_bits), 64);
      }
    }
  }
}

Scheduler::Unfinished Border::combine(const Scheduler::Unfinished& own) {
  Scheduler::Unfinished all;
  for (const auto& [count, first_few] : ranks_.share(std::pair(own.count, own.first_few))) {
    all.count += count;
    all.first_few.insert(all.first_few.end(), first_few.begin(), first_few.end());
  }
  std::ranges::sort(all.first_few);
  all.first_few.resize(std::min(all.first_few.size(), Scheduler::Unfinished::named));
  return all;
}

}  // namespace congest
