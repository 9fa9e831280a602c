#pragma once

#include "protocols/symmetry/checkers.hpp"
#include "sim/engine/adapter/protocol.hpp"

namespace congest::symmetry {

/// The frame of both protocols for a maximal independent set. An iteration is two rounds. In the first, a
/// node that heard JOIN says OUT and halts, and the others bid. In the second, the winners say JOIN and halt.
class IndependentSet {
 public:
  enum class Choice : u8 { undecided, in_set, out };

  static Verdict check(const Finished& run, const std::vector<bool>& in_set) {
    // Whoever bids runs in the next round too. The OUTs after the last JOIN begin no iteration.
    return check_maximal_independent_set(run, in_set).add("iterations", run.last_step / 2);
  }

 protected:
  explicit IndependentSet(Setup& setup) : join_(setup.signal("JOIN")), out_(setup.signal("OUT")) {}

  /// The first round. Returns whether the node is still undecided, and so has to bid.
  bool stays(Node& node, Choice& choice) const {
    for (const Mail mail : node.inbox()) node.drop(mail.port());
    if (node.degree() == 0) {
      decide(node, choice, true);
    } else if (!node.inbox().empty()) {
      choice = Choice::out;
      node.send_all(out_);
      node.halt();
    }
    return choice == Choice::undecided;
  }

  /// Whether the mail is a bid. If not, its sender is out, and is forgotten.
  bool is_bid(Node& node, const Mail& mail) const {
    if (mail.is(out_)) node.drop(mail.port());
    return !mail.is(out_);
  }

  /// The second round.
  void decide(Node& node, Choice& choice, bool wins) const {
    if (!wins) return node.wake_in(1);
    choice = Choice::in_set;
    node.send_all(join_);
    node.halt();
  }

  static void show_choice(View& view, Choice choice) {
    view.state("state", choice, {"undecided", "in set", "out"});
  }

 private:
  Signal join_, out_;
};

}  // namespace congest::symmetry
