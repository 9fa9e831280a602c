// What the elections on a ring share. The least id wins, and its node sends ELECTED once around.
#pragma once

#include "protocols/symmetry/checkers.hpp"
#include "sim/engine/adapter/protocol.hpp"
#include "sim/model/fields.hpp"

namespace congest::symmetry {

class RingElection {
 public:
  enum class Role : u8 { candidate, follower, leader };
  struct Standing {
    NodeId least;  ///< Of the ids that it has seen.
    Role role;
  };

  static NodeId output(const Standing& me) { return me.least; }
  static void show(const Standing& me, View& view) {
    view.id("least", me.least);
    view.state("state", me.role, {"candidate", "follower", "leader"});
  }
  static Verdict check(const Finished& run, const std::vector<NodeId>& leader) {
    return check_leaders(run, leader);
  }

 protected:
  /// Under delays several messages come at once, so each goes on through a queue.
  explicit RingElection(Setup& setup) : elected_(setup.signal("ELECTED")) { setup.share_links(); }

  static Port onward(const Mail& mail) { return 1 - mail.port(); }
  static void yield_to(NodeId id, Standing& me) { me = {std::min(me.least, id), Role::follower}; }

  /// ELECTED follows the winner's id around the ring, so it need not carry it.
  void win(Node& node, Standing& me, const Mail& own_id) const {
    me.role = Role::leader;
    node.queue(onward(own_id), elected_);
  }
  /// Halts if the mail is ELECTED.
  bool ends_with(Node& node, const Standing& me, const Mail& mail) const {
    if (!mail.is(elected_)) return false;
    if (me.role != Role::leader) node.queue(onward(mail), elected_);
    node.halt();
    return true;
  }

 private:
  Signal elected_;
};

}  // namespace congest::symmetry
