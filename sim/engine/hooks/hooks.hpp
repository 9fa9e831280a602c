// The faults, the models and the checks of each round. Each is a file in this folder.
#pragma once

#include "sim/engine/kernel/hook.hpp"

namespace congest::detail {

std::unique_ptr<Hook> crash_hook(const HookContext& context);
std::unique_ptr<Hook> loss_hook(const HookContext& context);
std::unique_ptr<Hook> clique_hook(const HookContext& context);
std::unique_ptr<Hook> delay_hook(const HookContext& context);
std::unique_ptr<Hook> broadcast_rule_hook(const HookContext& context);
std::unique_ptr<Hook> invariant_hook(const HookContext& context);
std::unique_ptr<Hook> mail_digest_hook(const HookContext& context);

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

}  // namespace congest::detail
