// Links that lose nothing, over links that do: the alternating bit protocol of Bartlett, Scantlebury and
// Wilkinson.
//
// A port has one message under way at a time, numbered 0 or 1 by its kind. It is repeated every two rounds
// until its number is acknowledged. No node can know that its last acknowledgement has arrived, so programs
// on such links end by resting.
#pragma once

#include <deque>
#include <map>

#include "protocols/blocks/neighbours.hpp"
#include "sim/model/fields.hpp"

namespace congest {

template <class... Fields>
class ReliableKind {
 public:
  using Value = typename Message<Fields...>::Value;
  class Links;

  ReliableKind(Setup& setup, const std::string& name, Fields... fields)
      : ReliableKind(setup, [&] { return setup.message(name, fields...); }) {}
  /// `declare` is called twice.
  template <std::invocable Declare>
  ReliableKind(Setup& setup, const Declare& declare)
      : numbered_{declare(), declare()}, ack_(setup.message("ACK", Flag{"number"})) {
    setup.share_links();
  }

 private:
  std::array<Message<Fields...>, 2> numbered_;
  Message<Flag> ack_;
};

/// A node's ends of the links. All its mail must be theirs, and it must wait only in `receive`.
template <class... Fields>
class ReliableKind<Fields...>::Links {
 public:
  /// A port is given up after so many attempts at one message, since its neighbour may have crashed.
  Links(Node& node, const ReliableKind& kinds, u64 most_attempts = never)
      : node_(node),
        kinds_(kinds),
        most_attempts_(most_attempts),
        next_in_(node.degree()),
        next_out_(node.degree()) {}

  /// It arrives once, after all that was sent on the port before.
  void send(Port port, Value value = {}) {
    if (node_.is_live(port)) outgoing_[port].values.push_back(std::move(value));
  }

  /// Sends and acknowledges until something new arrives, and gives that with its ports. While all is
  /// acknowledged, the node rests.
  Task<std::vector<std::pair<Port, Value>>> receive() {
    std::vector<std::pair<Port, Value>> news;
    while (news.empty()) {
      const Round next = transmit();
      if (next == never) node_.rest();
      for (const Mail mail : co_await node_.next_mail(next)) take(mail, news);
    }
    co_return news;
  }

 private:
  struct Outgoing {
    std::deque<Value> values;
    Round due = 0;
    u64 attempts = 0;
  };

  /// Returns the round of the next repeat.
  Round transmit() {
    Round next = never;
    for (auto entry = outgoing_.begin(); entry != outgoing_.end();) {
      auto& [port, waiting] = *entry;
      const bool is_due = waiting.due <= node_.round();
      if (is_due && waiting.attempts++ == most_attempts_) node_.drop(port);
      if (waiting.values.empty() || !node_.is_live(port)) {
        entry = outgoing_.erase(entry);
        continue;
      }
      if (is_due) {
        // Not through the queue, since a message of which a piece is lost cannot be told from the next.
        std::apply(
            [&, to = port](const auto&... fields) {
              node_.send(to, kinds_.numbered_[next_out_[to] ? 1 : 0], fields...);
            },
            typename Message<Fields...>::Values(waiting.values.front()));
        waiting.due = node_.round() + 2;
      }
      next = std::min(next, waiting.due);
      ++entry;
    }
    return next;
  }

  void take(const Mail& mail, std::vector<std::pair<Port, Value>>& news) {
    const Port port = mail.port();
    if (mail.is(kinds_.ack_)) {
      const auto waiting = outgoing_.find(port);
      if (waiting == outgoing_.end() || mail.read(kinds_.ack_) != next_out_[port]) return;
      waiting->second.values.pop_front();
      waiting->second.due = waiting->second.attempts = 0;
      next_out_[port].flip();
      return;
    }
    const bool number = mail.is(kinds_.numbered_[1]);
    node_.send(port, kinds_.ack_, number);
    if (number != next_in_[port]) return;
    next_in_[port].flip();
    news.emplace_back(port, mail.read(kinds_.numbered_[number ? 1 : 0]));
  }

  Node& node_;
  const ReliableKind& kinds_;
  u64 most_attempts_;
  std::vector<bool> next_in_, next_out_;
  std::map<Port, Outgoing> outgoing_;
};

}  // namespace congest
