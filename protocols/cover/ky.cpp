// KY: a 2-approximate vertex cover on every run, in O(log n) rounds with high probability.
//
// Coins split the vertices into roots and leaves, and each leaf picks a root that has at least as much weight
// left. A root and its leaves pay the same amounts, never more than either has; who has paid all joins.
//
// Koufogiannakis, Young (2009). A reconstruction of the case of graphs.
#include "protocols/cover/parts/baseline.hpp"

namespace congest::cover {
namespace {

class Ky : Baseline {
 public:
  struct Edge {
    Weight peer_left;
    Weight dual;
  };
  struct State {
    using PerPort = Edge;
    Weight load;
    bool is_root;
    Standing standing;
  };

  static Description describe() {
    return {.name = "ky",
            .summary = "randomised 2-approximate vertex cover, in O(log n) rounds with high probability",
            .problem = "cover",
            .facts = {Fact::max_weight, Fact::any_zero_weight}};
  }

  explicit Ky(Setup& setup)
      : Baseline(setup, NetworkKind::graph),
        root_(setup.message("ROOT", Tag{"1"}, Uint{"left", bits_for(setup.max_weight())})),
        leaf_(setup.message("LEAF", Tag{"0"}, Uint{"left", bits_for(setup.max_weight())})),
        pick_(setup.signal("PICK")),
        pay_(setup.message("PAY", Uint{"amount", bits_for(setup.max_weight())})) {}

  void step(Node& node, State& me, std::span<Edge> edges) const {
    const Round round = vertex_round(node, me.standing);
    if (round % 3 == 1) {
      if (round > 1)
        for (const Mail mail : node.inbox()) book(me, edges[mail.port()], mail.read(pay_));
      announce(node, me);
    } else if (round % 3 == 2) {
      pick(node, me, edges);
    } else if (round != 0) {
      serve(node, me, edges);
    }
  }

  static VertexShare output(const State& me, std::span<const Edge> edges) {
    return share_of(me.standing, edges);
  }

  static void show(const State& me, View& view) {
    view.fill("load", as<double>(me.load));
    show_vertex(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<VertexShare>& shares) const {
    return scheduled(check_cover(run, shares, 2), run, {1, 3});
  }

 private:
  static Weight left(const Node& node, const State& me) { return node.weight() - me.load; }

  static void book(State& me, Edge& edge, Weight amount) {
    edge.dual += amount;
    me.load += amount;
  }

  /// Having nothing left says that the sender has joined.
  void announce(Node& node, State& me) const {
    me.is_root = node.random().coin();
    node.send_all(me.is_root ? root_ : leaf_, left(node, me));
    if (left(node, me) != 0) return;
    me.standing = Standing::joined;
    node.halt();
  }

  void pick(Node& node, State& me, std::span<Edge> edges) const {
    u32 candidates = 0;
    Port chosen = no_port;
    for (const Mail mail : node.inbox()) {
      const Weight peer_left = edges[mail.port()].peer_left = mail.read(mail.is(root_) ? root_ : leaf_);
      if (peer_left == 0) node.drop(mail.port());
      if (me.is_root || !mail.is(root_) || peer_left < left(node, me)) continue;
      if (node.random().below(++candidates) == 0) chosen = mail.port();
    }
    if (node.live_degree() == 0) return stop(node, me.standing);
    if (chosen != no_port) node.send(chosen, pick_);
    node.wake_in(2);
  }

  void serve(Node& node, State& me, std::span<Edge> edges) const {
    const bool whole_plan = node.random().coin();
    const auto pay = [&](Port port, Weight amount) {
      node.send(port, pay_, amount);
      book(me, edges[port], amount);
    };
    Weight planned_left = left(node, me);
    Port last = no_port;
    for (const Mail mail : node.inbox()) {
      if (planned_left == 0) break;
      last = mail.port();
      const Weight amount = std::min(edges[last].peer_left, planned_left);
      planned_left -= amount;
      if (whole_plan) pay(last, amount);
    }
    // Only a late message can wake a node here that has nothing left.
    if (!whole_plan && last != no_port) pay(last, edges[last].peer_left);
  }

  Message<Uint> root_, leaf_;
  Signal pick_;
  Message<Uint> pay_;
};

}  // namespace

ProtocolEntry ky() { return protocol<Ky>(); }

}  // namespace congest::cover
