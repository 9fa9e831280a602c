// Luby's maximal independent set, in O(log N) rounds with high probability.
//
// Every undecided node draws a number, and joins if all its undecided neighbours drew larger ones.
#include "protocols/symmetry/independent_set.hpp"

namespace congest::symmetry {
namespace {

class Luby : public IndependentSet {
 public:
  static Description describe() {
    return {.name = "luby",
            .summary = "Luby's maximal independent set",
            .problem = "independent_set",
            .facts = {Fact::nodes},
            .is_broadcast = true};
  }
  struct State {
    u64 drawn;
    Choice choice;
  };
  // With N³ values a tie is rare, and it costs only an iteration.
  explicit Luby(Setup& setup)
      : IndependentSet(setup),
        bits_(std::min(63U, 3 * bits_for(setup.nodes()))),
        draw_(setup.message("DRAW", Tag{"0"}, Uint{"value", bits_})) {}

  void step(Node& node, State& me) const {
    if (node.round() % 2 == 1) {
      if (!stays(node, me.choice)) return;
      me.drawn = node.random().below(u64{1} << bits_);
      node.send_all(draw_, me.drawn);
      node.wake_in(1);
    } else {
      bool least = true;
      for (const Mail mail : node.inbox())
        if (is_bid(node, mail) && mail.read(draw_) <= me.drawn) least = false;
      decide(node, me.choice, least);
    }
  }

  static bool output(const State& me) { return me.choice == Choice::in_set; }
  static void show(const State& me, View& view) {
    view.number("drawn", static_cast<double>(me.drawn));
    show_choice(view, me.choice);
  }

 private:
  u32 bits_;
  Message<Uint> draw_;
};

}  // namespace

ProtocolEntry luby() { return protocol<Luby>(); }

}  // namespace congest::symmetry
