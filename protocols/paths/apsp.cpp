// Holzer and Wattenhofer's all-pairs distances, in 3N + O(D) rounds. A pebble walks a BFS tree depth-first,
// waits a round at each new node, and starts a wave there. So no two waves reach a node in the same round.
#include "protocols/blocks/blocks.hpp"
#include "protocols/paths/all_pairs_checker.hpp"

namespace congest::paths {

struct Apsp {
  static Description describe() {
    return {.name = "apsp", .summary = "all-pairs distances", .problem = "all_pairs", .facts = {Fact::nodes}};
  }
  using State = HopsSummary;
  LeaderElection elect;
  Message<Id, Uint> wave;
  Signal pebble, finish;
  explicit Apsp(Setup& setup)
      : elect(setup),
        wave(setup.message("BFS", Id{"from", setup}, Uint{"hops", bits_for(setup.nodes())})),
        pebble(setup.signal("PEBBLE")),
        finish(setup.signal("FINISH")) {}

  Task<State> run(Node& node, State& me) const {
    const Tree tree = co_await elect(node);
    node.phase("waves");
    NodeId last = node.id();  // Whose wave came by last.
    if (!tree.is_root()) co_await relay_waves_until(pebble, node, me, last);
    co_await node.next_round();
    node.send_all(wave, last = node.id(), 1);
    for (const Port child : tree.children) {
      node.send(child, pebble);
      co_await relay_waves_until(pebble, node, me, last);
    }
    if (!tree.is_root()) node.send(tree.parent, pebble);
    if (!tree.is_root()) co_await relay_waves_until(finish, node, me, last);
    for (const Port child : tree.children) node.send(child, finish);
    co_return me;
  }

  Task<> relay_waves_until(const Signal& signal, Node& node, State& me, NodeId& last) const {
    for (std::vector<Port> nearer;; nearer.clear()) {  // These neighbours all send one new wave.
      Message<Id, Uint>::Value fresh{last, 0};
      for (const Mail mail : co_await node.next_mail()) {
        if (!mail.is(wave) || get<0>(mail.read(wave)) == last) continue;
        if (nearer.empty() || nearer[0] == mail.port()) fresh = mail.read(wave);
        nearer.push_back(mail.port());
      }
      const auto [from, hops] = fresh;
      me = {std::max(me.eccentricity, hops), me.distance_sum + hops};
      for (Port port = 0; from != last && port < node.degree(); ++port)
        if (!std::ranges::binary_search(nearer, port)) node.send(port, wave, from, hops + 1);
      last = from;
      if (node.inbox().has(signal)) co_return;
    }
  }
  static void show(const State& me, View& view) { view.number("hops", static_cast<double>(me.eccentricity)); }
  static constexpr auto check = check_pebble_walk;
};
ProtocolEntry apsp() { return protocol<Apsp>(); }

}  // namespace congest::paths
