// Ghaffari's maximal independent set: a node is decided after O(log degree + log 1/δ) rounds, except with
// probability δ.
//
// A node marks itself with probability p, and joins if no neighbour did. It halves p if its neighbours' sum
// to 2 or more, and else doubles it, up to 1/2. One bit says which, so neighbours keep a copy of p.
#include <cmath>

#include "protocols/symmetry/independent_set.hpp"

namespace congest::symmetry {
namespace {

class Ghaffari : public IndependentSet {
 public:
  static Description describe() {
    return {.name = "ghaffari",
            .summary = "Ghaffari's maximal independent set",
            .problem = "independent_set",
            .is_broadcast = true};
  }

  /// p = 2^-(1 + halvings)
  struct Desire {
    int halvings;
    void update(bool halve) { halvings = halve ? halvings + 1 : std::max(halvings - 1, 0); }
    double value() const { return std::ldexp(0.5, -halvings); }
  };
  struct State {
    using PerPort = Desire;
    Desire desire;
    bool halved, marked;
    Choice choice;
  };
  explicit Ghaffari(Setup& setup)
      : IndependentSet(setup), bid_(setup.message("BID", Tag{"0"}, Uint{"halved", 1}, Uint{"marked", 1})) {}

  void step(Node& node, State& me, std::span<Desire> neighbours) const {
    if (node.round() % 2 == 1) {
      if (!stays(node, me.choice)) return;
      me.marked = true;
      for (int toss = 0; me.marked && toss <= me.desire.halvings; ++toss) me.marked = node.random().coin();
      node.send_all(bid_, me.halved ? 1 : 0, me.marked ? 1 : 0);
      return node.wake_in(1);
    }
    double sum = 0;
    bool alone = true;
    for (const Mail mail : node.inbox()) {
      if (!is_bid(node, mail)) continue;
      const auto [halved, marked] = mail.read(bid_);
      neighbours[mail.port()].update(halved != 0);
      sum += neighbours[mail.port()].value();
      alone = alone && marked == 0;
    }
    me.halved = sum >= 2;
    me.desire.update(me.halved);
    decide(node, me.choice, me.marked && alone);
  }

  static bool output(const State& me, std::span<const Desire> /*neighbours*/) {
    return me.choice == Choice::in_set;
  }
  static void show(const State& me, View& view) {
    view.number("p", me.desire.value());
    show_choice(view, me.choice);
  }

 private:
  Message<Uint, Uint> bid_;
};

}  // namespace

ProtocolEntry ghaffari() { return protocol<Ghaffari>(); }

}  // namespace congest::symmetry
