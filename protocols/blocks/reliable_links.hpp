// Links that lose nothing, over links that do: the alternating bit protocol of Bartlett, Scantlebury and
// Wilkinson.
//
// A port has one message under way at a time, numbered 0 or 1 by its kind. It is repeated every two rounds
// until its number is acknowledged. No node can know that its last acknowledgement has arrived, so programs
// on such links end by resting.
#pragma once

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
      : node_(node), kinds_(kinds), most_attempts_(most_attempts), ends_(node.degree()) {
    busy_.reserve(node.degree());
  }

  /// It arrives once, after all that was sent on the port before.
  void send(Port port, Value value = {}) {
    if (!node_.is_live(port)) return;
    End& end = ends_[port];
    if (!end.is_busy) busy_.push_back(port);
    end.is_busy = true;
    end.is_under_way ? void(backlog_.emplace(port, std::move(value))) : end.start(std::move(value));
  }

  /// Sends and acknowledges until something new arrives, and gives that with its ports. While all is
  /// acknowledged, the node rests.
  Task<std::vector<std::pair<Port, Value>>> receive() {
    std::vector<std::pair<Port, Value>> news;
    while (news.empty()) {
      const Round next = transmit();
      if (next == never) node_.rest();
      co_await node_.next_mail(next);
      take_inbox(news);
    }
    co_return news;
  }

 private:
  struct End {
    Round due = 0;
    u64 attempts : 60 = 0;
    bool is_under_way : 1 = false;
    bool is_busy : 1 = false;
    bool next_in : 1 = false;
    bool next_out : 1 = false;
    [[no_unique_address]] Value under_way{};

    void start(Value value) {
      under_way = std::move(value);
      is_under_way = true;
    }
  };

  /// Returns the round of the next repeat.
  Round transmit() {
    Round next = never;
    for (const Port port : busy_) {
      End& end = ends_[port];
      const bool is_due = end.is_under_way && end.due <= node_.round();
      if (is_due && end.attempts++ == most_attempts_) node_.drop(port);
      if (!end.is_under_way || !node_.is_live(port)) {
        end.is_under_way = end.is_busy = false;
        if (!backlog_.empty()) backlog_.erase(port);
        continue;
      }
      if (is_due) {
        // Not through the queue, since a message of which a piece is lost cannot be told from the next.
        std::apply(
            [&](const auto&... fields) {
              node_.send(port, kinds_.numbered_[end.next_out ? 1 : 0], fields...);
            },
            typename Message<Fields...>::Values(end.under_way));
        end.due = node_.round() + 2;
      }
      next = std::min(next, end.due);
    }
    std::erase_if(busy_, [&](Port port) { return !ends_[port].is_busy; });
    return next;
  }

  void take_inbox(std::vector<std::pair<Port, Value>>& news) {
    for (const Mail mail : node_.inbox()) take(mail, news);
  }

  void take(const Mail& mail, std::vector<std::pair<Port, Value>>& news) {
    const Port port = mail.port();
    node_.require_port(port);
    End& end = ends_[port];
    if (mail.is(kinds_.ack_)) {
      if (end.is_under_way && mail.read(kinds_.ack_) == end.next_out) start_next(port, end);
      return;
    }
    const bool number = mail.is(kinds_.numbered_[1]);
    node_.send(port, kinds_.ack_, number);
    if (number != end.next_in) return;
    end.next_in = !number;
    news.reserve(node_.inbox().size());
    news.emplace_back(port, mail.read(kinds_.numbered_[number ? 1 : 0]));
  }

  void start_next(Port port, End& end) {
    end.due = 0;
    end.attempts = 0;
    end.next_out = !end.next_out;
    end.is_under_way = false;
    if (const auto oldest = backlog_.lower_bound(port); oldest != backlog_.end() && oldest->first == port)
      end.start(std::move(backlog_.extract(oldest).mapped()));
  }

  Node& node_;
  const ReliableKind& kinds_;
  u64 most_attempts_;
  std::vector<End> ends_;               ///< By port.
  std::vector<Port> busy_;              ///< So that a round costs what is under way, and not the degree.
  std::multimap<Port, Value> backlog_;  ///< What waits behind that, oldest first.
};

}  // namespace congest
