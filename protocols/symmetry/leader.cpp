// Leader election by echo with extinction: the least node number of each component, in O(diameter) rounds.
//
// Every node starts a wave, and gives it up for any smaller one. A wave echoes back only when all nodes of
// the component follow it, which only the least can achieve. Its starter then announces the result.
#include "protocols/symmetry/checkers.hpp"
#include "sim/engine/adapter/protocol.hpp"
#include "sim/model/fields.hpp"

namespace congest::symmetry {
namespace {

struct Leader {
  static Description describe() {
    return {.name = "leader",
            .summary = "one leader per component, known to all of it",
            .problem = "leader",
            .facts = {Fact::nodes},
            .is_asynchronous = true};
  }
  enum class Role : u8 { candidate, follower, leader };
  struct State {
    NodeId least;
    Port parent;
    u32 unanswered;
    Role role;
  };
  explicit Leader(Setup& setup)
      : wave(setup.message("WAVE", Tag{"00"}, Id{"id", setup})),
        echo(setup.message("ECHO", Tag{"01"}, Id{"id", setup})),
        elected(setup.signal("ELECTED")) {}

  void step(Node& node, State& me) const {
    if (node.inbox().has(elected)) return announce(node);
    bool new_wave = node.round() == 1;
    bool answered = new_wave;
    if (new_wave) me = {node.id(), no_port, node.degree(), Role::candidate};
    for (const Mail mail : node.inbox()) {
      const NodeId id = mail.read(mail.is(wave) ? wave : echo);
      if (id > me.least) continue;
      if (id < me.least) {
        me = {id, mail.port(), node.degree(), Role::follower};
        new_wave = true;
      }
      --me.unanswered;
      answered = true;
    }
    for (Port port = 0; new_wave && port < node.degree(); ++port)
      if (port != me.parent) node.send(port, wave, me.least);
    if (!answered || me.unanswered != 0) return;
    if (me.parent != no_port) return node.send(me.parent, echo, me.least);
    me.role = Role::leader;
    announce(node);
  }

  void announce(Node& node) const {
    for (const Mail mail : node.inbox())
      if (mail.is(elected)) node.drop(mail.port());
    node.send_all(elected);
    node.halt();
  }

  static NodeId output(const State& me) { return me.least; }
  static void show(const State& me, View& view) {
    view.id("least", me.least);
    view.state("state", me.role, {"candidate", "follower", "leader"});
  }
  static Verdict check(const Finished& run, const std::vector<NodeId>& leader) {
    return check_leaders(run, leader);
  }

  Message<Id> wave, echo;
  Signal elected;
};

}  // namespace

ProtocolEntry leader() { return protocol<Leader>(); }

}  // namespace congest::symmetry
