// For programs whose neighbours may be ahead or behind: each link is a channel, read when the program is
// ready.
#pragma once

#include <map>

#include "sim/model/task.hpp"

namespace congest {

/// A copy of a message, which can be kept for as long as needed.
class Letter {
 public:
  explicit Letter(const Mail& mail);

  bool is(const Kind& kind) const { return kind.matches(bits()); }
  template <class... Fields>
  auto read(const Message<Fields...>& kind) const {
    return kind.value_of(kind.read(bits()));
  }

 private:
  BitReader bits() const { return words_ ? BitReader(words_.get(), size_) : BitReader(word_, size_); }

  u64 size_;
  u64 word_ = 0;
  std::unique_ptr<u64[]> words_;  ///< Only of a message that is longer than a word.
};

/// Keeps the mail that comes while the program waits in `from`, and at the program's start that of the first
/// inbox.
class Mailbox {
 public:
  explicit Mailbox(Node& node);

  /// The oldest message from this port that has not been taken. Sleeps until there is one.
  Task<Letter> from(Port port);

 private:
  void keep(const Inbox& inbox);

  Node& node_;
  std::multimap<Port, Letter> letters_;
};

}  // namespace congest
