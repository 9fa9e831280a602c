// What a node has received.
#pragma once

#include "sim/engine/step/lane.hpp"

namespace congest {

namespace detail {

/// A program, or a step's state, can hold on to mail while the engine reuses its place. Where neither is
/// possible this is empty, and costs nothing.
class Expiry {
 public:
  Expiry() = default;
  Expiry(const Round& now, bool spares_short_mail)
      : now_(&now), round_(now), spares_short_mail_(spares_short_mail) {}
  /// Not trivial, so that a state which can hold mail is not trivially copyable, and is known by that.
  Expiry(const Expiry& other)
      : now_(other.now_), round_(other.round_), spares_short_mail_(other.spares_short_mail_) {}
  Expiry& operator=(const Expiry&) = default;

  [[gnu::always_inline]] void check() const {
    if (has_passed()) [[unlikely]]
      fail(round_);
  }
  /// A short message is whole in its slot, and steps have always been able to keep one.
  [[gnu::always_inline]] void check(Slot slot) const {
    if (has_passed() && (is_address(slot) || !spares_short_mail_)) [[unlikely]]
      fail(round_);
  }
  BitReader guarded(BitReader bits) const { return now_ == nullptr ? bits : bits.valid_while(*now_); }

 private:
  [[gnu::always_inline]] bool has_passed() const { return now_ != nullptr && *now_ != round_; }
  [[noreturn, gnu::cold]] static void fail(Round round);
  const Round* now_ = nullptr;
  Round round_ = 0;
  bool spares_short_mail_ = false;
};

class AwaitedInbox;

}  // namespace detail

/// A message that was sent in the round before. Valid until the step ends, or the program waits.
class Mail {
 public:
  Port port() const { return port_; }
  u64 size() const { return bits().size(); }
  BitReader bits() const {
    expiry_.check(slot_);
    return expiry_.guarded(arena_->open(slot_));
  }

  /// Whether the bits have this kind's tag and length.
  [[gnu::always_inline]] bool is(const Kind& kind) const {
    expiry_.check(slot_);
    if (audit_ != nullptr) return audit_->passes_for(kind, *arena_, slot_);
    return kind.fits_slot() ? kind.is_in(slot_) : kind.matches(*arena_, slot_);
  }

  [[gnu::always_inline]] bool is(const Signal& kind) const {
    expiry_.check(slot_);
    return audit_ != nullptr ? audit_->passes_for(kind, *arena_, slot_) : kind.is_in(slot_);
  }

  /// The value of the kind's only field, or a tuple if it has several.
  template <class... Fields>
  [[gnu::always_inline]] auto read(const Message<Fields...>& kind) const {
    return kind.value_of(values(kind));
  }

 private:
  friend class Inbox;
  Mail(Port port, Slot slot, const Arena* arena, KindAudit* audit, const detail::Expiry& expiry)
      : port_(port), slot_(slot), arena_(arena), audit_(audit), expiry_(expiry) {}

  template <class... Fields>
  [[gnu::always_inline]] auto values(const Message<Fields...>& kind) const {
    expiry_.check(slot_);
    if (audit_ != nullptr) audit_->passes_for(kind, *arena_, slot_);
    if constexpr (Message<Fields...>::all_small) {
      if (kind.is_in(slot_)) [[likely]]
        return kind.unpack(slot_);
      return kind.read_rarely(*arena_, slot_);
    } else if constexpr (Message<Fields...>::all_words) {
      return kind.read_words(*arena_, slot_);
    } else {
      return kind.read(*arena_, slot_);
    }
  }

  Port port_;
  Slot slot_;
  const Arena* arena_;
  KindAudit* audit_;
  detail::Expiry expiry_;
};

/// The round's mail, in port order.
class Inbox {
 public:
  class Iterator;

  u32 size() const {
    expiry_.check();
    return size_;
  }
  bool empty() const { return size() == 0; }
  Mail operator[](u32 index) const {
    if (index >= size()) throw ProtocolError("there is no such message in the inbox");
    return at(index);
  }
  Iterator begin() const;
  Iterator end() const;

  /// Whether some message is of this kind.
  template <class... Fields>
  bool has(const Message<Fields...>& kind) const {
    expiry_.check();
    if (audit_ == nullptr && (mailbox_->signals() & kind.signal_bit()) == 0) return false;
    // There is no branch for a single message, which would often be mispredicted. The audit must see them
    // all.
    constexpr std::size_t stride = 16;
    bool found = false;
    std::size_t index = 0;
    for (; index + stride < size_ && audit_ == nullptr; index += stride) {
      for (std::size_t ahead = 0; ahead < stride; ++ahead) found |= at(index + ahead).is(kind);
      if (found) return true;
    }
    for (; index < size_; ++index) found |= at(index).is(kind);
    return found;
  }

 private:
  friend class Node;
  friend class detail::AwaitedInbox;
  [[gnu::always_inline]] Inbox(const BlockMailbox& mailbox, const NodeMail& mail, KindAudit* audit,
                               const detail::Expiry& expiry)
      : slots_(mailbox.slots_ + mail.begin),
        ends_(mailbox.ends_ + mail.begin),
        mailbox_(&mailbox),
        audit_(audit),
        expiry_(expiry),
        size_(mail.size),
        first_end_(mail.first_end) {}

  [[gnu::always_inline]] Mail at(std::size_t index) const {
    expiry_.check();
    return {ends_[index] - first_end_, slots_[index], mailbox_->arena(), audit_, expiry_};
  }

  const Slot* slots_;
  const u32* ends_;
  const BlockMailbox* mailbox_;
  KindAudit* audit_;
  detail::Expiry expiry_;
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
inline Inbox::Iterator Inbox::end() const { return {*this, size()}; }

}  // namespace congest
