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

  void step(Lane& lane, u32 side) override {
    const u32 index = lane.first_place / block_size;
    Links& links = blocks_[index];
    SplitTurn turn(lane, side);
    lane.audit = nullptr;
    if (lane.crashed != 0) {
      queues_.forget(index, lane.crashed);
      links.halting &= ~lane.crashed;
    }
    queues_.send_next(lane.dispatch, index, [&](u32 place, u64 bits) {
      turn.count(place % block_size, inner->phase_of(side, place), {1, bits, bits});
    });

    MailEditor sorted;
    u64 with_mail = 0;
    for_each_bit(lane.awake,
                 [&](u32 node) { with_mail |= u64{lane.mailbox.size(node) == 0 ? 0U : 1U} << node; });
    if (!links.unfinished.empty() || !is_all_whole(lane, with_mail)) with_mail = cut_up(lane, links, sorted);

    lane.dispatch.lend_queues(&queues_);
    links.halting |= turn.step(*inner, lane.awake & (lane.due | with_mail) & ~links.halting);
    lane.dispatch.lend_queues(nullptr);

    const u64 busy = queues_.busy(index);
    lane.timers.recall(busy);
    turn.finish(links.halting & ~busy, ~u64{0});
    links.halting &= busy;
    lane.tally.longest = std::max(lane.tally.longest, lane.dispatch.longest_unicast());
  }

 private:
  /// Of one block.
  struct Links {
    UnfinishedMessages unfinished;
    u64 halting = 0;  ///< These nodes halt once their queues are empty.
  };

  bool is_all_whole(const Lane& lane, u64 with_mail) const {
    bool whole = true;
    for_each_bit(with_mail, [&](u32 node) {
      for (const Slot slot : std::span(lane.mailbox.slots(node), lane.mailbox.size(node))) {
        const BitReader bits = lane.mailbox.arena()->open(slot);
        whole = whole && splitter_.first_in(bits).value_or(Splitter::Found{}).bits == bits.size();
      }
    });
    return whole;
  }

  /// The parts are stored with what is being sent, which outlasts this round.
  u64 cut_up(Lane& lane, Links& links, MailEditor& sorted) const {
    const BlockMailbox& mailbox = lane.mailbox;
    for_each_bit(lane.awake, [&](u32 node) {
      for (u32 index = 0; index < mailbox.size(node); ++index) {
        const u32 end = mailbox.ends(node)[index];
        if (lane.block_first[0] + end >= lane.block_first[node + 1]) {  // A direct message, which is whole.
          BitReader bits = mailbox.arena()->open(mailbox.slots(node)[index]);
          sorted.add(node, end, lane.dispatch.store(bits, bits.size()));
          continue;
        }
        links.unfinished.add(splitter_, lane.block_first[0] + end,
                             mailbox.arena()->open(mailbox.slots(node)[index]),
                             [&](KindId /*kind*/, BitReader part) {
                               sorted.add(node, end, lane.dispatch.store(part, part.size()));
                             });
      }
    });
    return sorted.put_in(lane.mailbox, lane.arena);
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
