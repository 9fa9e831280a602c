// Borůvka's minimum spanning forest, as Gallager, Humblet and Spira distribute it, in O(N log N) rounds.
//
// In each level every fragment finds its lightest outgoing edge over its own tree, and merges across it.
// There is no timetable: a node goes on once its neighbours have reached its level, so a level takes as long
// as the fragments are tall. The live ports are those that may still lead out of the fragment.
#include "protocols/components.hpp"
#include "protocols/spanning/fragment.hpp"

namespace congest::spanning {
namespace {

/// By edge. Ties go as the nodes break them.
std::vector<bool> lightest_forest(const NetworkSnapshot& now) {
  const PortGraph& network = now.network();
  std::vector<std::pair<EdgeKey, u32>> edges;
  for (NodeId node = 0; node < network.nodes(); ++node)
    for (const PortGraph::Link& link : network.links(node))
      if (network.id(node) < network.id(link.neighbour))
        edges.emplace_back(EdgeKey{link.weight, network.id(node), network.id(link.neighbour)}, link.edge);
  std::ranges::sort(edges);
  detail::Components trees(network.nodes());
  std::vector<bool> is_in_forest(now.instance().hyperedges());
  for (const auto& [key, edge] : edges) {
    const auto ends = now.instance().graph.members(edge);
    is_in_forest[edge] = trees.of(ends[0]) != trees.of(ends[1]);
    if (is_in_forest[edge]) trees.join(ends[0], ends[1]);
  }
  return is_in_forest;
}

class Boruvka {
 public:
  static Description describe() {
    return {.name = "boruvka",
            .summary = "a minimum spanning forest by merging fragments, in O(N log N) rounds",
            .problem = "spanning_forest",
            .needs = {Need::signed_edge_weights},
            .facts = {Fact::id_bits, Fact::max_edge_weight},
            .is_asynchronous = true};
  }
  using State = Fragment;

  explicit Boruvka(Setup& setup)
      : name_(setup.message("FRAGMENT", Id{"name", setup})),
        lightest_(edge_message(setup)),
        connect_(setup.signal("CONNECT")),
        none_(setup.signal("NONE")),
        budget_(setup.budget()) {
    setup.share_links();
  }

  Task<> run(Node& node, State& me) const {
    Mailbox mailbox(node);
    me.name = node.id();
    me.neighbours.reserve(node.degree());
    for (u32 level = 1;; ++level) {
      node.phase("boruvka", level);
      node.queue_all(name_, me.name);
      for (const Port child : me.children) node.queue(child, name_, me.name);
      Lightest lightest;
      for (Port port = 0; port < node.degree(); ++port)
        if (node.is_live(port)) meet(node, me, port, co_await mailbox.from(port), lightest);
      for (const Port child : me.children) compare(child, co_await mailbox.from(child), lightest);

      Order order = report(node, me, lightest);
      while (order == Order::wait) order = obey(node, me, co_await mailbox.from(me.parent), lightest);
      if (order == Order::finish) break;
    }
    for (const Port child : me.children) node.queue(child, none_);
  }

  static std::vector<Port> output(const State& me) { return me.ports(); }
  static void show(const State& me, View& view) { me.show(view); }

  static void invariant(const NetworkSnapshot& now) {
    const std::vector<bool>& is_in_forest = now.once([&] { return lightest_forest(now); });
    for (const NodeId node : now.ran())
      for (const Port port : now.ports(node, "tree"))
        if (const PortGraph::Link link = now.network().link(node, port); !is_in_forest[link.edge])
          now.fail("safe edges", {node, link.neighbour}, "their edge is not in the minimum spanning forest");
  }

  /// In a level the reports go up, CONNECT goes down, and the new name spreads, each over fewer than N links.
  Verdict check(const Finished& run, const std::vector<std::vector<Port>>& ports) const {
    const u64 per_link = ceil_div(lightest_.bits(), budget_) + 2 * ceil_div(name_.bits(), budget_);
    return check_spanning_forest(run, ports)
        .add("round_bound", bits_for(ports.size()) * (ports.size() + 2) * per_link);
  }

 private:
  enum class Order : u8 { wait, next_level, finish };

  /// Takes a neighbour's name for this level, or its CONNECT of the last, to which ours was the answer.
  void meet(Node& node, State& me, Port port, const Letter& letter, Lightest& lightest) const {
    if (letter.is(connect_)) me.children.push_back(port);
    if (letter.is(connect_) || letter.read(name_) == me.name) return node.drop(port);
    if (me.neighbours.size() == port) me.neighbours.push_back(letter.read(name_));
    lightest.offer(me.edge_at(node, port), port);
  }

  void compare(Port child, const Letter& report, Lightest& lightest) const {
    if (!report.is(none_)) lightest.offer(report.read(lightest_), child);
  }

  /// The root decides instead.
  Order report(Node& node, State& me, Lightest& lightest) const {
    if (me.parent == no_port) return lightest.is_found() ? connect(node, me, lightest) : Order::finish;
    lightest.is_found() ? queue_value(node, me.parent, lightest_, lightest.edge)
                        : node.queue(me.parent, none_);
    return Order::wait;
  }

  /// CONNECT follows the reports back to the lightest edge and crosses it, and the parents turn that way.
  Order connect(Node& node, State& me, Lightest& lightest) const {
    me.turn_to(std::exchange(lightest.port, no_port));
    node.drop(me.parent);
    node.queue(me.parent, connect_);
    return Order::wait;
  }

  Order obey(Node& node, State& me, const Letter& from_parent, Lightest& lightest) const {
    if (from_parent.is(none_)) return Order::finish;
    if (from_parent.is(name_)) {
      me.name = from_parent.read(name_);
      return Order::next_level;
    }
    if (lightest.is_found()) return connect(node, me, lightest);
    // Two fragments have chosen the same edge, and its smaller end becomes the root.
    if (node.id() > me.neighbours.at(me.parent)) return Order::wait;
    me.turn_to(no_port);
    me.name = node.id();
    return Order::next_level;
  }

  Message<Id> name_;
  Message<Int, Id, Id> lightest_;
  Signal connect_, none_;
  u64 budget_;
};

}  // namespace

ProtocolEntry boruvka() { return protocol<Boruvka>(); }

}  // namespace congest::spanning
