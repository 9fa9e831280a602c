// A matching of at least half the largest weight, in at most N + 2 rounds.
//
// Each free node proposes along its heaviest edge to a free neighbour, and an edge with a proposal from both
// ends is taken. The heaviest free edge of all is so within two rounds. The result is that of the central
// greedy rule.
#include "protocols/matchings/suitors.hpp"

namespace congest::matchings {
namespace {

class HeaviestEdges : public Suitors {
 public:
  static Description describe() {
    return {.name = "weighted_matching",
            .summary = "matches the edges that are heaviest at both ends; at least half the optimum",
            .problem = "weighted_matching",
            .needs = {Need::edge_weights},
            .facts = {Fact::id_bits}};
  }
  explicit HeaviestEdges(Setup& setup) : Suitors(setup), hello_(setup.message("HELLO", Id{"id", setup})) {}

  Task<Port> run(Node& node, State& me) const {
    if (node.degree() == 0) co_return settle(node, me, no_port);
    node.send_all(hello_, node.id());
    std::vector<std::tuple<i64, NodeId, Port>> edges;
    for (const Mail mail : co_await node.next_round())
      edges.emplace_back(node.edge_weight(mail.port()), mail.read(hello_), mail.port());
    std::ranges::sort(edges, std::greater());

    std::vector<bool> has_proposed(node.degree());
    for (const auto& edge : edges) {
      const Port best = get<2>(edge);
      if (node.is_live(best)) node.send(best, propose_);
      while (node.is_live(best) && !has_proposed[best]) {
        const Inbox inbox = co_await node.next_mail();
        drop_taken(node, inbox);
        for (const Mail mail : inbox) has_proposed[mail.port()] = mail.is(propose_);
      }
      if (node.is_live(best)) co_return settle(node, me, best);
    }
    co_return settle(node, me, no_port);
  }

  static Verdict check(const Finished& run, const std::vector<Port>& mates) {
    return check_dominant_matching(run, mates).add("round_bound", mates.size() + 2);
  }

 private:
  Message<Id> hello_;
};

}  // namespace

ProtocolEntry weighted_matching() { return protocol<HeaviestEdges>(); }

}  // namespace congest::matchings
