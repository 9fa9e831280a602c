#pragma once

#include "protocols/blocks/blocks.hpp"
#include "protocols/matchings/checkers.hpp"

namespace congest::matchings {

/// What both protocols share. The live ports lead to the neighbours that are still free, as far as a node
/// knows.
class Suitors {
 public:
  enum class Standing : u8 { free, matched, left_over };
  struct State {
    Standing standing = Standing::free;
    Port mate = no_port;
  };
  static void show(const State& me, View& view) {
    view.state("state", me.standing, {"free", "matched", "left over"});
    view.port("mate", me.mate);
  }

 protected:
  explicit Suitors(Setup& setup) : propose_(setup.signal("PROPOSE")), taken_(setup.signal("TAKEN")) {}

  /// Tells the other free neighbours, and returns the mate.
  Port settle(Node& node, State& me, Port mate) const {
    me = {mate == no_port ? Standing::left_over : Standing::matched, mate};
    if (mate != no_port) node.drop(mate);
    node.send_all(taken_);
    return mate;
  }

  void drop_taken(Node& node, const Inbox& inbox) const {
    for (const Mail mail : inbox)
      if (mail.is(taken_)) node.drop(mail.port());
  }

  Signal propose_, taken_;
};

}  // namespace congest::matchings
