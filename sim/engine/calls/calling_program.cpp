// The two layers that Calls puts around a program: one outside its shared links, which takes the mail of
// timetables, and one inside, which takes that of relayed calls, and runs the guests.
#include "sim/engine/adapter/forwarding_program.hpp"
#include "sim/engine/adapter/shared_links.hpp"
#include "sim/engine/calls/calls.hpp"

namespace congest::detail {
namespace {

/// A base, so that the program is there before what forwards to it.
struct Layer {
  std::shared_ptr<Calls> calls;
  std::unique_ptr<Program> within;
};

}  // namespace

class Calls::Inner final : Layer, public ForwardingProgram {
 public:
  Inner(std::shared_ptr<Calls> of, std::unique_ptr<Program> caller)
      : Layer{std::move(of), std::move(caller)}, ForwardingProgram(within) {}
  Inner(const Inner&) = delete;
  Inner& operator=(const Inner&) = delete;
  ~Inner() override { calls->release(); }

  void create_nodes(const Network& network) override {
    within->create_nodes(network);
    calls->create_nodes(network);
  }
  void restart(const BlockTurn& turn, u32 side, u64 nodes) override {
    calls->restart(turn, nodes);
    within->restart(turn, side, nodes);
  }
  void step(Lane& lane, u32 side) override { calls->step_inside(*within, lane, side); }
  u64 expect(const Network& network, u32 first_place, u64 nodes, Lookahead stage) const override {
    const Block& block = calls->blocks_[first_place / block_size];
    if (stage == Lookahead::block) prefetch_object(&block, sizeof(Block));
    const u64 running = stage == Lookahead::block ? nodes : nodes & ~block.in_call;
    return running == 0 ? 0 : within->expect(network, first_place, running, stage);
  }
  void collect_outputs(const Network& network) override {
    calls->release();
    within->collect_outputs(network);
  }

  std::vector<Column> columns(u32 side) const override {
    std::vector<Column> all = within->columns(side);
    for (const Entry& entry : calls->entries_)
      for (const Column& column : shown_by(entry, side))
        all.push_back({entry.callee.name() + '.' + column.name, column.type, column.labels});
    all.resize(std::min<std::size_t>(all.size(), View::most_columns));
    return all;
  }
  void show(const Lane& lane, u32 side, double* values) const override {
    within->show(lane, side, values);
    PortSets unwanted;
    show_guests(lane, side, values, unwanted);
  }
  void list_port_sets(const Lane& lane, u32 side, PortSets& sets) const override {
    within->list_port_sets(lane, side, sets);
    std::vector<double> unwanted(std::size_t{View::most_columns} * block_size);
    show_guests(lane, side, unwanted.data(), sets);
  }

