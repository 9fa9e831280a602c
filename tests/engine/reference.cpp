// The manual's model as a plain loop over all nodes in every round, with messages as strings of 0 and 1.
#include "sim/engine/hooks/delay_model.hpp"
#include "tests/engine/actor.hpp"

namespace congest::test {
namespace {

using Bits = std::string;
/// Shorter than any message, and than any piece that does not end one.
constexpr const char* done_marker = "0";

Bits encoded(const Action& action) {
  Bits bits = action.is_wide ? "1" : "0";
  for (u32 bit = 0; bit < (action.is_wide ? wide_bits : narrow_bits); ++bit)
    bits += (action.value >> bit & 1) != 0 ? '1' : '0';
  return bits;
}

Bits take(Bits& stream, std::size_t count) {
  Bits front = stream.substr(0, count);
  stream.erase(0, count);
  return front;
}

/// Removes the whole messages from the front of the stream.
void decode(Bits& stream, u64 port, Inbound& mail) {
  while (!stream.empty()) {
    const u32 width = stream[0] == '1' ? wide_bits : narrow_bits;
    if (stream.size() <= width) return;
    const Bits bits = take(stream, 1 + width);
    mail.emplace_back(port, std::stoull(Bits(bits.rbegin(), bits.rend() - 1), nullptr, 2));
  }
}

/// The stage, the number of phases that the node has begun in it, and the name.
using Phase = std::tuple<u32, u64, std::string>;

struct LinkEnd {
  bool is_live = true;
  Bits queue;
  u32 peers_stage = 0;
  std::array<Bits, 2> received;  ///< By stage.
};

struct PlainNode {
  enum class Doing : u8 { acting, draining, announcing, starting, nothing };
  Doing doing = Doing::acting;
  u32 stage = 0;
  Round timer = 1;
  Phase phase{0, 0, stage_names[0]};
  u64 awake = 0;
  std::vector<LinkEnd> ends;
  std::multimap<NodeId, Bits> direct;
  bool has_received = false;

  bool has_queued() const {
    return std::ranges::any_of(ends, [](const LinkEnd& end) { return !end.queue.empty(); });
  }
  /// Whether it runs in this round or a later one, without any mail.
  bool is_due_from(Round round) const {
    return doing != Doing::nothing && (doing != Doing::acting || timer >= round || has_queued());
  }
};
using Doing = PlainNode::Doing;

struct InFlight {
  NodeId from;
  NodeId to;
  Bits bits;
  bool is_done_marker;
  Round sent;
  Round arrival;
};

class Reference {
 public:
  explicit Reference(const World& world)
      : world_(world),
        options_(world.options),
        budget_(options_.bandwidth.resolve(world.nodes(), 1)),
        counts_{.memory = std::vector<u64>(world.nodes())},
        nodes_(world.nodes()) {
    for (NodeId id = 0; id < world.nodes(); ++id) nodes_[id].ends.resize(world.links[id].size());
  }

  Counts run() && {
    for (; counts_.error.empty() && is_anything_pending(); ++round_) play_round();
    charge_rounds();
    if (options_.is_traced) counts_.traced = {counts_.tally.messages, counts_.tally.bits, counts_.side.lost};
    return counts_;
  }

 private:
  struct PlayedRound {
    u64 longest = 0;
    std::string phase{};
  };

  bool is_anything_pending() const {
    return !sent_.empty() || !in_flight_.empty() ||
           std::ranges::any_of(nodes_, [&](const PlainNode& node) { return node.is_due_from(round_); });
  }

  void play_round() {
    for (const auto& [round, id] : crashes_)
      if (round == round_ && std::exchange(nodes_[id].doing, Doing::nothing) != Doing::nothing)
        ++counts_.side.crashed;
    // Mail for a node that has halted by the next round is dropped there and then.
    std::erase_if(in_flight_, [&](const InFlight& mail) {
      if (mail.sent + 1 == round_ && nodes_[mail.to].doing == Doing::nothing) return true;
      if (mail.sent + 1 == round_ && mail.arrival != round_) ++late_;
      if (mail.arrival == round_) deliver(mail);
      return mail.arrival == round_;
    });
    sent_.clear();
    senders_phases_.clear();
    const auto accounts_before = accounts_;
    bool any_ran = false;
    for (NodeId id = 0; id < world_.nodes(); ++id) any_ran |= run_node(id);
    if (any_ran) logical_rounds_ = round_ - 1;
    if (const auto culprit = first_that_is_no_broadcaster()) {
      counts_.error = cat("round ", round_, ", ", world_.instance.node_name(world_.network, *culprit));
      accounts_ = accounts_before;
      return;
    }
    counts_.side.delayed = late_;
    played_.push_back({0, phase_of_round(any_ran)});
    for (const auto& [link, bits] : sent_) carry(link.first, link.second, bits);
    if (options_.bandwidth.policy == Policy::enforce && played_.back().longest > budget_)
      counts_.error = cat("round ", round_);
  }

