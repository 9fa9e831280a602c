// Åstrand–Suomela on hypergraphs: an f-approximate cover in O(f²Δ² + fΔ log* W) rounds, without identifiers.
//
// The edges of one class at a time take the least offer of their vertices. An edge that stays open then has a
// neighbour that took strictly less; colouring that forest moves the two into different classes for good. An
// edge has at most D = f(Δ-1) neighbours, so after D+1 iterations every edge has a saturated vertex. The
// numbers are huge: the messages fit CONGEST only for constant f and Δ.
//
// Åstrand, Suomela (SPAA 2010). A reconstruction; an edge picks one parent by port number.
#include "protocols/blocks/colour3.hpp"
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/factorial_scale.hpp"

namespace congest::cover {
namespace {

class AstrandSuomelaSets : Baseline {
 public:
  struct Rival {
    Port lowest;  ///< The port of this edge's class that took least in this iteration.
    std::optional<BigInt> colour;
  };
  struct Server {
    using PerPort = Rival;
    BigInt load;
    Standing standing;
  };
  struct Client {
    BigInt dual;
    Colour3::Colour colour;
    u64 group;  ///< The paper's class.
    Port via;
    Standing standing;
  };

  static Description describe() {
    return {.name = "astrand_suomela_sets",
            .summary = "f-approximate cover in O(f²Δ² + fΔ log* W) rounds, with very long messages",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_degree, Fact::max_weight, Fact::any_zero_weight, Fact::links}};
  }

  explicit AstrandSuomelaSets(Setup& setup)
      : Baseline(setup),
        rank_(setup.rank()),
        groups_(u64{rank_} * (setup.max_degree() - 1) + 1),
        scale_(factorial_scale(setup, as<double>(groups_) * as<double>(groups_), 1)),
        amount_{"amount", bit_length(scale_ * setup.max_weight())},
        announce_(setup.signal("ANNOUNCE")),
        offer_(setup.message("OFFER", amount_)),
        take_(setup.message("TAKE", amount_)),
        saturated_(setup.signal("SATURATED")),
        colour3_(setup, amount_.bits),
        group_(setup.message("CLASS", Uint{"class", bits_for(3 * groups_ - 1)})),
        taken_(setup.message("TAKEN", Natural{"classes", groups_})),
        colouring_turn_(2 * groups_),
        regrouping_turn_(colouring_turn_ + colour3_.steps()),
        turns_(regrouping_turn_ + 2 * groups_) {
    setup.expect_messages_per_link(8 * as<double>(groups_));
  }

