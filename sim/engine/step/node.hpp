// All that a node can see and do in its step. There is no way from here to the graph or to another node.
#pragma once

#include <algorithm>

#include "sim/engine/step/inbox.hpp"
#include "sim/engine/step/local_inputs.hpp"
#include "sim/engine/step/port_queues.hpp"
#include "sim/support/random.hpp"

namespace congest {

namespace detail {

template <class P, class State>
class Role;
class Calls;
class Wait;
class Turn;

/// A string literal, which outlives the run.
struct PhaseName {
  consteval PhaseName(const char* literal) : text(literal) {}
  const char* text;
};

}  // namespace detail

class Node {
 public:
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node() = default;

  /// By default the node's position from 0: the vertices in the order of the input, then the hyperedges.
  NodeId id() const { return lane_.inputs->id(position()); }
  /// From 1.
  Round round() const { return round_; }
  [[gnu::always_inline]] u32 degree() const {
    return is_regular() ? regular_degree_ : lane_.block_first[index_ + 1] - lane_.block_first[index_];
  }
  /// Throws ProtocolError if the node has no such port.
  [[gnu::always_inline]] void require_port(Port port) const {
    if (port >= degree()) fail_no_port(port, degree());
  }
  /// A vertex's weight, scaled to an integer. 0 at a client.
  Weight weight() const { return lane_.block_weights[index_]; }
  /// With Need::edge_weights: scaled to an integer. On the incidence network it is the hyperedge's.
  i64 edge_weight(Port port) const { return lane_.inputs->edge_weight(input_end(port)); }
  /// With Need::directed: whether an arc leads out through the port, or in. An undirected edge is two arcs.
  bool is_out(Port port) const { return lane_.inputs->is_out(input_end(port)); }
  bool is_in(Port port) const { return lane_.inputs->is_in(input_end(port)); }
  /// With Need::edge_weights too: the weight of the arc that leads out.
  i64 arc_weight(Port port) const { return lane_.inputs->arc_weight(input_end(port)); }
  /// With Fact::neighbour_ids.
  NodeId neighbour_id(Port port) const { return lane_.inputs->neighbour_id(input_end(port)); }
  /// With Need::source.
  bool is_source() const {
    const bool by_input = lane_.inputs->is_source(position());
    return lane_.seats == nullptr ? by_input : lane_.seats[index_].is_source;
  }
  /// With Need::ring_or_forest or Need::ring: the port to the parent, or no_port at a root.
  Port parent() const { return lane_.inputs->parent(position()); }
  template <class T>
  T input(NodeInput<T> column) const {
    return from_word<T>(lane_.inputs->cell(column.slot_, position()));
  }
  /// In a directed graph it is that of the arc that leads out, or if none does, of the one that leads in.
  template <class T>
  T input(EdgeInput<T> column, Port port) const {
    return from_word<T>(lane_.inputs->edge_cell(column.slot_, input_end(port)));
  }
  Inbox inbox() const { return {lane_.mailbox, mail(), audit_, expiry_}; }

  /// The node's private coins, which depend on the seed, the node and the round alone. A program may keep
  /// the reference, which then stands for each round's coins.
  Random& random() {
    if (!seeded_)
      random_ = Random(Hash().add(lane_.inputs->seed()).add(lane_.coins_of(index())).add(round_).value());
    seeded_ = true;
    return random_;
  }

  /// With Fact::shared_random: a stream of coins that is the same at all nodes which give this key.
  Random shared_random(u64 key) const { return lane_.inputs->shared_random(key); }

  template <class... Fields>
  void send(Port port, const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    const u32 end = end_of(port);
    const Slot slot = encode(kind, 1, values...);
    send_by_port();
    tally_.messages -= lane_.dispatch.send(place(), end, slot, kind.id());
  }

  /// Sends on every live port. The message is stored once, so this is faster than a loop over `send`.
  template <class... Fields>
  void send_all(const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    const u32 copies = live_degree();
    if (copies == 0) return;
    const bool first_send = sent() == no_message;
    const Slot slot = encode(kind, copies, values...);
    if (first_send) [[likely]] {
      sent() = slot;
      lane_.kinds[index_] = kind.id();
    } else {
      send_by_port();
      tally_.messages -= lane_.dispatch.send_on_live_ports(place(), slot, kind.id());
    }
  }

  /// In the clique: sends to any other node. To a neighbour that is `send` on its port.
  template <class... Fields>
  void send_to(u64 id, const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    const NodeId to = lane_.inputs->with_id(id);
    if (const Port port = lane_.direct.port_to(lane_.inputs->network(), place(), round_, to); port != no_port)
      return send(port, kind, values...);
    // The Transport carries only what is sent on ports, so this does not make the node one of its senders.
    const u64 senders = senders_;
    const Slot slot = encode(kind, 1, values...);
    senders_ = senders;
    if (to == position() || !lane_.direct.add({position(), to, slot, kind.id()}))
      fail_direct(id, to == position());
  }
  /// In the clique: the id that mail is from. Unless that is a neighbour, its `port` is none of the node's.
  NodeId sender(const Mail& mail) const {
    const LocalInputs& inputs = *lane_.inputs;
    return inputs.id(mail.port() < degree() ? inputs.sender_across(end_of(mail.port()))
                                            : inputs.with_rank_of_id(mail.port() - degree()));
  }
  /// In the clique, all nodes know all ids. This is the least for 0, and the largest for N - 1.
  NodeId nth_id(u64 rank) const { return lane_.inputs->id(lane_.inputs->with_rank_of_id(rank)); }

