// In the broadcast model a node sends the same to all neighbours that still run, or nothing.
#include "sim/engine/hooks/hooks.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

bool have_same_bits(BitReader one, BitReader other) {
  if (one.size() != other.size()) return false;
  while (one.left() != 0)
    if (const auto piece = static_cast<u32>(std::min<u64>(one.left(), 64));
        one.take(piece) != other.take(piece))
      return false;
  return true;
}

class BroadcastRule final : public Hook {
 public:
  explicit BroadcastRule(const HookContext& context)
      : job_(context.job), scheduler_(context.scheduler), by_lane_(context.most_lanes) {}

  // These are only suspects, since whether a neighbour has halted is settled once the round is over.
  void after_block(u32 lane_index, Lane& lane, SideCounts& /*counts*/) override {
    const Network& network = job_.network;
    std::vector<Breach>& suspects = by_lane_[lane_index].breaches;
    for_each_bit(lane.senders, [&](u32 node) {
      const u32 place = lane.first_place + node;
      Slot first = no_message;
      for (u32 end = lane.first[place]; end < lane.first[place + 1]; ++end) {
        const Slot slot = lane.dispatch.sent(place, end);
        if (slot == no_message) {
          if (network.peer[end] >= network.places() || scheduler_.is_running(network.peer[end]))
            suspects.emplace_back(lane.first_id + node, network.peer_id(end));
        } else if (first == no_message) {
          first = slot;
        } else if (slot != first && !have_same_bits(lane.arena->open(slot), lane.arena->open(first))) {
          suspects.emplace_back(lane.first_id + node, messages_differ);
        }
      }
    });
  }

  void end_round(Round round, RoundSummary& summary) override {
    if (summary.failure.status == Status::error || summary.tally.messages == 0) return;
    const auto [sender, neighbour] = first_breach();
    if (sender == no_breach.first) return;
    const auto name = [&](NodeId node) { return job_.instance.node_name(job_.network.kind, node); };
    summary.failure.merge(
        {Status::error, sender,
         cat("round ", round, ", ", name(sender),
             ": in the broadcast model all neighbours that have not halted get the same message, but ",
             neighbour == messages_differ ? "its messages differ" : name(neighbour) + " gets none")});
  }

 private:
  /// A sender, and a neighbour that it left out.
  using Breach = std::pair<NodeId, NodeId>;
  /// In the place of the neighbour: the sender's messages were not all the same.
  static constexpr NodeId messages_differ = std::numeric_limits<NodeId>::max();
  static constexpr Breach no_breach{messages_differ, messages_differ};
  struct alignas(64) Suspects {
    std::vector<Breach> breaches;
  };

  /// Of all ranks. Only a neighbour's own rank knows whether it still runs.
  Breach first_breach() {
    const Network& network = job_.network;
    std::vector<Breach> own;
    for (Suspects& suspects : by_lane_) {
      own.insert(own.end(), suspects.breaches.begin(), suspects.breaches.end());
      suspects.breaches.clear();
    }
    Breach first = no_breach;
    for (const std::vector<Breach>& suspects : share(job_, own)) {
      for (const auto& [sender, neighbour] : suspects) {
        const bool is_here = network.sides[0].has(neighbour) || network.sides[1].has(neighbour);
        if (neighbour == messages_differ || (is_here && scheduler_.is_running(network.place_of(neighbour))))
          first = std::min(first, {sender, neighbour});
      }
    }
    return std::ranges::min(share(job_, first));
  }

  const Job& job_;
  Scheduler& scheduler_;
  std::vector<Suspects> by_lane_;
};

}  // namespace

std::unique_ptr<Hook> broadcast_rule_hook(const HookContext& context) {
  return std::make_unique<BroadcastRule>(context);
}

}  // namespace congest::detail