  /// Returns whether it was awake.
  bool run_node(NodeId id) {
    PlainNode& node = nodes_[id];
    const bool has_received = std::exchange(node.has_received, false);
    if (node.doing == Doing::nothing ||
        (node.doing == Doing::acting && !has_received && node.timer != round_ && !node.has_queued()))
      return false;
    ++node.awake;
    for (Port port = 0; port < node.ends.size(); ++port)
      put(id, peer(id, port), take(node.ends[port].queue, budget_));
    if (node.doing == Doing::announcing) {
      for (Port port = 0; port < node.ends.size(); ++port) {
        node.ends[port].is_live = true;
        put(id, peer(id, port), done_marker);
      }
      node.doing = Doing::starting;
    } else if (node.doing != Doing::draining) {
      if (std::exchange(node.doing, Doing::acting) == Doing::starting) node.timer = round_;
      if (const Inbound mail = mail_of(node); !mail.empty() || node.timer == round_)
        act(id, Action(world_, node.stage, id, round_, mail, counts_.memory[id]));
    }
    if (node.doing == Doing::draining && !node.has_queued()) {
      node.doing = ++node.stage < world_.stages() ? Doing::announcing : Doing::nothing;
      node.phase = {1, 0, stage_names[1]};
    }
    return true;
  }

  static Inbound mail_of(PlainNode& node) {
    Inbound mail;
    for (Port port = 0; port < node.ends.size(); ++port)
      decode(node.ends[port].received.at(node.stage), port, mail);
    for (auto& [sender, bits] : std::exchange(node.direct, {})) decode(bits, node.ends.size() + sender, mail);
    return mail;
  }

  void act(NodeId id, const Action& action) {
    PlainNode& node = nodes_[id];
    if (action.phase && is_program(node))
      node.phase = {node.stage, std::get<1>(node.phase) + 1, phase_names.at(*action.phase).text};
    std::set<NodeId> strangers = action.addressees;
    for (Port port = 0; port < node.ends.size(); ++port) {
      LinkEnd& end = node.ends[port];
      const NodeId to = peer(id, port);
      if (port == action.drop_before) end.is_live = false;
      if (strangers.erase(to) != 0 || port == action.unicast || (action.broadcasts && end.is_live)) {
        Bits bits = encoded(action);
        const bool is_whole =
            !world_.has_queues || (port == action.unicast && action.skips_empty_queue && end.queue.empty());
        const u64 used = sent_.contains({id, to}) ? sent_[{id, to}].size() : 0;
        put(id, to, take(bits, is_whole ? bits.size() : budget_ - used));
        end.queue += bits;
      }
      if (port == action.drop_after) end.is_live = false;
    }
    for (const NodeId stranger : strangers) put(id, stranger, encoded(action));
    if (action.timer != 0) node.timer = action.timer;
    if (action.halts) node.doing = Doing::draining;
  }

  NodeId peer(NodeId id, Port port) const { return world_.links[id][port].peer; }
  bool is_program(const PlainNode& node) const { return world_.is_program || node.stage == 1; }

  void put(NodeId from, NodeId to, const Bits& bits) {
    if (bits.empty()) return;
    const Phase& phase = nodes_[from].phase;
    PhaseCount& account = accounts_[std::get<2>(phase)];
    account.messages += sent_.contains({from, to}) ? 0U : 1U;
    account.bits += bits.size();
    senders_phases_.insert(phase);
    sent_[{from, to}] += bits;
  }

