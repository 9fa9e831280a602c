// A colouring in which no node's colour passes its degree, in O(log N) rounds with high probability.
//
// An iteration is two rounds. A node tries a random colour that no neighbour has kept, and keeps it if no
// neighbour tried it too.
#include <numeric>

#include "protocols/blocks/blocks.hpp"
#include "protocols/symmetry/checkers.hpp"

namespace congest::symmetry {
namespace {

struct RandomColouring {
  static Description describe() {
    return {.name = "colouring",
            .summary = "at most Δ+1 colours by random trials, in O(log N) rounds with high probability",
            .problem = "colouring",
            .facts = {Fact::max_degree},
            .is_broadcast = true};
  }
  struct State {
    u32 colour = 0;
    bool is_kept = false;
  };
  explicit RandomColouring(Setup& setup)
      : trial(setup.message("TRY", Uint{"colour", bits_for(setup.max_degree())})),
        keep(setup.signal("KEEP")) {}

  Task<u32> run(Node& node, State& me) const {
    std::vector<u32> free(node.degree() + 1);
    std::iota(free.begin(), free.end(), 0);
    std::vector<u64> tried(node.degree());
    for (;;) {
      me.colour = free[node.random().below(free.size())];
      if (node.live_degree() == 0) break;
      node.send_all(trial, me.colour);
      bool clashes = false;
      for (const Mail mail : co_await node.next_round())
        clashes |= (tried[mail.port()] = mail.read(trial)) == me.colour;
      if (!clashes) break;
      std::vector<bool> is_gone(node.degree() + 1);
      for (const Mail mail : co_await node.next_round()) {
        node.drop(mail.port());
        if (tried[mail.port()] < is_gone.size()) is_gone[tried[mail.port()]] = true;
      }
      std::erase_if(free, [&](u32 colour) { return is_gone[colour]; });
    }
    node.send_all(keep);
    me.is_kept = true;
    co_return me.colour;
  }

  static void show(const State& me, View& view) {
    view.number("colour", me.colour);
    view.state("state", me.is_kept, {"trying", "coloured"});
  }
  static Verdict check(const Finished& run, const std::vector<u32>& colours) {
    return check_degree_colouring(run, colours);
  }

  Message<Uint> trial;
  Signal keep;
};

}  // namespace

ProtocolEntry colouring() { return protocol<RandomColouring>(); }

}  // namespace congest::symmetry
