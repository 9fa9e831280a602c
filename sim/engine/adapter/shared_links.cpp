#include "sim/engine/adapter/shared_links.hpp"

#include "sim/engine/adapter/forwarding_program.hpp"
#include "sim/engine/adapter/split_turn.hpp"
#include "sim/engine/step/mail_editor.hpp"
#include "sim/engine/step/port_queues.hpp"
#include "sim/model/message/tags.hpp"

namespace congest::detail {
namespace {

/// A base, so that the program is there before what forwards to it.
struct Wrapped {
  std::unique_ptr<Program> inner;
};

class SharedLinks final : Wrapped, public ForwardingProgram {
 public:
  SharedLinks(std::unique_ptr<Program> program, const Plan& plan)
      : Wrapped{std::move(program)},
        ForwardingProgram(inner),
        kinds_(plan.kinds),
        bundle_(static_cast<KindId>(kinds_.size() - 1)),
        splitter_(kinds_, bundle_),
        queues_(0, plan.budget, bundle_) {}

  void create_nodes(const Network& network) override {
    inner->create_nodes(network);
    queues_ = PortQueues(network.blocks(), queues_.budget(), bundle_);
    blocks_.assign(network.blocks(), {});
  }

  u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const override {
    if (stage == Lookahead::block) {
      prefetch_object(&blocks_[first_place / block_size], sizeof(Links));
      queues_.expect(first_place / block_size);
    }
    return inner->expect(network, first_place, nodes, stage);
  }

  void restart(const BlockTurn& turn, u32 side, u64 nodes) override {
    Links& links = blocks_[turn.first_place / block_size];
    queues_.forget(turn.first_place / block_size, nodes);
    links.halting &= ~nodes;
    for_each_end(turn, nodes, [&](u32 end) { links.unfinished.forget(end - turn.block_first[0]); });
    inner->restart(turn, side, nodes);
  }

  void step(Lane& lane, u32 side) override {
    const u32 index = lane.first_place / block_size;
    Links& links = blocks_[index];
    const u64 awake = lane.awake;
    SplitTurn turn(lane, side);
    lane.audit = nullptr;
    if (lane.crashed != 0) {
      queues_.forget(index, lane.crashed);
      links.halting &= ~lane.crashed;
    }
    queues_.send_next(lane, [&](u32 node, const Tally& sent) {
      turn.count(node, inner->phase_of(side, lane.first_place + node), sent);
    });

    std::optional<u64> with_mail = links.unfinished.empty() ? nodes_with_whole_mail(lane) : std::nullopt;
    if (!with_mail) with_mail = cut_up(lane, links);

    lane.dispatch.lend_queues(&queues_);
    links.halting |= turn.step(*inner, awake & (lane.due | *with_mail) & ~links.halting);
    lane.dispatch.lend_queues(nullptr);

    const u64 busy = queues_.busy(index);
    lane.timers.recall(busy & awake);
    turn.finish(links.halting & ~busy, ~u64{0});
    links.halting &= busy;
    lane.tally.longest = std::max(lane.tally.longest, lane.dispatch.longest_joined());
  }

 private:
  /// Of one block.
  struct Links {
    UnfinishedMessages unfinished;
    u64 halting = 0;  ///< These nodes halt once their queues are empty.
  };

  /// Empty if some string is not one whole message.
  std::optional<u64> nodes_with_whole_mail(const Lane& lane) const {
    const BlockMailbox& mailbox = lane.mailbox;
    u64 with_mail = 0;
    for_each_bit(lane.awake, [&](u32 node) { with_mail |= u64{mailbox.size(node) == 0 ? 0U : 1U} << node; });
    for (const Slot slot : mailbox.all_slots(mailbox.extent(with_mail)))
      if (!splitter_.is_whole(*mailbox.arena(), slot)) return {};
    return with_mail;
  }

  /// Returns the nodes that have mail. The parts are stored with what is being sent, which outlasts this
  /// round.
  [[gnu::flatten]] u64 cut_up(Lane& lane, Links& links) const {
    const BlockMailbox& mailbox = lane.mailbox;
    const Arena& arena = *mailbox.arena();
    for (const Slot slot : mailbox.all_slots(mailbox.extent(lane.awake)))
      if (is_address(slot)) prefetch_object(arena.stored(slot), 3 * sizeof(u64));
    lane.parts.clear();
    for_each_bit(lane.awake, [&](u32 node) {
      for (u32 index = 0; index < mailbox.size(node); ++index) {
        const u32 end = mailbox.ends(node)[index];
        const Slot slot = mailbox.slots(node)[index];
        const auto keep_slot = [&](Slot part) { lane.parts.add(node, end, part); };
        const auto keep = [&](KindId /*kind*/, BitReader from, u64 bits) {
          keep_slot(lane.dispatch.store(from, bits));
        };
        const BitReader arrived = arena.open(slot);
        const bool is_direct = lane.block_first[0] + end >= lane.block_first[node + 1];
        if (is_direct) {
          keep(bundle_, arrived, arrived.size());
        } else if (!is_address(slot) && splitter_.is_whole(arena, slot) &&
                   links.unfinished.bits_at(end) == 0) {
          keep_slot(slot);
        } else {
          links.unfinished.add(splitter_, end, arrived, keep_slot, keep);
        }
      }
    });
    return lane.parts.put_in(lane.mailbox, lane.arena);
  }

  std::vector<KindInfo> kinds_;
  KindId bundle_;
  Splitter splitter_;
  PortQueues queues_;
  std::vector<Links> blocks_;
};

}  // namespace

std::unique_ptr<Program> with_shared_links(std::unique_ptr<Program> program, const Plan& plan) {
  return std::make_unique<SharedLinks>(std::move(program), plan);
}

}  // namespace congest::detail