  void carry(NodeId from, NodeId to, const Bits& bits) {
    logical_rounds_ = round_;
    counts_.tally.add({1, bits.size(), bits.size()});
    played_.back().longest = std::max<u64>(played_.back().longest, bits.size());
    const WantedMeasures& measures = options_.measures;
    if (measures.links)
      counts_.side.max_link_bits = std::max(counts_.side.max_link_bits, carried_[{from, to}] += bits.size());
    if (measures.cut && (*measures.cut)[from] != (*measures.cut)[to]) counts_.side.cut_bits += bits.size();
    if (detail::LossModel(options_.faults.loss, options_.faults.churn, options_.seed, round_)
            .is_lost(from, to)) {
      ++counts_.side.lost;
      return;
    }
    Round& latest = latest_arrivals_[{from, to}];
    latest = detail::DelayModel(options_.faults.delay, options_.seed, round_).arrival(from, to, latest);
    in_flight_.push_back(
        {from, to, bits, bits == done_marker && nodes_[from].doing == Doing::starting, round_, latest});
  }

  void deliver(const InFlight& mail) {
    PlainNode& node = nodes_[mail.to];
    node.has_received = true;
    const auto link = std::ranges::find(world_.links[mail.from], mail.to, &World::Link::peer);
    if (link == world_.links[mail.from].end()) {
      node.direct.emplace(mail.from, mail.bits);
    } else if (LinkEnd& end = node.ends[link->port]; mail.is_done_marker) {
      end.peers_stage = 1;
    } else {
      end.received.at(end.peers_stage) += mail.bits;
    }
  }

  /// Also notes the awake rounds, which a round that fails does not add to.
  std::string phase_of_round(bool any_ran) {
    if (!any_ran) return waiting_phase_;
    std::set<Phase> active;
    for (const PlainNode& node : nodes_) {
      if (options_.measures.awake)
        counts_.side.awake_rounds = std::max(counts_.side.awake_rounds, node.awake);
      const bool has_ended = node.doing == Doing::draining && is_program(node);
      const bool rests = node.doing == Doing::acting && node.timer <= round_;
      if (node.doing != Doing::nothing && !has_ended && !rests) active.insert(node.phase);
    }
    if (!active.empty()) senders_phases_.insert(*active.begin());
    if (!senders_phases_.empty()) latest_phase_ = std::get<2>(*senders_phases_.begin());
    waiting_phase_ = active.empty() ? latest_phase_ : std::get<2>(*active.begin());
    return latest_phase_;
  }

  std::optional<NodeId> first_that_is_no_broadcaster() const {
    if (options_.model != NetworkModel::broadcast) return {};
    for (const auto& [sent_on, bits] : sent_) {
      const NodeId sender = sent_on.first;
      for (const World::Link& link : world_.links[sender])
        if (const auto other = sent_.find({sender, link.peer});
            other == sent_.end() ? nodes_[link.peer].doing != Doing::nothing : other->second != bits)
          return sender;
    }
    return {};
  }

  void charge_rounds() {
    const Policy policy = options_.bandwidth.policy;
    for (const PlayedRound& round : std::span(played_).first(logical_rounds_)) {
      const u64 longest = policy == Policy::split     ? round.longest
                          : policy == Policy::stretch ? counts_.tally.longest
                                                      : 0;
      const Round cost = std::max<u64>(1, (longest + budget_ - 1) / budget_);
      counts_.rounds += cost;
      accounts_[round.phase].rounds += cost;
    }
    if (!world_.is_program && world_.stages() == 1) return;
    for (const auto& [name, account] : accounts_)
      counts_.phases.push_back({name, account.rounds, account.messages, account.bits});
  }

  const World& world_;
  const RunOptions& options_;
  u64 budget_;
  std::vector<NodeCrash> crashes_ = options_.faults.schedule(world_.nodes(), options_.seed);
  Counts counts_;
  std::vector<PlainNode> nodes_;
  Round round_ = 1;
  Round logical_rounds_ = 0;
  std::vector<PlayedRound> played_;
  std::map<std::pair<NodeId, NodeId>, Bits> sent_;  ///< In this round, by sender and receiver.
  std::map<std::pair<NodeId, NodeId>, u64> carried_;
  std::vector<InFlight> in_flight_;  ///< In the order of sending.
  std::map<std::pair<NodeId, NodeId>, Round> latest_arrivals_;
  u64 late_ = 0;
  std::set<Phase> senders_phases_;
  std::string latest_phase_, waiting_phase_;
  std::map<std::string, PhaseCount> accounts_;
};

}  // namespace

Counts by_the_reference(const World& world) { return Reference(world).run(); }

}  // namespace congest::test
