// A breadth-first tree, with an echo by which the source learns that it is complete.
//
// A node's depth is the round in which the first EXPLORE was sent to it. Every EXPLORE gets exactly one
// answer: an ECHO from a child once its subtree is done, a DECLINE, or an EXPLORE that crossed it.
#include "protocols/paths/checkers.hpp"
#include "protocols/paths/source.hpp"
#include "sim/engine/adapter/protocol.hpp"

namespace congest::paths {
namespace {

struct Bfs {
  static Description describe() {
    return {.name = "bfs",
            .summary = "a breadth-first tree, with an echo to the root",
            .problem = "bfs_tree",
            .needs = {Need::source},
            .facts = {Fact::nodes}};
  }
  struct State {
    u64 depth = never;
    Port parent = no_port;
    u32 unanswered = 0;
  };
  explicit Bfs(Setup& setup)
      : source(source_of(setup)),
        explore(setup.signal("EXPLORE", "0")),
        echo(setup.signal("ECHO", "1")),
        decline(setup.signal("DECLINE", "1")) {}

  void step(Node& node, State& me) const {
    if (me.depth != never) {
      me.unanswered -= node.inbox().size();
    } else if (node.inbox().empty() && !node.is_source()) {
      return node.rest();
    } else {
      enter_tree(node, me);
    }
    if (me.unanswered != 0) return;
    if (me.parent != no_port) node.send(me.parent, echo);
    node.halt();
  }

  void enter_tree(Node& node, State& me) const {
    me.depth = node.round() - 1;
    for (const Mail mail : node.inbox()) {
      node.drop(mail.port());
      if (me.parent == no_port) {
        me.parent = mail.port();
      } else {
        node.send(mail.port(), decline);
      }
    }
    node.send_all(explore);
    me.unanswered = node.live_degree();
  }

  static TreePlace output(const State& me) { return {me.depth, me.parent}; }
  static void show(const State& me, View& view) {
    const bool reached = me.depth != never;
    view.hops("depth", me.depth);
    view.state("state", reached ? 1 + static_cast<int>(me.unanswered == 0) : 0,
               {"waiting", "exploring", "done"});
    view.port("parent", me.parent);
  }
  Verdict check(const Finished& run, const std::vector<TreePlace>& places) const {
    return check_bfs(run, source, places);
  }

  NodeId source;
  Signal explore, echo, decline;
};

}  // namespace

ProtocolEntry bfs() { return protocol<Bfs>(); }

}  // namespace congest::paths
