#include "sim/engine/hooks/metrics.hpp"

#include <map>

#include "sim/engine/hooks/hooks.hpp"

namespace congest::detail {
namespace {

class AwakeMeter final : public Hook {
 public:
  explicit AwakeMeter(const HookContext& context) : rounds_(context.job.network.places()) {}

  void after_block(u32 /*lane_index*/, Lane& lane, SideCounts& counts) override {
    for_each_bit(lane.awake, [&](u32 node) {
      counts.awake_rounds = std::max(counts.awake_rounds, ++rounds_[lane.first_place + node]);
    });
  }

 private:
  std::vector<u64> rounds_;  ///< By place.
};

class LinkMeter final : public Hook {
 public:
  explicit LinkMeter(const HookContext& context)
      : network_(context.job.network),
        link_bits_(network_.ends()),
        direct_bits_(context.job.options.model == NetworkModel::clique ? network_.places() : 0) {}

  void after_block(u32 /*lane_index*/, Lane& lane, SideCounts& counts) override {
    const auto carry = [&](u64& so_far, Slot slot) {
      counts.max_link_bits = std::max(counts.max_link_bits, so_far += lane.arena->open(slot).size());
    };
    for_each_on_links(
        lane, [&](NodeId /*from*/, u32 end, Slot slot, KindId /*kind*/) { carry(link_bits_[end], slot); });
    for (const DirectMessage& sent : lane.direct.of_block())
      carry(direct_bits_[network_.place_of(sent.from)][sent.to], sent.slot);
  }

 private:
  const Network& network_;
  std::vector<u64> link_bits_;                      ///< By end.
  std::vector<std::map<NodeId, u64>> direct_bits_;  ///< By place and receiver.
};

class CutMeter final : public Hook {
 public:
  explicit CutMeter(const HookContext& context)
      : is_inside_(context.job.options.measures.cut.value()), is_peer_inside_(context.job.network.ends()) {
    for (u32 end = 0; end < is_peer_inside_.size(); ++end)
      is_peer_inside_[end] = is_inside_[context.job.network.peer_id(end)];
  }

  void after_block(u32 /*lane_index*/, Lane& lane, SideCounts& counts) override {
    for_each_on_links(lane, [&](NodeId from, u32 end, Slot slot, KindId /*kind*/) {
      if (is_inside_[from] != is_peer_inside_[end]) counts.cut_bits += lane.arena->open(slot).size();
    });
    for (const DirectMessage& sent : lane.direct.of_block())
      if (is_inside_[sent.from] != is_inside_[sent.to]) counts.cut_bits += lane.arena->open(sent.slot).size();
  }

 private:
  const std::vector<bool>& is_inside_;
  std::vector<bool> is_peer_inside_;  ///< By end.
};

template <class Meter>
std::unique_ptr<Hook> make_meter(const HookContext& context) {
  return std::make_unique<Meter>(context);
}

template <class Meter, bool WantedMeasures::*wish>
Metric on_request(const char* measure, const char* field, const char* label, u64 SideCounts::*count) {
  return {field,
          label,
          count,
          measure,
          wish,
          [](const WantedMeasures& wanted) { return wanted.*wish; },
          make_meter<Meter>};
}

Metric of_synchroniser(const char* field, const char* label, u64 SideCounts::*count) {
  return {.field = field,
          .label = label,
          .count = count,
          .applies = [](const NetworkFaults& /*faults*/, SynchroniserKind kind) {
            return kind != SynchroniserKind::none;
          }};
}

}  // namespace

std::span<const Metric> all_metrics() {
  static const std::array table{
      Metric{"lost", "lost messages", &SideCounts::lost},
      Metric{"crashed", "crashed nodes", &SideCounts::crashed},
      Metric{
          .field = "delayed",
          .label = "delayed messages",
          .count = &SideCounts::delayed,
          .applies = [](const NetworkFaults& faults, SynchroniserKind /*kind*/) { return faults.delay > 1; }},
      of_synchroniser("pulses", "pulses", &SideCounts::pulses),
      of_synchroniser("payload_messages", "the protocol's own messages", &SideCounts::payload_messages),
      of_synchroniser("payload_bits", "the protocol's own bits", &SideCounts::payload_bits),
      on_request<AwakeMeter, &WantedMeasures::awake>("awake", "awake_rounds", "awake rounds",
                                                     &SideCounts::awake_rounds),
      on_request<LinkMeter, &WantedMeasures::links>("links", "max_link_bits", "most bits on a link",
                                                    &SideCounts::max_link_bits),
      Metric{"cut_bits", "bits across the cut", &SideCounts::cut_bits, "cut", nullptr,
             [](const WantedMeasures& wanted) { return wanted.cut.has_value(); }, make_meter<CutMeter>}};
  return table;
}

}  // namespace congest::detail
