// For programs whose neighbours may be ahead or behind: each link is a channel, read when the program is
// ready.
#pragma once

#include <map>

#include "sim/engine/adapter/task.hpp"

namespace congest {

/// A copy of a message, which can be kept for as long as needed.
class Letter {
 public:
  explicit Letter(const Mail& mail);

  BitReader bits() const;
  bool is(const Kind& kind) const { return kind.fits_slot() ? kind.is_in(slot_) : kind.matches(bits()); }
  template <class... Fields>
  auto read(const Message<Fields...>& kind) const {
    if constexpr (Message<Fields...>::all_small) {
      if (kind.is_in(slot_)) return kind.value_of(kind.unpack(slot_));
    }
    return kind.value_of(kind.read(bits()));
  }

 private:
  friend class Mailbox;
  explicit Letter(Slot slot) : slot_(slot) {}

  Slot slot_ = by_port;              ///< Which is no message of any kind.
  std::unique_ptr<BitWriter> long_;  ///< What does not fit a slot.
};

/// Keeps the mail that comes while the program waits in `from`, and at the program's start that of the first
/// inbox.
class Mailbox {
 public:
  class Pickup : detail::Gate {
   public:
    bool await_ready() {
      was_awaited_ = true;
      return mailbox_.has(port_);
    }
    void await_suspend(std::coroutine_handle<> /*waiting*/) { close(); }
    Letter await_resume() const { return mailbox_.take(port_); }

   private:
    friend class Mailbox;
    Pickup(Mailbox& mailbox, Port port) : port_(port), mailbox_(mailbox) {}
    bool opens() override;
    Port port_;
    Mailbox& mailbox_;
  };

  explicit Mailbox(Node& node);

  /// The oldest message from this port that has not been taken. Sleeps until there is one.
  [[nodiscard("write co_await before it")]] Pickup from(Port port);

 private:
  void keep_inbox();
  bool has(Port port) const { return oldest_[port] != no_message || (others_ && others_->contains(port)); }
  Letter take(Port port);

  Node& node_;
  std::vector<Slot> oldest_;  ///< By port. Most links never hold more.
  std::unique_ptr<std::multimap<Port, Letter>> others_;
};

}  // namespace congest