  // A turn is two rounds: clients send in the first, and servers answer in the second.
  void step(Node& node, Server& me, std::span<Rival> rivals) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    if (round == 1) return wake_at(node, final_round());
    if (round == final_round())
      return me.standing == Standing::joined ? node.halt() : stop(node, me.standing);
    const u64 turn = (round / 2 - 1) % turns_;
    if (turn >= regrouping_turn_) {
      list_taken_groups(node);
    } else if (turn >= colouring_turn_) {
      relay_colours(node, rivals, colour3_.message(turn - colouring_turn_));
    } else if (turn % 2 == 0) {
      const BigInt offer = (scale_ * node.weight() - me.load) / node.inbox().size();
      for (const Mail mail : node.inbox()) node.send(mail.port(), offer_, offer);
    } else {
      pay(node, me, rivals);
    }
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round == 0) return;
    const u64 turn = round / 2 % turns_;
    if (round > 1) hear_servers(node, me, (turn + turns_ - 1) % turns_);
    if (me.standing == Standing::done || round == final_round()) return node.halt();
    node.wake_in(2);
    if (turn >= regrouping_turn_) {
      node.send_all(group_, me.group);
    } else if (turn >= colouring_turn_) {
      node.send_all(colour3_.message(turn - colouring_turn_), me.colour.now);
    } else if (turn == 2 * me.group) {
      node.send_all(announce_);
    } else if (turn == 2 * me.group + 1) {
      take_least_offer(node, me);
    }
  }

  static bool output(const Server& me, std::span<const Rival> /*rivals*/) {
    return me.standing == Standing::joined;
  }
  Rational output(const Client& me) const { return fraction(me.dual, scale_); }

  void show(const Server& me, View& view) const {
    view.fill("load", to_double(fraction(me.load, scale_)));
    show_vertex(view, me.standing);
  }
  void show(const Client& me, View& view) const {
    view.amount("dual", to_double(output(me)));
    view.number("class", as<double>(me.group));
    show_edge(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Rational>& dual) const {
    return scheduled(check_cover(run, in_cover, dual, rank_), run, {0, 2 * turns_, as<double>(groups_)});
  }

 private:
  Round final_round() const { return 2 * turns_ * groups_ + 1; }

  void take_least_offer(Node& node, Client& me) const {
    me.via = no_port;
    for (const Mail mail : node.inbox()) {
      if (BigInt offer = mail.read(offer_); me.via == no_port || offer < me.colour.now) {
        me.colour.now = std::move(offer);
        me.via = mail.port();
      }
    }
    me.dual += me.colour.now;
    node.send_all(take_, me.colour.now);
  }

  void pay(Node& node, Server& me, std::span<Rival> rivals) const {
    Port lowest = no_port;
    BigInt least;
    for (const Mail mail : node.inbox()) {
      const BigInt amount = mail.read(take_);
      me.load += amount;
      if (lowest != no_port && amount >= least) continue;
      least = amount;
      lowest = mail.port();
    }
    for (const Mail mail : node.inbox()) rivals[mail.port()].lowest = lowest;
    if (me.load != scale_ * node.weight()) return;
    me.standing = Standing::joined;
    node.send_all(saturated_);
  }

  /// Only open edges send a colour, so an edge whose parent has closed hears nothing, and is a root.
  static void relay_colours(Node& node, std::span<Rival> rivals, const Message<Natural>& kind) {
    for (const Mail mail : node.inbox()) rivals[mail.port()].colour = mail.read(kind);
    for (const Mail mail : node.inbox())
      if (const auto& colour = rivals[rivals[mail.port()].lowest].colour)
        node.send(mail.port(), kind, *colour);
    for (const Mail mail : node.inbox()) rivals[mail.port()].colour.reset();
  }

  void list_taken_groups(Node& node) const {
    BigInt taken;
    for (const Mail mail : node.inbox())
      if (const u64 group = mail.read(group_); group < groups_) bit_set(taken, static_cast<unsigned>(group));
    for (const Mail mail : node.inbox()) node.send(mail.port(), taken_, taken);
  }

  void hear_servers(Node& node, Client& me, u64 turn) const {
    if (turn < colouring_turn_) {
      if (turn % 2 == 1 && !node.inbox().empty()) me.standing = Standing::done;
    } else if (turn < regrouping_turn_) {
      const u64 step = turn - colouring_turn_;
      std::optional<BigInt> parent;
      for (const Mail mail : node.inbox())
        if (mail.port() == me.via) parent = mail.read(colour3_.message(step));
      colour3_.advance(step, me.colour, parent);
      if (turn + 1 == regrouping_turn_) me.group = 3 * me.group + static_cast<u64>(me.colour.now);
    } else if (me.group == 3 * groups_ - 1 - (turn - regrouping_turn_)) {
      BigInt taken;
      for (const Mail mail : node.inbox()) taken |= mail.read(taken_);
      for (me.group = 0; bit_test(taken, static_cast<unsigned>(me.group));) ++me.group;
    }
  }

  u32 rank_;
  u64 groups_;  ///< D + 1, also the number of iterations.
  BigInt scale_;
  Natural amount_;
  Signal announce_;
  Message<Natural> offer_, take_;
  Signal saturated_;
  Colour3 colour3_;
  Message<Uint> group_;
  Message<Natural> taken_;
  u64 colouring_turn_, regrouping_turn_, turns_;
};

}  // namespace

ProtocolEntry astrand_suomela_sets() { return protocol<AstrandSuomelaSets>(); }

}  // namespace congest::cover
