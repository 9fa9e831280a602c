// Åstrand–Suomela on graphs: a 2-approximate vertex cover in O(Δ + log* W) rounds, without identifiers.
//
// For Δ iterations, neighbours with equal histories of offers pay the smaller offer. Each vertex is then
// saturated or differs from its neighbours, so histories colour the open edges. These are split into Δ
// forests, 3-coloured, and saturated star by star. The saturated vertices are the cover. The numbers are
// huge: the messages fit CONGEST only for constant Δ.
//
// Åstrand, Suomela (SPAA 2010). A reconstruction; a parent serves its children in port order.
#include <map>

#include "protocols/blocks/colour3.hpp"
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/factorial_scale.hpp"

namespace congest::cover {
namespace {

class AstrandSuomela : Baseline {
 public:
  struct Edge {
    BigInt dual;
    int peer_label;  ///< How the neighbour's label compares with this vertex's: below, at or above 0.
    bool peer_saturated;
    u64 child_in_forest;  ///< From 1; 0 if the neighbour is no child.
  };
  struct Tree {
    Colour3::Colour colour;
    Port parent = no_port;
  };
  struct State {
    using PerPort = Edge;
    BigInt load, offer, label;
    std::map<u64, Tree> forests;
    Standing standing;
  };

  static Description describe() {
    return {.name = "astrand_suomela",
            .summary = "2-approximate vertex cover in O(Δ + log* W) rounds, with very long messages",
            .problem = "cover",
            .facts = {Fact::max_degree, Fact::max_weight, Fact::any_zero_weight, Fact::links}};
  }

  explicit AstrandSuomela(Setup& setup)
      : Baseline(setup, NetworkKind::graph),
        max_degree_(setup.max_degree()),
        scale_(factorial_scale(setup, as<double>(max_degree_), as<double>(max_degree_))),
        amount_{"amount", bit_length(scale_ * setup.max_weight())},
        offer_(setup.message("OFFER", amount_)),
        saturated_(setup.message("SATURATED", Uint{"yes", 1})),
        forest_(setup.message("FOREST", Uint{"number", bits_for(max_degree_)})),
        colour3_(setup, max_degree_ * amount_.bits),
        left_(setup.message("LEFT", amount_)),
        pay_(setup.message("PAY", amount_)),
        colouring_round_(2 * max_degree_ + 2),
        stars_round_(colouring_round_ + colour3_.steps()),
        last_round_(stars_round_ + 6 * max_degree_ - 1) {}

  void step(Node& node, State& me, std::span<Edge> edges) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    node.wake_in(1);
    if (round < colouring_round_ && round % 2 == 1) {
      if (round > 1)
        for (const Mail mail : node.inbox()) edges[mail.port()].peer_saturated = mail.read(saturated_) != 0;
      round < colouring_round_ - 1 ? make_offer(node, me, edges) : choose_parents(node, me, edges);
    } else if (round < colouring_round_) {
      take_offers(node, me, edges);
    } else if (round < stars_round_) {
      colour(node, me, edges, round - colouring_round_);
    } else if ((round - stars_round_) % 2 == 1) {
      serve_children(node, me, edges);
    } else {
      if (round == stars_round_) hear_colours(node, me, colour3_.steps() - 1);
      if (round > stars_round_)
        for (const Mail mail : node.inbox()) book(node, me, edges[mail.port()], mail.read(pay_));
      round > last_round_ ? finish(node, me) : ask_parent(node, me, (round - stars_round_) / 2);
    }
  }

  VertexShare output(const State& me, std::span<const Edge> edges) const {
    return share_of(me.standing, edges, Rational(scale_));
  }

