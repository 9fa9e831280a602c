#include "protocols/spanning/controlled_growth.hpp"

namespace congest::spanning {

/// One node's way through one phase. A fragment acts through its root, and its other nodes relay.
class ControlledGrowth::Phase {
 public:
  Phase(const ControlledGrowth& kinds, Node& node, Fragment& me, Round reach)
      : kinds_(kinds), node_(node), me_(me), reach_(reach) {}

  Task<> run() {
    const bool picks = co_await find_lightest();
    co_await move_root_to_pick(picks);
    const u32 colour = co_await kinds_.colour3_(
        me_.name, [this](const Message<Uint>& kind, u64 own) { return pass_colour(kind, own); });
    for (u32 turn = 0; turn < 3; ++turn) co_await match(has_parent_ && colour == turn);
    co_await merge();
  }

 private:
  /// Returns whether this is the root of a fragment within the reach that has an edge out.
  Task<bool> find_lightest() {
    const std::vector<NodeId> names = co_await kinds_.names_around(node_, me_);
    for (Port port = 0; port < node_.degree(); ++port)
      if (names.at(port) != me_.name) lightest_.offer(me_.edge_at(node_, port), port);
    u64 height = 0;
    u64 diameter = 0;
    std::size_t heard = 0;
    // A subtree that is too long stays silent, so its root never hears from all.
    const auto is_small = [&] { return heard == me_.children.size() && diameter <= reach_; };
    const auto report = [&] {
      if (me_.parent == no_port || !is_small() || height == reach_) return;
      if (lightest_.is_found()) queue_value(node_, me_.parent, kinds_.lightest_, lightest_.edge);
      node_.queue(me_.parent, kinds_.extent_, height, diameter);
    };
    report();
    co_await listen_for(node_, reach_ * kinds_.rounds_per_report_, [&](const Mail& mail) {
      if (mail.is(kinds_.lightest_)) return lightest_.offer(mail.read(kinds_.lightest_), mail.port());
      const auto [below, longest] = mail.read(kinds_.extent_);
      diameter = std::max({diameter, longest, height + below + 1});
      height = std::max(height, below + 1);
      ++heard;
      report();
    });
    co_return me_.parent == no_port&& is_small() && lightest_.is_found();
  }

  /// The end of the picked edge becomes the root, and tells the other end.
  Task<> move_root_to_pick(bool starts) {
    const auto move_on = [&] {
      const bool is_end = std::ranges::count(me_.children, lightest_.port) == 0;
      if (is_end) pick_ = lightest_.port;
      me_.turn_to(is_end ? no_port : lightest_.port);
      node_.send(lightest_.port, is_end ? kinds_.pick_ : kinds_.move_root_);
    };
    if (starts) move_on();
    co_await listen_for(node_, reach_ + 1, [&](const Mail& mail) {
      mail.is(kinds_.pick_) ? picked_by_.push_back(mail.port()) : move_on();
    });
    // Of two fragments that pick each other, only one can be the parent.
    if (pick_ != no_port && node_.id() > me_.neighbours.at(pick_)) std::erase(picked_by_, pick_);
  }

  Task<std::optional<u64>> pass_colour(const Message<Uint>& kind, u64 own) {
    const auto pass_down = [&](u64 colour) {
      for (const Port child : me_.children) node_.send(child, kind, colour);
      for (const Port picker : picked_by_) node_.send(picker, kind, colour);
    };
    if (pick_ != no_port) pass_down(own);
    std::optional<u64> of_parent;
    co_await listen_for(node_, reach_ + 1, [&](const Mail& mail) {
      mail.port() == pick_ ? void(of_parent = mail.read(kind)) : pass_down(mail.read(kind));
    });
    has_parent_ = of_parent.has_value();
    co_return of_parent;
  }

  /// Fragments that are free propose to their parent, which takes the first to reach it if it is free too.
  Task<> match(bool has_turn) {
    if (has_turn && mate_ == Mate::none) node_.send(pick_, kinds_.propose_);
    Port suitor = no_port;
    co_await listen_for(node_, 2 * (reach_ + 1), [&](const Mail& mail) {
      if (mail.is(kinds_.accept_))
        return mail.port() == pick_ ? void(mate_ = Mate::parent) : node_.send(suitor, kinds_.accept_);
      if (suitor != no_port || mate_ != Mate::none) return;
      suitor = mail.port();
      if (me_.parent != no_port) return node_.send(me_.parent, kinds_.propose_);
      mate_ = Mate::child;
      node_.send(suitor, kinds_.accept_);
    });
  }

  /// All that have picked join their pick, unless their mate joins them. Only those that join change their
  /// name.
  Task<> merge() {
    if (pick_ != no_port && mate_ != Mate::child) node_.send(me_.parent = pick_, kinds_.join_);
    co_await listen_for(node_, 2 * reach_ + 3, [&](const Mail& mail) {
      if (mail.is(kinds_.join_))
        return node_.send(me_.children.emplace_back(mail.port()), kinds_.name_, me_.name);
      me_.name = mail.read(kinds_.name_);
      for (const Port child : me_.children) node_.send(child, kinds_.name_, me_.name);
    });
  }

  enum class Mate : u8 { none, parent, child };

  const ControlledGrowth& kinds_;
  Node& node_;
  Fragment& me_;
  Round reach_;
  Lightest lightest_;
  std::vector<Port> picked_by_;
  // Only at the root of a fragment that picks:
  Port pick_ = no_port;
  bool has_parent_ = false;  ///< Its pick is in the forest too.
  Mate mate_ = Mate::none;
};

ControlledGrowth::ControlledGrowth(Setup& setup, Round largest_reach)
    : name_(setup.message("FRAGMENT", Id{"name", setup})),
      lightest_(edge_message(setup)),
      extent_(setup.message("EXTENT", Uint{"height", bits_for(largest_reach)},
                            Uint{"diameter", bits_for(largest_reach)})),
      colour3_(setup),
      move_root_(setup.signal("MOVE_ROOT")),
      pick_(setup.signal("PICK")),
      propose_(setup.signal("PROPOSE")),
      accept_(setup.signal("ACCEPT")),
      join_(setup.signal("JOIN")),
      rounds_per_report_(ceil_div(lightest_.bits() + extent_.bits(), setup.budget())) {
  setup.share_links();
}

Task<std::vector<NodeId>> ControlledGrowth::names_around(Node& node, Fragment& me) const {
  node.send_all(name_, me.name);
  std::vector<NodeId> names;
  for (const Mail mail : co_await node.next_round()) names.push_back(mail.read(name_));
  if (me.neighbours.empty()) me.neighbours = names;
  co_return names;
}

Task<> ControlledGrowth::phase(Node& node, Fragment& me, Round reach) const {
  Phase phase(*this, node, me, reach);
  co_await phase.run();
}

Round ControlledGrowth::rounds_of_phase(Round reach) const {
  return 1 + reach * rounds_per_report_ + (1 + colour3_.steps() + 6) * (reach + 1) + 2 * reach + 3;
}

}  // namespace congest::spanning