  /// With Setup::share_links: puts a message of any length in the port's queue. From this round on the port
  /// sends B bits a round, until that is empty. The message is in the inbox once its last bit has arrived.
  template <class... Fields>
  void queue(Port port, const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    const u32 end = end_of(port);
    send_by_port();
    if (goes_at_once(kind) && lane_.dispatch.sent_by_port(end) == no_message)
      return send(port, kind, values...);
    kind.write(lane_.dispatch.draft(), values...);
    count_queued(queues().add(lane_, index(), end, kind.id()));
  }
  /// The same on every live port.
  template <class... Fields>
  void queue_all(const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    if (goes_at_once(kind) && sent() == no_message) return send_all(kind, values...);
    kind.write(lane_.dispatch.draft(), values...);
    if (live_degree() == 0) return;
    if (sent() != by_port) return count_queued(queues().add_to_all(lane_, index(), kind.id()));
    for (Port port = 0; port < degree(); ++port)
      if (is_live(port)) count_queued(queues().add(lane_, index(), end_of(port), kind.id()));
  }
  /// The bits that are left in the port's queue for later rounds.
  u64 queued(Port port) const { return queues().waiting(lane_, index(), end_of(port)); }
  /// How long that many bits, or a message of a fixed length, take through an empty queue.
  Round rounds_for(u64 bits) const {
    // Most take one round, and a division is slow.
    return bits <= queues().budget() ? std::min<u64>(bits, 1) : ceil_div(bits, queues().budget());
  }
  Round rounds_for(const Kind& kind) const {
    if (!kind.has_fixed_length()) fail_varies(kind);
    return rounds_for(kind.bits());
  }

  /// Every port is live until it is dropped. `send_all` skips a dropped port; `send` and mail still pass.
  void drop(Port port) {
    const u32 end = end_of(port);
    if (lane_.dispatch.is_dropped(end)) return;
    spread_any_broadcast();
    lane_.dispatch.drop(index_, end);
    has_dropped_ = true;
  }
  [[gnu::always_inline]] bool is_live(Port port) const {
    const u32 end = end_of(port);
    return live_degree() == degree() || !lane_.dispatch.is_dropped(end);
  }
  u32 live_degree() const {
    return is_regular() && !has_dropped_ ? regular_degree_ : lane_.dispatch.live_degree(index_);
  }

  /// Sets the node's one timer, in place of any earlier setting. Mail leaves it alone.
  void wake_in(Round rounds) {
    if (rounds == 0) TimerSheet::refuse(round_);
    clear_timer();
    timers_[rounds < near_rounds ? rounds : 0] |= bit();
    if (rounds >= near_rounds) lane_.timers.set_alarm(place(), round_, rounds);
  }
  void wake_at(Round round) {
    if (round <= round_) TimerSheet::refuse(round);
    wake_in(round - round_);
  }

  /// The node never runs again. What it sends in this step still goes out.
  void halt() { halted_ |= bit(); }
  /// The node is done unless it is woken again. A run may end while it rests, and has then not stalled.
  void rest() { resting_ |= bit(); }

  // For programs, from <congest/programs.hpp>. `co_await` on a wait gives the inbox of the round it ends in.
  [[nodiscard("write co_await before it")]] detail::Wait next_round();
  /// Sleeps until there is mail, or at most until that later round.
  [[nodiscard("write co_await before it")]] detail::Wait next_mail(Round at_latest = never);
  /// Sleeps until that round, which may be this one. Mail that comes earlier is an error.
  [[nodiscard("write co_await before it")]] detail::Wait sleep_until(Round round);
  /// From here on, the node's rounds and messages count for this phase.
  void phase(detail::PhaseName name);
  /// For a phase that repeats. Traces show it with its number, from 1, and the record adds up all of one
  /// name.
  void phase(detail::PhaseName name, i64 number);

 private:
  template <class P, class State>
  friend class detail::Role;
  friend class detail::Calls;
  friend class detail::Turn;
  friend class detail::Wait;
  friend class detail::AwaitedInbox;

  // One Node visits all nodes of a block, so that the counts can stay in registers.
  Node(Lane& lane, KindAudit* audit, u32 regular_degree = 0)
      : lane_(lane), audit_(audit), round_(lane.round), regular_degree_(regular_degree) {}
  void enter(std::size_t index) {
    lane_.current = index_ = index;
    seeded_ = false;
  }
  void leave_block() {
    lane_.senders = senders_;
    lane_.halted = halted_;
    lane_.resting = resting_;
    lane_.tally = {tally_.messages, tally_.bits,
                   std::max<u64>(tally_.longest, marked_length(slot_patterns_))};
    if (timer_set_ != 0) lane_.timers.commit(round_, timer_set_, timers_);
  }

