// Cole and Vishkin's 3-colouring of an oriented ring or a rooted forest, in log* N + O(1) rounds.
//
// Ids are the first colours, and each round is one step of Colour3.
#include "protocols/blocks/colour3.hpp"
#include "protocols/symmetry/checkers.hpp"
#include "sim/engine/adapter/protocol.hpp"

namespace congest::symmetry {
namespace {

struct ColeVishkin {
  static Description describe() {
    return {.name = "cole_vishkin",
            .summary = "3-colouring in log* N + O(1) rounds",
            .problem = "colouring",
            .needs = {Need::ring_or_forest},
            .facts = {Fact::nodes}};
  }
  using State = Colour3::Colour;
  explicit ColeVishkin(Setup& setup) : colour3(setup, setup.id_bits()) {}

  void step(Node& node, State& colour) const {
    const u64 step = node.round() - 1;
    if (step == 0) {
      colour.now = node.id();
      if (node.parent() != no_port) node.drop(node.parent());
    } else {
      std::optional<BigInt> parent;
      for (const Mail mail : node.inbox()) parent = mail.read(colour3.message(step - 1));
      colour3.advance(step - 1, colour, parent);
    }
    if (step == colour3.steps()) return node.halt();
    node.send_all(colour3.message(step), colour.now);
    node.wake_in(1);
  }

  static u32 output(const State& colour) { return static_cast<u32>(colour.now); }
  static void show(const State& colour, View& view) {
    view.number("colour", output(colour));
    view.state("state", output(colour) > 2 ? 0 : output(colour) + 1,
               {"above 2", "colour 0", "colour 1", "colour 2"});
  }
  Verdict check(const Finished& run, const std::vector<u32>& colours) const {
    return check_colouring(run, colours, 3).add("round_bound", colour3.steps());
  }

  Colour3 colour3;
};

}  // namespace

ProtocolEntry cole_vishkin() { return protocol<ColeVishkin>(); }

}  // namespace congest::symmetry
