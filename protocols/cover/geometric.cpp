// Uniform growth: an (f+ε)-approximate cover in O(log Δ + log W) rounds, with small constants.
//
// Every dual starts at 1/Δ, or at the least weight over Δ, and grows by 1/(1-β) per iteration until its edge
// is covered. A vertex joins at (1-β) of its weight, so one more growth never overloads it. Growth needs no
// message, so vertices sleep.
//
// Folklore. It has the dependence on W that mwhvc removes, without the long schedule of kmw.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/guarded.hpp"
#include "protocols/cover/parts/power_sum.hpp"
#include "protocols/cover/parts/powers.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::cover {
namespace {

template <class Number>
class Geometric : Baseline {
 public:
  struct Edge {
    u64 iteration;  ///< In which it was covered, from 1. It is 0 before, and after the prelude.
  };
  struct Server {
    using PerPort = Edge;
    Number frozen;  ///< The duals of its covered edges.
    Number load;
    Standing standing;
  };
  struct Client {
    Number dual;
    Standing standing;
  };

  static Description describe() {
    return {.name = "geometric",
            .summary = "(f+ε)-approximate cover by uniform growth, in O(log Δ + log W) rounds",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_degree, Fact::any_zero_weight, Fact::least_weight},
            .params = {epsilon_param(),
                       Param::choice("start", {"unit", "least"},
                                     "a dual starts at 1/Δ, or at the least positive weight over Δ")
                           .added_later(),
                       arithmetic_param()},
            .is_broadcast = true};
  }

  explicit Geometric(Setup& setup)
      : Baseline(setup),
        slack_(setup, setup.rank()),
        beta_(as<Number>(slack_.beta)),
        log_growth_(portable::log1p(to_double(slack_.epsilon) / slack_.rank)),
        max_degree_(setup.max_degree()),
        start_(setup.params().text("start") == "least" ? setup.least_weight() : 1) {}

  void step(Node& node, Server& me, std::span<Edge> edges) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    const u64 growths = round / 2;
    if (round > 1 && !node.inbox().empty()) {
      for (const Mail mail : node.inbox()) edges[mail.port()].iteration = growths;
      me.frozen += node.inbox().size() * dual_after(growths - 1);
      me.load = me.frozen;
      if (drop_covered(node, me.standing)) return;
    }
    me.load = load_after(growths, node, me);
    if (is_tight(me.load, growths, node, edges)) return join(node, me.standing);
    wake_at(node, 2 * next_look(growths, node, me, edges) + 1);
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round > 1 && become_covered(node, me.standing)) me.dual = dual_after(round / 2 - 1);
  }

  static bool output(const Server& me, std::span<const Edge> /*edges*/) {
    return me.standing == Standing::joined;
  }
  static Number output(const Client& me) { return me.dual; }

  static void show(const Server& me, View& view) {
    view.fill("load", to_double(me.load));
    show_vertex(view, me.standing);
  }
  static void show(const Client& me, View& view) {
    view.amount("dual", to_double(me.dual));
    show_edge(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Number>& dual) const {
    const double span =
        max_degree_ * as<double>(std::max<Weight>(run.shape.max_weight, 1)) / as<double>(start_);
    return scheduled(check_cover(run, in_cover, dual, as<Number>(slack_.ratio)), run,
                     {0, 2, std::log(span) / log_growth_ + 1});
  }

 private:
  static constexpr bool in_doubles = std::is_same_v<Number, double>;
  static constexpr u64 most_growths = u64{1} << 61;

  Number dual_after(u64 growths) const {
    if constexpr (in_doubles) {
      return growth_to_(static_cast<i64>(growths)) / max_degree_ * as<double>(start_);
    } else {
      try {
        return power(growth_, growths) / max_degree_ * start_;
      } catch (const ProtocolError& too_large) {
        throw ProtocolError(too_large.what() + std::string("; arithmetic: fast gives the same counts"));
      }
    }
  }

  Number load_after(u64 growths, const Node& node, const Server& me) const {
    return me.frozen + node.live_degree() * dual_after(growths);
  }
  Number tight_load(const Node& node) const { return (1 - beta_) * as<Number>(node.weight()); }

  /// The exponent of a dual is below 64, and is off by up to 22 roundings. The frozen sum adds its own.
  static u64 roundings(u64 growths, const Node& node) { return 1500 + std::min<u64>(node.degree(), growths); }

  bool is_tight(const Number& load, u64 growths, const Node& node, std::span<const Edge> edges) const {
    if (!too_close(load, tight_load(node), roundings(growths, node))) return load >= tight_load(node);
    return is_exactly_tight(growths, node.live_degree(), node.weight(), edges);
  }

  [[gnu::noinline]] bool is_exactly_tight(u64 growths, u32 live, Weight weight,
                                          std::span<const Edge> edges) const {
    std::map<u64, u64> counts{{growths + 1, live}};
    for (const Edge& edge : edges)
      if (edge.iteration != 0) ++counts[edge.iteration];
    return power_sum_reaches(growth_, counts, fraction(BigInt(weight) * max_degree_, start_));
  }

  /// The growths after which the vertex looks again: no later than it will be tight.
  u64 next_look(u64 growths, const Node& node, const Server& me, std::span<const Edge> edges) const {
    const Number tight = tight_load(node);
    const double margin = std::max(2e-11, error_after(roundings(growths, node)));
    const double missing = to_double(tight - me.frozen) - margin * to_double(tight);
    const double guess = portable::floor_of_log_over(
        missing / node.live_degree() * max_degree_ / as<double>(start_), log_growth_);
    u64 next = std::max(growths + 1, static_cast<u64>(std::clamp(guess, 0.0, as<double>(most_growths))));
    // At a tiny ε the margin spans too many iterations to wake in each.
    for (u64 stride = 1; in_doubles && log_growth_ < 1e-9 && stride != 0 && next < most_growths;) {
      const u64 probe = next + stride - 1;
      const bool too_far = is_tight(load_after(probe, node, me), probe, node, edges);
      if (!too_far) next = probe + 1;
      stride = too_far ? stride / 2 : stride * 2;
    }
    if (next >= most_growths)
      throw ProtocolError("the run would pass 2^62 rounds; it needs a larger epsilon");
    return next;
  }

  Slack slack_;
  Number beta_;
  Rational growth_ = slack_.ratio / slack_.rank;
  double log_growth_;
  Powers growth_to_{log_growth_, 0, 512};
  u32 max_degree_;
  Weight start_;
};

}  // namespace

ProtocolEntry geometric() { return in_both_arithmetics<Geometric>(); }

}  // namespace congest::cover