 private:
  static std::vector<Column> shown_by(const Entry& entry, u32 side) {
    const bool is_a_node = entry.callee.on() == VirtualGraph::graph ||
                           (entry.callee.on() != VirtualGraph::line_graph && side == 0);
    return is_a_node ? entry.callee.program().columns(side) : std::vector<Column>();
  }
  void show_guests(const Lane& lane, u32 side, double* values, PortSets& sets) const {
    std::size_t used = within->columns(side).size();
    for (const Entry& entry : calls->entries_) {
      const std::size_t count = std::min(shown_by(entry, side).size(), View::most_columns - used);
      if (count != 0) entry.seating->show(lane, side, count, values + used * block_size, sets);
      used += count;
    }
  }
};

class Calls::Outer final : Layer, public ForwardingProgram {
 public:
  Outer(std::shared_ptr<Calls> of, std::unique_ptr<Program> links)
      : Layer{std::move(of), std::move(links)}, ForwardingProgram(within) {}
  void step(Lane& lane, u32 side) override { calls->step_outside(*within, lane, side); }
};

std::unique_ptr<Program> Calls::wrap(std::unique_ptr<Program> program, Plan& plan) {
  kinds_ = plan.kinds;
  splitter_ = std::make_unique<Splitter>(kinds_, static_cast<KindId>(kinds_.size() - 1));
  is_of_call_.resize(kinds_.size());
  for (const Entry& entry : entries_)
    std::fill_n(is_of_call_.begin() + entry.first_kind, kinds_of_call(caller_, entry.callee).size(), true);
  return std::make_unique<Outer>(
      shared_from_this(),
      with_shared_links(std::make_unique<Inner>(shared_from_this(), std::move(program)), plan));
}

void Calls::create_nodes(const Network& network) {
  network_ = &network;
  if (!is_nested_) {
    positions_.assign(network.places(), Seating::nobody);
    for (const Network::Side& side : network.sides)
      for (u32 index = 0; index < side.count; ++index)
        positions_[side.first_place + index] = side.first_id + index;
  }
  blocks_.resize(network.blocks());
  open_ = Buffer<OpenCall>(network.places());
  guest_ports_ = Buffer<u32>(network.ends());
  for (Entry& entry : entries_) {
    Seating& seating =
        *(entry.seating = std::make_unique<Seating>(caller_, entry.callee, network, positions_));
    // The plan lists the calls of all depths. The deeper ones get their own positions later.
    for (const std::shared_ptr<Calls>& nested : entry.callee.plan().calls) {
      nested->is_nested_ = true;
      nested->positions_ = seating.positions();
    }
    seating.guest().create_nodes(seating.network());
    entry.timetables = std::make_unique<Timetables>(caller_, entry.callee, seating, entry.counts,
                                                    entry.first_own_kind, guest_ports_.data());
    entry.relayed = std::make_unique<RelayedCalls>(caller_, entry.callee, seating, entry.counts, kinds_,
                                                   entry.first_kind, *splitter_);
  }
}

void Calls::release() {
  std::for_each(entries_.rbegin(), entries_.rend(), [](Entry& entry) { entry.callee.release(); });
}

void Calls::restart(const BlockTurn& turn, u64 nodes) {
  Block& block = blocks_[turn.first_place / block_size];
  block.holding &= ~nodes;
  for_each_bit(nodes, [&](u32 node) { open_[turn.first_place + node].calls_made = 0; });
  for_each_end(turn, nodes, [&](u32 end) {
    block.held.erase(end);
    block.mail.forget(end - turn.block_first[0]);
  });
}

void Calls::step_outside(Program& links, Lane& lane, u32 side) {
  Block& block = blocks_[lane.first_place / block_size];
  const BlockMailbox& mailbox = lane.mailbox;
  block.due = lane.due;
  lane.due |= lane.recalled & block.holding;
  const u64 timetabled = lane.awake & block.in_timetable;
  if (timetabled == 0) return links.step(lane, side);

  const TimetableMail for_guests(mailbox, timetabled);
  const u32* const guest_ports = guest_ports_.data() + lane.block_first[0];
  MailEditor others;
  for_each_bit(lane.awake, [&](u32 node) {
    const std::span ends(mailbox.ends(node), mailbox.size(node));
    const u32 past_ports = lane.block_first[node + 1] - lane.block_first[0];
    const bool is_on_all_ports = (block.on_all_ports >> node & 1) != 0;
    // Mail of the clique comes after that on ports.
    if (ends.empty() || (is_on_all_ports && ends.back() < past_ports)) return;
    for (u32 index = 0; index < ends.size(); ++index)
      if (ends[index] >= past_ports || (!is_on_all_ports && guest_ports[ends[index]] == 0))
        others.add(node, ends[index], mailbox.slots(node)[index]);
  });
  others.put_in(lane.mailbox, mailbox.arena());
  lane.due |= timetabled;
  block.for_guests = &for_guests;
  links.step(lane, side);
  block.for_guests = nullptr;
}

void Calls::step_inside(Program& caller, Lane& lane, u32 side) {
  Block& block = blocks_[lane.first_place / block_size];
  const u64 awake = lane.awake;
  CallersTurn turn(lane, caller, side, &open_[lane.first_place]);
  MailEditor own;
  const u64 with_mail = sort_mail(lane, block, own);

  u64 returning = 0;
  for (CallGroup& group : block.groups) {
    const u64 nodes = group.nodes & awake;
    if (nodes == 0) continue;
    Entry& entry = entries_[group.callee];
    returning |= group.has_timetable() ? entry.timetables->advance(turn, group, nodes, *block.for_guests)
                                       : entry.relayed->advance(turn, nodes, block.mail);
    group.nodes &= ~returning;
  }
  std::erase_if(block.groups, [](const CallGroup& group) { return group.nodes == 0; });
  turn.wake_ups.set_all(returning, never);
  turn.wake_ups.commit();
  lane.due = (block.due & ~block.in_call) | returning;
  for (u64* const mask : {&block.in_call, &block.in_timetable, &block.on_all_ports}) *mask &= ~returning;
  const u64 halted = turn.split.step(caller, awake & (lane.due | with_mail));

  for (const CallGroup& group : block.fresh) {
    Entry& entry = entries_[group.callee];
    block.in_call |= group.nodes;
    join(block.groups, group);
    if (group.has_timetable()) {
      block.in_timetable |= group.nodes;
      if (group.is_on_all_ports) block.on_all_ports |= group.nodes;
      entry.timetables->begin(turn, group);
    } else {
      entry.relayed->begin(turn, group.nodes, block.mail);
    }
  }
  block.fresh.clear();
  turn.wake_ups.commit();
  lane.timers.recall(returning & block.holding & ~block.in_call & ~halted);
  turn.split.finish(halted, ~block.in_call);
}

u64 Calls::sort_mail(Lane& lane, Block& block, MailEditor& own) const {
  const BlockMailbox& mailbox = lane.mailbox;
  const u32 base = lane.block_first[0];
  for_each_bit(lane.awake, [&](u32 node) {
    const u64 bit = u64{1} << node;
    const u32 past_ports = lane.block_first[node + 1];
    const bool is_in_call = (block.in_call & bit) != 0;
    for (u32 index = 0; index < mailbox.size(node); ++index) {
      const u32 end = mailbox.ends(node)[index];
      BitReader bits = mailbox.arena()->open(mailbox.slots(node)[index]);
      if (base + end >= past_ports && is_in_call)
        throw ProtocolError("in a call, a node can get mail only on its ports");
      const auto found = base + end < past_ports ? splitter_->first_in(bits) : std::nullopt;
      if (found && is_of_call_[found->kind]) {
        block.mail.push(end, bits);
      } else if (found && (is_in_call || (block.holding & bit) != 0)) {
        block.held.emplace(base + end, BitWriter())->second.append(bits, bits.size());
        block.holding |= bit;
      } else {
        own.add(node, end, lane.dispatch.store(bits, bits.size()));
      }
    }
    if (is_in_call || (block.holding & bit) == 0) return;
    block.holding &= ~bit;
    for (auto next = block.held.lower_bound(lane.block_first[node]);
         next != block.held.end() && next->first < past_ports; next = block.held.erase(next)) {
      BitReader bits = next->second.reader();
      own.add(node, next->first - base, lane.dispatch.store(bits, bits.size()));
    }
  });
  return own.put_in(lane.mailbox, lane.arena);
}

}  // namespace congest::detail
