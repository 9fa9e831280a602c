// Uniform growth from a local start: an (f+ε)-approximate cover in O(log Δ) rounds, whatever the weights.
//
// In two rounds each edge learns the least weight per edge among its vertices, which is its first dual. From
// there the duals grow as in geometric.cpp. Once that dual has grown by Δ, it alone makes its vertex tight.
//
// The start is that of Dory, Ghaffari and Ilchi (PODC 2022) for dominating sets, adapted to hypergraphs.
#include "protocols/cover/parts/growth.hpp"
#include "protocols/cover/parts/moves.hpp"
#include "protocols/cover/parts/pricing.hpp"
#include "protocols/cover/parts/schedule.hpp"

namespace congest::cover {
namespace {

template <class Number>
class LocalGeometric : CoverProtocol, public GrowthOutputs<Number> {
 public:
  struct Edge {
    /// Its dual starts at weight / degree.
    Weight weight;
    u64 degree;
    u64 iteration;  ///< In which it was covered, from 1. It is 0 before.
  };
  struct Server : GrowingVertex<Number> {
    using PerPort = Edge;
    Number frozen;         ///< The duals of its covered edges.
    Number live_start;     ///< The first duals of the others.
    Number last_added_up;  ///< What that was when it was last worked out anew.
  };
  using Client = GrowingEdge<Number>;

  /// It is a variant of `geometric`, whose description counts.
  static Description describe() { return {}; }

  explicit LocalGeometric(Setup& setup) : CoverProtocol(setup), growth_(setup), pricing_(setup, false) {}

  void step(Node& node, Server& me, std::span<Edge> edges) const {
    if (node.round() == 1) return node.degree() == 0 ? stop(node, me.standing) : pricing_.offer(node);
    const u64 growths = growths_before(node);
    if (growths == 0) {
      take_prices(node, me, edges);
    } else if (!node.inbox().empty()) {
      freeze_covered(node, me, edges);
      if (drop_covered(node, me.standing)) return;
    }
    const auto is_tight_after = [&](u64 count) { return is_tight(count, node, me, edges); };
    me.load = load_after(growths, me);
    if (is_tight_after(growths)) return join(node, me.standing);
    // Then each of its edges has a vertex of weight 0, which joins now.
    if (me.live_start == 0) return;
    node.wake_at(first_look + 2 * growth_.next_look(growths, node, me.frozen, to_double(me.live_start),
                                                    roundings(node), is_tight_after));
  }

  void step(Node& node, Client& me) const {
    if (node.round() == 2) {
      const Pricing::Price price = pricing_.choose(node);
      me.dual = start_of({price.weight, price.degree, 0});
    } else if (become_covered(node, me.standing)) {
      me.dual *= growth_.after(growths_before(node));
    }
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Number>& dual) const {
    const double growths = std::log(std::max(run.shape.max_degree, 1U)) / growth_.log_factor;
    return with_schedule(check_cover(run, in_cover, dual, as<Number>(growth_.slack.ratio)), run.rounds,
                         {2, 2, growths + 1});
  }

 private:
  static constexpr Round first_look = 3;
  static u64 growths_before(const Node& node) { return (node.round() - first_look) / 2; }

  static Number start_of(const Edge& edge) {
    return edge.degree == 0 ? Number(0) : as<Number>(edge.weight) / as<Number>(edge.degree);
  }

  static void add_up_live(Server& me, std::span<const Edge> edges) {
    me.live_start = 0;
    for (const Edge& edge : edges)
      if (edge.iteration == 0) me.live_start += start_of(edge);
    me.last_added_up = me.live_start;
  }

  void take_prices(const Node& node, Server& me, std::span<Edge> edges) const {
    for (const Mail mail : node.inbox()) {
      const Pricing::Price price = pricing_.read(mail);
      edges[mail.port()] = {price.weight, price.degree, 0};
    }
    add_up_live(me, edges);
  }

  void freeze_covered(const Node& node, Server& me, std::span<Edge> edges) const {
    Number covered = 0;
    for (const Mail mail : node.inbox()) {
      edges[mail.port()].iteration = growths_before(node);
      covered += start_of(edges[mail.port()]);
    }
    me.frozen += covered * growth_.after(growths_before(node) - 1);
    me.live_start -= covered;
    // Subtracting leaves the errors of the larger sum behind.
    if (2 * me.live_start < me.last_added_up) add_up_live(me, edges);
    me.load = me.frozen;
  }

  Number load_after(u64 growths, const Server& me) const {
    return me.frozen + me.live_start * growth_.after(growths);
  }

  /// A port adds to `live_start` and takes from it, with errors that are relative to at most twice that sum.
  static u64 roundings(const Node& node) {
    return Growth<Number>::roundings_of_a_power + 8 * u64{node.degree()};
  }

  bool is_tight(u64 growths, const Node& node, const Server& me, std::span<const Edge> edges) const {
    const Number load = load_after(growths, me);
    const Number tight = growth_.tight_load(node);
    if (!too_close(load, tight, roundings(node))) return load >= tight;
    return is_exactly_tight(growths, node.weight(), edges);
  }

  [[gnu::noinline]] bool is_exactly_tight(u64 growths, Weight weight, std::span<const Edge> edges) const {
    std::map<u64, Rational> starts;
    for (const Edge& edge : edges)
      if (edge.degree != 0)
        starts[edge.iteration != 0 ? edge.iteration : growths + 1] += fraction(edge.weight, edge.degree);
    return fractional_power_sum_reaches(growth_.factor, starts, Rational(weight));
  }

  Growth<Number> growth_;
  Pricing pricing_;
};

}  // namespace

std::unique_ptr<Program> geometric_from_local_start(Setup& setup) {
  return program_in_either_arithmetic<LocalGeometric>(setup);
}

}  // namespace congest::cover
