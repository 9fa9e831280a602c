// Takes all mail out of a block's mailbox, and puts it back in the round in which it arrives.
#include <numeric>

#include "sim/engine/hooks/delay_model.hpp"
#include "sim/engine/hooks/hooks.hpp"
#include "sim/engine/step/local_inputs.hpp"
#include "sim/engine/step/mail_editor.hpp"

namespace congest::detail {
namespace {

class Delay final : public Hook {
 public:
  explicit Delay(const HookContext& context)
      : job_(context.job),
        scheduler_(context.scheduler),
        transport_(context.transport),
        is_clique_(job_.options.model == NetworkModel::clique),
        by_lane_(context.most_lanes),
        in_flight_(job_.network.blocks()),
        links_(job_.network.ends()),
        direct_links_(is_clique_ ? job_.network.places() : 0) {
    const Network& network = job_.network;
    for (u32 place = 0; place < network.places(); ++place)
      for (u32 end = network.first[place]; end < network.first[place + 1]; ++end)
        links_[end] = {0, network.peer_id(end), place % block_size};
  }

  void begin_round(Round round, RoundSummary& /*summary*/) override {
    for (; calendar_.first_round() <= round; calendar_.drop_first())
      for (const u32 block : calendar_.first_items()) scheduler_.visit(block);
  }

  void before_block(u32 lane_index, Lane& lane) override {
    OfLane& own = by_lane_[lane_index];
    InFlight& in_flight = in_flight_[lane.first_place / block_size];
    if (!in_flight.empty() && in_flight.begin()->first == lane.round) {
      const std::vector<Held>& due = in_flight.begin()->second.mail;
      prefetch_lines(due.data(), 0, std::min<std::size_t>(due.size() * sizeof(Held) / cache_line_bytes, 128));
    }
    hold(lane, own, in_flight);
    own.editor.clear();
    if (!in_flight.empty() && in_flight.begin()->first == lane.round) {
      release(lane, own, in_flight.begin()->second);
      own.spare.push_back(in_flight.extract(in_flight.begin()));
    }
    lane.awake = own.editor.put_in(lane.mailbox, lane.arena) | lane.due | lane.recalled;
    transport_.count_live_ports(lane);
  }

  void end_round(Round /*round*/, RoundSummary& summary) override {
    for (OfLane& own : by_lane_) {
      for (const auto& [arrival, block] : own.booked) calendar_.items_of(arrival).push_back(block);
      own.booked.clear();
      // An error stops a lane early, so that round's count would depend on the threads.
      const u64 delayed = std::exchange(own.delayed, 0);
      if (summary.failure.status != Status::error) delayed_ += delayed;
    }
    summary.next_timer = std::min(summary.next_timer, std::ranges::min(share(job_, calendar_.first_round())));
  }

  void end_run(Outcome& outcome) override {
    for (const u64 delayed : share(job_, delayed_)) outcome.side.delayed += delayed;
  }

 private:
  struct Held {
    Held() = default;
    Held(Slot message, u32 at, u32 receiver) : slot(message), end(at), node(receiver) {}
    Slot slot = no_message;  ///< An address is a place in `long_ones`.
    u32 end = 0;             ///< From the block's first.
    u32 node = 0;
  };
  /// What reaches one block in one round, in the order of sending.
  struct Arrivals {
    std::vector<Held> mail;
    Words long_ones;
  };
  using InFlight = std::map<Round, Arrivals>;
  struct Link {
    Round latest_arrival;
    NodeId sender;
    u32 node;  ///< The receiver, within its block.
  };
  struct alignas(64) OfLane {
    MailEditor editor;
    std::vector<InFlight::node_type> spare;
    std::vector<std::pair<Round, u32>> booked;  ///< Blocks that must be visited then.
    std::vector<u32> starts;
    std::vector<Held> sorted;
    u64 delayed = 0;
  };

