// A maximal matching by random proposals, after Israeli and Itai, in O(log N) rounds with high probability.
//
// An iteration is three rounds. A coin makes each free node propose to a random free neighbour, or listen. A
// listener accepts a random proposal. That removes a constant share of the edges in expectation.
#include "protocols/matchings/suitors.hpp"

namespace congest::matchings {
namespace {

class IsraeliItai : public Suitors {
 public:
  static Description describe() {
    return {.name = "matching",
            .summary = "a maximal matching by random proposals, in O(log N) rounds with high probability",
            .problem = "matching"};
  }
  explicit IsraeliItai(Setup& setup) : Suitors(setup), accept_(setup.signal("ACCEPT")) {}

  Task<Port> run(Node& node, State& me) const {
    while (node.live_degree() != 0) {
      const Port asked = node.random().coin() ? random_live_port(node) : no_port;
      if (asked != no_port) node.send(asked, propose_);

      const Inbox proposals = co_await node.next_round();
      if (asked == no_port && !proposals.empty()) {
        const Port mate = proposals[node.random().below(proposals.size())].port();
        node.send(mate, accept_);
        co_return settle(node, me, mate);
      }

      const Inbox answers = co_await node.next_round();
      drop_taken(node, answers);
      if (answers.has(accept_)) co_return settle(node, me, asked);
      if (node.live_degree() != 0) drop_taken(node, co_await node.next_round());
    }
    co_return settle(node, me, no_port);
  }

 private:
  static Port random_live_port(Node& node) {
    u32 skipped = node.random().below(node.live_degree());
    for (Port port = 0;; ++port)
      if (node.is_live(port) && skipped-- == 0) return port;
  }

  Signal accept_;
};

}  // namespace

ProtocolEntry matching() { return protocol<IsraeliItai>(); }

}  // namespace congest::matchings
