// KMW16: a (3 + Δ^(1/k))-approximate vertex cover for unit weights, in exactly 3k rounds.
//
// In iteration l = k-1..0 a vertex joins if its live degree d is at least M^(l/(l+1)), M being the largest
// nearby, or if its neighbours' joining has loaded it to 1. Each vertex that joins adds 1 to the dual.
// The cover does not need the dual scaled to feasibility, so the checker does that, outside the count.
//
// Kuhn, Moscibroda, Wattenhofer: Local Computation: Lower and Upper Bounds. A reconstruction.
#include "protocols/cover/parts/moves.hpp"
#include "protocols/cover/parts/schedule.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::cover {
namespace {

class Kmw16 : CoverProtocol {
 public:
  struct Edge {
    u64 peer_degree;
    bool peer_joined;
    Rational dual;
  };
  struct State {
    using PerPort = Edge;
    u64 degree;  ///< Live edges at the start of the iteration.
    Rational load;
    Standing standing;
  };

  static Description describe() {
    return {.name = "kmw16",
            .summary = "(3+Δ^(1/k))-approximate vertex cover for unit weights, in 3k rounds",
            .problem = "cover",
            .needs = {Need::unit_weights},
            .facts = {Fact::max_degree},
            .params = {Param::integer("k", "3", {1, 1000}, "the number of iterations")},
            .is_broadcast = true};
  }

  explicit Kmw16(Setup& setup)
      : CoverProtocol(setup, NetworkKind::graph),
        iterations_(setup.params().integer("k")),
        degree_(setup.message("DEGREE", Uint{"live", bits_for(setup.max_degree())})) {}

  void step(Node& node, State& me, std::span<Edge> edges) const {
    if (node.degree() == 0 || node.round() > 3 * iterations_) {
      if (me.standing == Standing::open) me.standing = Standing::done;
      return node.halt();
    }
    node.wake_in(1);
    if (node.round() % 3 == 1) {
      for (const Mail mail : node.inbox()) edges[mail.port()].peer_joined = true;
      const auto live = std::ranges::count(edges, false, &Edge::peer_joined);
      me.degree = me.standing == Standing::joined ? 0 : static_cast<u64>(live);
      node.send_all(degree_, me.degree);
    } else if (node.round() % 3 == 2) {
      join_if_large(node, me, edges);
    } else {
      join_if_loaded(node, me, edges);
    }
  }

  static VertexShare output(const State& me, std::span<const Edge> edges) {
    return share_of(me.standing, edges);
  }

  static void show(const State& me, View& view) {
    view.number("live edges", as<double>(me.degree));
    view.number("load", to_double(me.load));
    show_vertex(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<VertexShare>& shares) const {
    const double root = portable::pow(std::max(run.shape.max_degree, 1U), 1 / as<double>(iterations_));
    // The guarantee is irrational, so it is rounded up to nine decimals.
    const Rational guarantee = 3 + fraction(static_cast<u64>(std::ceil(root * 1e9 - 1e-5)), 1'000'000'000);
    return with_schedule(check_cover_scaled(run, shares, guarantee), run.rounds,
                         {0, 3, as<double>(iterations_)});
  }

 private:
  static void add_share(State& me, Edge& edge, u64 degree) {
    edge.dual += fraction(1, degree);
    me.load += fraction(1, degree);
  }

  /// A vertex in the cover goes on, since its edges may still gain.
  void join_and_stay(Node& node, State& me) const {
    me.standing = Standing::joined;
    node.send_all(join_);
  }

  void join_if_large(Node& node, State& me, std::span<Edge> edges) const {
    u64 largest = me.degree;
    for (const Mail mail : node.inbox())
      largest = std::max(largest, edges[mail.port()].peer_degree = mail.read(degree_));
    const u64 level = iterations_ - 1 - node.round() / 3;
    if (me.degree == 0 || power(me.degree, level + 1) < power(largest, level)) return;
    for (Edge& edge : edges)
      if (!edge.peer_joined) add_share(me, edge, me.degree);
    join_and_stay(node, me);
  }

  void join_if_loaded(Node& node, State& me, std::span<Edge> edges) const {
    for (const Mail mail : node.inbox()) {
      Edge& edge = edges[mail.port()];
      edge.peer_joined = true;
      if (me.degree != 0) add_share(me, edge, edge.peer_degree);
    }
    if (me.standing == Standing::joined || me.load < 1) return;
    for (Edge& edge : edges) edge.dual *= 1 + 1 / me.load;
    me.load += 1;
    join_and_stay(node, me);
  }

  u64 iterations_;
  Message<Uint> degree_;
};

}  // namespace

ProtocolEntry kmw16() { return protocol<Kmw16>(); }

}  // namespace congest::cover
