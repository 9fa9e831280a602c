// All that a node can see and do in its step. There is no way from here to the graph or to another node.
#pragma once

#include <algorithm>

#include "sim/engine/lane.hpp"
#include "sim/engine/local_inputs.hpp"
#include "sim/support/random.hpp"

namespace congest {

/// A message that was sent in the round before. Valid until the step ends.
class Mail {
 public:
  Port port() const { return port_; }
  u64 size() const { return arena_->open(slot_).size(); }

  /// Whether the bits have this kind's tag and length.
  bool is(const Kind& kind) const {
    if (audit_ != nullptr) return audit_->passes_for(kind, *arena_, slot_);
    return kind.fits_slot() ? kind.is_in(slot_) : kind.matches(*arena_, slot_);
  }

  bool is(const Signal& kind) const {
    return audit_ != nullptr ? audit_->passes_for(kind, *arena_, slot_) : kind.is_in(slot_);
  }

  /// The value of the kind's only field, or a tuple if it has several.
  template <class... Fields>
  auto read(const Message<Fields...>& kind) const {
    if constexpr (sizeof...(Fields) == 1) {
      return std::get<0>(values(kind));
    } else {
      return values(kind);
    }
  }

 private:
  friend class Inbox;
  Mail(Port port, Slot slot, const Arena* arena, KindAudit* audit)
      : port_(port), slot_(slot), arena_(arena), audit_(audit) {}

  template <class... Fields>
  auto values(const Message<Fields...>& kind) const {
    if (audit_ != nullptr) audit_->passes_for(kind, *arena_, slot_);
    if constexpr (Message<Fields...>::all_small) {
      if (kind.is_in(slot_)) [[likely]]
        return kind.unpack(slot_);
      return kind.read_rarely(*arena_, slot_);
    } else {
      return kind.read(*arena_, slot_);
    }
  }

  Port port_;
  Slot slot_;
  const Arena* arena_;
  KindAudit* audit_;
};

/// The round's mail, in port order.
class Inbox {
 public:
  class Iterator;

  u32 size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Mail operator[](u32 index) const {
    if (index >= size_) throw ProtocolError("there is no such message in the inbox");
    return at(index);
  }
  Iterator begin() const;
  Iterator end() const;

  /// Whether some message is of this kind.
  template <class... Fields>
  bool has(const Message<Fields...>& kind) const {
    bool found = false;
    for (std::size_t index = 0; index < size_; ++index) found |= at(index).is(kind);
    return found;
  }

 private:
  friend class Node;
  Inbox(const Lane& lane, std::size_t index, KindAudit* audit)
      : slots_(lane.mailbox.slots(index)),
        ends_(lane.mailbox.ends(index)),
        arena_(lane.mailbox.arena()),
        audit_(audit),
        size_(lane.mailbox.size(index)),
        first_end_(lane.block_first[index] - lane.block_first[0]) {}

  Mail at(std::size_t index) const { return {ends_[index] - first_end_, slots_[index], arena_, audit_}; }

  const Slot* slots_;
  const u32* ends_;
  const Arena* arena_;
  KindAudit* audit_;
  u32 size_;
  u32 first_end_;
};

class Inbox::Iterator {
 public:
  using value_type = Mail;
  using difference_type = std::ptrdiff_t;

  Iterator(const Inbox& inbox, std::size_t index) : inbox_(inbox), index_(index) {}
  Mail operator*() const { return inbox_.at(index_); }
  Iterator& operator++() {
    ++index_;
    return *this;
  }
  bool operator==(const Iterator& other) const { return index_ == other.index_; }

 private:
  Inbox inbox_;
  std::size_t index_;
};

inline Inbox::Iterator Inbox::begin() const { return {*this, 0}; }
inline Inbox::Iterator Inbox::end() const { return {*this, size_}; }

namespace detail {
template <class P, class State>
class Role;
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
  u32 degree() const { return lane_.block_first[index_ + 1] - lane_.block_first[index_]; }
  /// A vertex's weight, scaled to an integer. 0 at a client.
  Weight weight() const { return lane_.block_weights[index_]; }
  /// With Need::edge_weights: scaled to an integer. On the incidence network it is the hyperedge's.
  i64 edge_weight(Port port) const { return lane_.inputs->edge_weight(end_of(port)); }
  /// With Fact::neighbour_ids.
  NodeId neighbour_id(Port port) const { return lane_.inputs->neighbour_id(end_of(port)); }
  /// With Need::source.
  bool is_source() const { return lane_.inputs->is_source(position()); }
  /// With Need::ring_or_forest: the port to the parent, or no_port at a root.
  Port parent() const { return lane_.inputs->parent(position()); }
  template <class T>
  T input(NodeInput<T> column) const {
    const u64 word = lane_.inputs->cell(column.slot_, position());
    if constexpr (std::is_same_v<T, double>) {
      return std::bit_cast<double>(word);
    } else {
      return static_cast<T>(word);
    }
  }
  Inbox inbox() const { return {lane_, index_, audit_}; }

