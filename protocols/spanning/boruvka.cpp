// Borůvka's minimum spanning forest, as Gallager, Humblet and Spira distribute it, in O(N log N) rounds.
//
// In each level every fragment finds its lightest outgoing edge over its own tree, and merges across it.
// There is no timetable: a node goes on once its neighbours have reached its level, so a level takes as long
// as the fragments are tall. The live ports are those that may still lead out of the fragment.
#include "protocols/spanning/fragment.hpp"

namespace congest::spanning {
namespace {

class Boruvka {
 public:
  static Description describe() {
    return {.name = "boruvka",
            .summary = "a minimum spanning forest by merging fragments, in O(N log N) rounds",
            .problem = "spanning_forest",
            .needs = {Need::signed_edge_weights},
            .facts = {Fact::id_bits, Fact::max_edge_weight}};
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
    for (bool goes_on = true; goes_on;) {
      node.queue_all(name_, me.name);
      for (const Port child : me.children) node.queue(child, name_, me.name);
      Lightest lightest;
      for (Port port = 0; port < node.degree(); ++port)
        if (node.is_live(port)) meet(node, me, port, co_await mailbox.from(port), lightest);
      for (const Port child : me.children)
        if (const Letter report = co_await mailbox.from(child); !report.is(none_))
          lightest.offer(report.read(lightest_), child);
      goes_on = co_await merge(node, me, mailbox, lightest);
    }
    for (const Port child : me.children) node.queue(child, none_);
  }

  static std::vector<Port> output(const State& me) { return me.ports(); }
  static void show(const State& me, View& view) { me.show(view); }

  /// In a level the reports go up, CONNECT goes down, and the new name spreads, each over fewer than N links.
  Verdict check(const Finished& run, const std::vector<std::vector<Port>>& ports) const {
    const u64 per_link = ceil_div(lightest_.bits(), budget_) + 2 * ceil_div(name_.bits(), budget_);
    return check_spanning_forest(run, ports)
        .add("round_bound", bits_for(ports.size()) * (ports.size() + 2) * per_link);
  }

 private:
  /// Takes a neighbour's name for this level, or its CONNECT of the last, to which ours was the answer.
  void meet(Node& node, State& me, Port port, const Letter& letter, Lightest& lightest) const {
    if (letter.is(connect_)) me.children.push_back(port);
    if (letter.is(connect_) || letter.read(name_) == me.name) return node.drop(port);
    if (me.neighbours.size() == port) me.neighbours.push_back(letter.read(name_));
    lightest.offer(me.edge_at(node, port), port);
  }

  /// Reports to the parent, and learns the next name. Returns false if no edge leads out of the fragment.
  Task<bool> merge(Node& node, State& me, Mailbox& mailbox, const Lightest& lightest) const {
    if (me.parent != no_port) {
      lightest.is_found() ? queue_value(node, me.parent, lightest_, lightest.edge)
                          : node.queue(me.parent, none_);
      const Letter answer = co_await mailbox.from(me.parent);
      if (answer.is(name_)) me.name = answer.read(name_);
      if (!answer.is(connect_)) co_return answer.is(name_);
    }
    if (!lightest.is_found()) co_return false;
    me.turn_to(lightest.port);
    node.drop(me.parent);
    node.queue(me.parent, connect_);
    Letter answer = co_await mailbox.from(me.parent);
    // Where two fragments have chosen the same edge, its smaller end becomes the root.
    if (answer.is(connect_) && node.id() < me.neighbours[me.parent]) {
      me.turn_to(no_port);
      me.name = node.id();
      co_return true;
    }
    if (answer.is(connect_)) answer = co_await mailbox.from(me.parent);
    me.name = answer.read(name_);
    co_return true;
  }

  Message<Id> name_;
  Message<Int, Id, Id> lightest_;
  Signal connect_, none_;
  u64 budget_;
};

}  // namespace

ProtocolEntry boruvka() { return protocol<Boruvka>(); }

}  // namespace congest::spanning
