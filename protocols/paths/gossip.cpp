// For a given number of rounds, every node sends the least node number it knows on every link.
#include "protocols/paths/checkers.hpp"
#include "sim/engine/adapter/protocol.hpp"
#include "sim/model/fields.hpp"

namespace congest::paths {
namespace {

struct Gossip {
  static Description describe() {
    return {.name = "gossip",
            .summary = "every link carries the least known node number in every round; the speed workload",
            .problem = "gossip",
            .network = NetworkKind::incidence,
            .facts = {Fact::nodes},
            .params = {Param::integer("rounds", "10", {0, 1e18}, "how long to gossip")},
            .runs_on_parts = true,
            .is_broadcast = true};
  }
  struct State {
    NodeId least;
  };
  explicit Gossip(Setup& setup)
      : rounds(setup.params().integer("rounds")),
        rumour(setup.message("LEAST", Id{"id", std::max(1U, setup.id_bits())})) {}

  void step(Node& node, State& me) const {
    u64 least = node.round() == 1 ? node.id() : me.least;
    for (const Mail mail : node.inbox()) least = std::min<u64>(least, mail.read(rumour));
    me.least = static_cast<NodeId>(least);
    if (node.round() > rounds || node.live_degree() == 0) return node.halt();
    node.send_all(rumour, least);
    node.rest();  // Under loss, there may be no more mail to wake it.
  }

  static NodeId output(const State& me) { return me.least; }
  static void show(const State& me, View& view) { view.id("least", me.least); }
  Verdict check(const Finished& run, const std::vector<NodeId>& least) const {
    return check_gossip(run, rounds, least);
  }

  Round rounds;
  Message<Id> rumour;
};

}  // namespace

ProtocolEntry gossip() { return protocol<Gossip>(); }

}  // namespace congest::paths