  /// The node's private coins, which depend on the seed, the node and the round alone.
  Random& random() {
    if (!seeded_) random_ = Random(Hash().add(lane_.inputs->seed()).add(position()).add(round_).value());
    seeded_ = true;
    return random_;
  }

  template <class... Fields>
  void send(Port port, const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    const u32 end = end_of(port);
    const Slot slot = encode(kind, 1, values...);
    spread_any_broadcast();
    lane_.dispatch.send(place(), end, slot, kind.id());
  }

  /// Sends on every live port. The message is stored once, so this is faster than a loop over `send`.
  template <class... Fields>
  void send_all(const Message<Fields...>& kind, const detail::Argument<Fields>&... values) {
    const u32 copies = live_degree();
    if (copies == 0) return;
    const bool first_send = lane_.block_sent[index_] == no_message;
    const Slot slot = encode(kind, copies, values...);
    if (first_send) [[likely]] {
      lane_.block_sent[index_] = slot;
      lane_.kinds[index_] = kind.id();
    } else {
      spread_any_broadcast();
      lane_.dispatch.send_on_live_ports(place(), slot, kind.id());
    }
  }

  /// Every port is live until it is dropped. `send_all` skips a dropped port; `send` and mail still pass.
  void drop(Port port) {
    const u32 end = end_of(port);
    if (lane_.dispatch.is_dropped(end)) return;
    spread_any_broadcast();
    lane_.dispatch.drop(index_, end);
  }
  bool is_live(Port port) const { return !lane_.dispatch.is_dropped(end_of(port)); }
  u32 live_degree() const { return lane_.dispatch.live_degree(index_); }

  /// Sets the node's one timer, in place of any earlier setting. Mail leaves it alone.
  void wake_in(Round rounds) {
    if (rounds == 0) TimerSheet::refuse(round_);
    if ((timer_set_ & bit()) != 0) [[unlikely]]
      for (u64& nodes : timers_) nodes &= ~bit();
    timer_set_ |= bit();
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

 private:
  template <class P, class State>
  friend class detail::Role;

  // One Node visits all nodes of a block, so that the counts can stay in registers.
  Node(Lane& lane, KindAudit* audit) : lane_(lane), audit_(audit), round_(lane.round) {}
  void enter(std::size_t index) {
    index_ = index;
    seeded_ = false;
  }
  void take_blame() { lane_.current = index_; }
  void leave_block() {
    lane_.senders = senders_;
    lane_.halted = halted_;
    lane_.resting = resting_;
    lane_.tally = {tally_.messages, tally_.bits,
                   std::max<u64>(tally_.longest, bits_for(slot_patterns_ >> 1))};
    if (timer_set_ != 0) lane_.timers.commit(round_, timer_set_, timers_);
  }

  void spread_any_broadcast() {
    if (lane_.block_sent[index_] > by_port) lane_.dispatch.spread(place(), lane_.kinds[index_]);
  }
  [[noreturn]] static void fail_no_port(Port port, u32 degree);

  NodeId position() const { return lane_.first_id + static_cast<u32>(index_); }
  u32 place() const { return lane_.first_place + static_cast<u32>(index_); }
  u64 bit() const { return u64{1} << index_; }
  u32 end_of(Port port) const {
    if (port >= degree()) fail_no_port(port, degree());
    return lane_.block_first[index_] + port;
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
      kind.write_rarely(lane_.dispatch.draft(), values...);
    } else {
      kind.write(lane_.dispatch.draft(), values...);
    }
    count(copies, lane_.dispatch.draft().size());
    tally_.longest = std::max(tally_.longest, lane_.dispatch.draft().size());
    return lane_.dispatch.store_draft(audit_ == nullptr ? 0 : KindAudit::label(kind.id()));
  }

  Lane& lane_;
  KindAudit* audit_;
  Round round_;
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
};

}  // namespace congest