  template <class T>
  static T from_word(u64 word) {
    if constexpr (std::is_same_v<T, double>) {
      return std::bit_cast<double>(word);
    } else {
      return static_cast<T>(word);
    }
  }

  void clear_timer() {
    if ((timer_set_ & bit()) != 0) [[unlikely]]
      for (u64& nodes : timers_) nodes &= ~bit();
    timer_set_ |= bit();
  }
  void spread_any_broadcast() {
    if (sent() > by_port) lane_.dispatch.spread(place(), lane_.kinds[index_]);
  }
  void send_by_port() {
    if (sent() == by_port) return;
    spread_any_broadcast();
    sent() = by_port;
  }
  PortQueues& queues() const {
    if (lane_.dispatch.queues() == nullptr) fail_no_queues();
    return *lane_.dispatch.queues();
  }
  /// Through an empty queue.
  bool goes_at_once(const Kind& kind) const {
    return kind.has_fixed_length() && kind.bits() <= queues().budget();
  }
  void count_queued(const Tally& tally) {
    senders_ |= bit();
    tally_.add(tally);
  }
  [[noreturn]] static void fail_no_port(Port port, u32 degree);
  [[noreturn]] static void fail_direct(u64 id, bool is_own);
  [[noreturn]] static void fail_no_queues();
  [[noreturn]] static void fail_varies(const Kind& kind);

  /// This only spares work, so it says no where the compiler cannot see the answer.
  [[gnu::always_inline]] bool is_regular() const {
    return __builtin_constant_p(regular_degree_) != 0 && regular_degree_ != 0;
  }
  [[gnu::always_inline]] NodeMail mail() const {
    if (is_regular()) return {index() * regular_degree_, regular_degree_, index() * regular_degree_};
    return lane_.mailbox.mail_of(index_, lane_.block_first[index_] - lane_.block_first[0]);
  }
  u32 index() const { return static_cast<u32>(index_); }
  NodeId position() const { return lane_.position_of(index()); }
  u32 place() const { return lane_.first_place + index(); }
  /// The node's broadcast, or by_port.
  Slot& sent() const { return lane_.dispatch.by_node(index_); }
  u64 bit() const { return u64{1} << index_; }
  [[gnu::always_inline]] u32 end_of(Port port) const {
    require_port(port);
    return lane_.block_first[index_] + port;
  }
  u32 input_end(Port port) const {
    return lane_.input_ends == nullptr ? end_of(port) : lane_.input_ends[end_of(port)];
  }
  void count(u64 copies, u64 bits) {
    senders_ |= bit();
    tally_.messages += copies;
    tally_.bits += copies * bits;
  }

  template <class... Fields>
  Slot encode(const Message<Fields...>& kind, u32 copies, const detail::Argument<Fields>&... values) {
    if constexpr (Message<Fields...>::all_small) {
      if (audit_ == nullptr && (sizeof...(Fields) == 0 || kind.fits_slot())) [[likely]] {
        count(copies, kind.bits_in_slot());
        slot_patterns_ |= kind.slot_pattern();
        return kind.pack(values...);
      }
    }
    const u64 label = audit_ == nullptr ? 0 : KindAudit::label(kind.id());
    Slot slot = no_message;
    u64 bits = kind.bits();
    if constexpr (Message<Fields...>::all_small) {
      slot = store_rarely(lane_.dispatch, label, kind, values...);
    } else if constexpr (Message<Fields...>::all_words) {
      slot = lane_.dispatch.store(kind.spell(values...).data(), label | bits);
    } else {
      kind.write(lane_.dispatch.draft(), values...);
      bits = lane_.dispatch.draft().size();
      slot = lane_.dispatch.store(lane_.dispatch.draft().words(), label | bits);
    }
    count(copies, bits);
    tally_.longest = std::max(tally_.longest, bits);
    return slot;
  }
  /// Marked cold, it costs the caller's loop no registers.
  template <class... Fields>
  [[gnu::cold, gnu::noinline]] static Slot store_rarely(LaneDispatch& dispatch, u64 label,
                                                        const Message<Fields...>& kind,
                                                        detail::Argument<Fields>... values) {
    return dispatch.store(kind.spell(values...).data(), label | kind.bits());
  }

  Lane& lane_;
  KindAudit* audit_;
  Round round_;
  u32 regular_degree_;  ///< BlockMailbox::regular_degree, in a step that is compiled for it. Otherwise 0.
  bool has_dropped_ = false;
  std::size_t index_ = 0;
  u64 senders_ = 0;
  u64 halted_ = 0;
  u64 resting_ = 0;
  u64 timer_set_ = 0;
  std::array<u64, near_rounds> timers_{};  ///< By rounds ahead; entry 0 has those that are further.
  Tally tally_;
  Slot slot_patterns_ = 0;  ///< Of the short messages: one OR is cheaper than keeping their maximum.
  Random random_{0};
  bool seeded_ = false;
  detail::Expiry expiry_;
  detail::Turn* turn_ = nullptr;  ///< Only in a program.
};

}  // namespace congest