  void show(const State& me, View& view) const {
    view.fill("load", to_double(fraction(me.load, scale_)));
    show_vertex(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<VertexShare>& shares) const {
    return scheduled(check_cover(run, shares, 2), run, {0, last_round_, 1});
  }

 private:
  BigInt left(const Node& node, const State& me) const { return scale_ * node.weight() - me.load; }

  static bool is_open(const Node& node, const State& me, std::span<const Edge> edges, Port port) {
    return node.is_live(port) && me.standing == Standing::open && !edges[port].peer_saturated;
  }

  void book(const Node& node, State& me, Edge& edge, const BigInt& amount) const {
    edge.dual += amount;
    me.load += amount;
    if (left(node, me) == 0) me.standing = Standing::joined;
  }

  void make_offer(Node& node, State& me, std::span<Edge> edges) const {
    u32 plain = 0;
    for (Port port = 0; port < edges.size(); ++port)
      if (is_open(node, me, edges, port) && edges[port].peer_label == 0) ++plain;
    me.offer = plain == 0 ? 0 : left(node, me) / plain;
    node.send_all(offer_, me.offer);
  }

  void take_offers(Node& node, State& me, std::span<Edge> edges) const {
    for (const Mail mail : node.inbox()) {
      Edge& edge = edges[mail.port()];
      if (edge.peer_label != 0) continue;
      // A saturated end offers 0, so an edge that is not open gains nothing.
      const BigInt offer = mail.read(offer_);
      book(node, me, edge, std::min(offer, me.offer));
      edge.peer_label = offer.compare(me.offer);
    }
    me.label = me.label << amount_.bits | me.offer;
    node.send_all(saturated_, me.standing == Standing::joined ? 1 : 0);
  }

  void choose_parents(Node& node, State& me, std::span<Edge> edges) const {
    for (Port port = 0; port < edges.size(); ++port) {
      if (!is_open(node, me, edges, port) || edges[port].peer_label <= 0) continue;
      const u64 forest = me.forests.size() + 1;
      me.forests[forest] = {{me.label}, port};
      node.send(port, forest_, forest);
    }
  }

  void colour(Node& node, State& me, std::span<Edge> edges, u64 step) const {
    if (step > 0) {
      hear_colours(node, me, step - 1);
    } else {
      for (const Mail mail : node.inbox())
        me.forests.try_emplace(edges[mail.port()].child_in_forest = mail.read(forest_), Tree{{me.label}});
    }
    for (Port port = 0; port < edges.size(); ++port)
      if (const u64 forest = edges[port].child_in_forest; forest != 0)
        node.send(port, colour3_.message(step), me.forests.at(forest).colour.now);
  }

  /// Forests were numbered in port order, so the mail comes in their order.
  void hear_colours(Node& node, State& me, u64 step) const {
    for (auto& [forest, tree] : me.forests) {
      std::optional<BigInt> parent;
      if (tree.parent != no_port)
        parent = node.inbox()[static_cast<u32>(forest - 1)].read(colour3_.message(step));
      colour3_.advance(step, tree.colour, parent);
    }
  }

  void ask_parent(Node& node, State& me, u64 turn) const {
    const auto found = me.forests.find(turn / 3 + 1);
    if (found != me.forests.end() && found->second.parent != no_port && found->second.colour.now == turn % 3)
      node.send(found->second.parent, left_, left(node, me));
  }

  void serve_children(Node& node, State& me, std::span<Edge> edges) const {
    for (const Mail mail : node.inbox()) {
      const BigInt amount = std::min(mail.read(left_), left(node, me));
      book(node, me, edges[mail.port()], amount);
      node.send(mail.port(), pay_, amount);
    }
  }

  static void finish(Node& node, State& me) {
    me.standing == Standing::joined ? node.halt() : stop(node, me.standing);
  }

  u64 max_degree_;
  BigInt scale_;
  Natural amount_;
  Message<Natural> offer_;
  Message<Uint> saturated_, forest_;
  Colour3 colour3_;
  Message<Natural> left_, pay_;
  Round colouring_round_, stars_round_, last_round_;
};

}  // namespace

ProtocolEntry astrand_suomela() { return protocol<AstrandSuomela>(); }

}  // namespace congest::cover