  [[gnu::flatten]] void hold(const Lane& lane, OfLane& own, InFlight& in_flight) {
    const DelayModel delays(job_.options.faults.delay, job_.options.seed, lane.round - 1);
    const BlockMailbox& mailbox = lane.mailbox;
    const u64 nodes = lane.awake & scheduler_.block(lane.first_place / block_size).running;
    const Round now = lane.round;
    const NodeId first_id = lane.first_id;
    std::array<Arrivals*, 16> soon{};  // By rounds ahead; spares most searches.
    u64 delayed = 0;
    const auto hold_one = [&](Link& link, u32 end, Slot slot) {
      const Round arrival = link.latest_arrival =
          delays.arrival(link.sender, first_id + link.node, link.latest_arrival);
      const Round ahead = arrival - now;
      Arrivals* arrivals = ahead < soon.size() ? soon[ahead] : nullptr;
      if (arrivals == nullptr) [[unlikely]] {
        arrivals = &arrivals_of(arrival, lane, own, in_flight);
        if (ahead < soon.size()) soon[ahead] = arrivals;
      }
      delayed += ahead == 0 ? 0 : 1;
      arrivals->mail.emplace_back(is_address(slot) ? copy(*mailbox.arena(), slot, *arrivals) : slot, end,
                                  link.node);
    };
    if (is_clique_) {
      for_each_bit(nodes, [&](u32 node) {
        for (u32 index = 0; index < mailbox.size(node); ++index)
          hold_one(link_in_clique(lane, node, mailbox.ends(node)[index]), mailbox.ends(node)[index],
                   mailbox.slots(node)[index]);
      });
    } else {  // One loop for all nodes, since the end of each node's mail would be mispredicted.
      const u32 extent = mailbox.extent(nodes);
      Link* const links = links_.data() + lane.block_first[0];
      const Slot* slot = mailbox.all_slots(extent).data();
      for (const u32 end : mailbox.all_ends(extent)) {
        if ((nodes >> links[end].node & 1) != 0) hold_one(links[end], end, *slot);
        ++slot;
      }
    }
    own.delayed += delayed;
  }

  Link& link_in_clique(const Lane& lane, u32 node, u32 end) {
    const u32 past_ports = lane.block_first[node + 1] - lane.block_first[0];
    if (end < past_ports) return links_[lane.block_first[0] + end];
    const NodeId sender = job_.inputs.with_rank_of_id(end - past_ports);
    return direct_links_[lane.first_place + node].try_emplace(sender, Link{0, sender, node}).first->second;
  }

  [[gnu::noinline]] static Slot copy(const Arena& arena, Slot slot, Arrivals& arrivals) {
    const Slot address = in_arena + arrivals.long_ones.size();
    if (!is_address(address)) throw ProtocolError("the long messages in flight are past the limit of 16 GiB");
    arena.pack(slot, arrivals.long_ones);
    return address;
  }

  [[gnu::noinline]] static Arrivals& arrivals_of(Round arrival, const Lane& lane, OfLane& own,
                                                 InFlight& in_flight) {
    const auto next = in_flight.lower_bound(arrival);
    if (next != in_flight.end() && next->first == arrival) return next->second;
    if (arrival != lane.round) own.booked.emplace_back(arrival, lane.first_place / block_size);
    if (own.spare.empty()) return in_flight.try_emplace(next, arrival)->second;
    own.spare.back().key() = arrival;
    Arrivals& arrivals = in_flight.insert(next, std::move(own.spare.back()))->second;
    own.spare.pop_back();
    return arrivals;
  }

  /// Long messages are stored with what is being sent, which outlasts this round.
  void release(Lane& lane, OfLane& own, Arrivals& arrivals) const {
    for (const Held& held : in_port_order(lane, own, arrivals.mail)) {
      const u64* const stored = is_address(held.slot) ? &arrivals.long_ones[held.slot - in_arena] : nullptr;
      own.editor.add(held.node, held.end,
                     stored == nullptr ? held.slot : lane.dispatch.store(stored + 1, *stored));
    }
    arrivals.mail.clear();
    arrivals.long_ones.clear();
  }

  std::span<const Held> in_port_order(const Lane& lane, OfLane& own, std::vector<Held>& mail) const {
    constexpr std::size_t most_ends_per_counted = 32;
    const u32 ends = lane.block_first[block_size] - lane.block_first[0];
    if (is_clique_ || ends > most_ends_per_counted * mail.size()) {
      std::ranges::stable_sort(mail, {}, [](const Held& held) { return std::pair(held.node, held.end); });
      return mail;
    }
    own.starts.assign(std::size_t{ends} + 1, 0);
    for (const Held& held : mail) ++own.starts[held.end + 1];
    std::partial_sum(own.starts.begin(), own.starts.end(), own.starts.begin());
    if (own.sorted.size() < mail.size()) own.sorted.resize(mail.size());
    for (const Held& held : mail) own.sorted[own.starts[held.end]++] = held;
    return std::span(own.sorted).first(mail.size());
  }

  const Job& job_;
  Scheduler& scheduler_;
  Transport& transport_;
  bool is_clique_;
  std::vector<OfLane> by_lane_;
  std::vector<InFlight> in_flight_;                   ///< By block.
  Buffer<Link> links_;                                ///< By the receiver's end.
  std::vector<std::map<NodeId, Link>> direct_links_;  ///< By place and sender.
  Calendar<u32> calendar_;                            ///< Of blocks.
  u64 delayed_ = 0;                                   ///< On this rank.
};

}  // namespace

std::unique_ptr<Hook> delay_hook(const HookContext& context) { return std::make_unique<Delay>(context); }

}  // namespace congest::detail
