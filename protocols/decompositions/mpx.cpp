// The decomposition of Miller, Peng and Xu (SPAA 2013): clusters of radius O(log N / β), and each edge cut
// with probability O(β).
//
// A node starts a breadth-first wave earlier than a common deadline by an exponential shift, unless one has
// reached it. Each node joins the first wave that comes, and the fraction of the shift decides within a
// round.
#include <cmath>

#include "protocols/blocks/blocks.hpp"
#include "protocols/decompositions/checker.hpp"
#include "protocols/family.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::decompositions {
namespace {

class Mpx {
 public:
  static Description describe() {
    return {.name = "mpx",
            .summary = "clusters of radius O(log N / β), with a share O(β) of the edges between them",
            .problem = "decomposition",
            .facts = {Fact::nodes},
            .params = {Param::real("beta", "0.2", {1e-6, 100}, "the rate of the shifts")},
            .is_broadcast = true};
  }
  struct State {
    NodeId centre = 0;
    Port parent = no_port;
  };
  // A shift passes the deadline with probability 1/N², and is then cut off.
  explicit Mpx(Setup& setup)
      : beta_(setup.params().real("beta")),
        deadline_(std::ceil(2 * portable::log(setup.nodes() + 1.0) / beta_)),
        wave_(setup.message("WAVE", Uint{"fraction", fraction_bits}, Id{"centre", setup})) {}

  Task<State> run(Node& node, State& me) const {
    const double shift = -portable::log(1 - node.random().unit()) / beta_;
    const double start = std::max(0.0, deadline_ - shift);
    const Round own_round = 1 + static_cast<Round>(start);
    if (own_round > 1) co_await node.next_mail(own_round);
    std::tuple first(never, node.id());
    if (node.round() == own_round)
      std::get<0>(first) = static_cast<u64>(std::ldexp(start - std::floor(start), fraction_bits));
    for (const Mail mail : node.inbox()) {
      if (mail.read(wave_) >= first) continue;
      first = mail.read(wave_);
      me.parent = mail.port();
    }
    me.centre = std::get<1>(first);
    node.send_all(wave_, std::get<0>(first), me.centre);
    co_return me;
  }

  static void show(const State& me, View& view) {
    view.id("centre", me.centre);
    view.port("parent", me.parent);
  }
  Verdict check(const Finished& run, const std::vector<State>& outputs) const {
    return check_decomposition(run, members_of(outputs, &State::centre), members_of(outputs, &State::parent))
        .add("round_bound", 1 + static_cast<u64>(deadline_));
  }

 private:
  static constexpr u32 fraction_bits = 16;
  double beta_;
  double deadline_;
  Message<Uint, Id> wave_;
};

}  // namespace

ProtocolEntry mpx() { return protocol<Mpx>(); }

}  // namespace congest::decompositions
