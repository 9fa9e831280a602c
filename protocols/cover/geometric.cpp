// Uniform growth: an (f+ε)-approximate cover in O(log Δ + log W) rounds, with small constants.
//
// Every dual starts at 1/Δ, or at the least weight over Δ, and grows by 1/(1-β) per iteration until its edge
// is covered. A vertex joins at (1-β) of its weight, so one more growth never overloads it. Growth needs no
// message, so vertices sleep.
//
// Folklore. From this common start it has the dependence on W that mwhvc removes, without the long schedule
// of kmw. geometric_local.cpp has a start that removes it too.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/growth.hpp"

namespace congest::cover {

std::unique_ptr<Program> geometric_from_local_start(Setup& setup);

namespace {

template <class Number>
class Geometric : Baseline, public GrowthOutputs<Number> {
 public:
  struct Edge {
    u64 iteration;  ///< In which it was covered, from 1. It is 0 before, and after the prelude.
  };
  struct Server : GrowingVertex<Number> {
    using PerPort = Edge;
    Number frozen;  ///< The duals of its covered edges.
  };
  using Client = GrowingEdge<Number>;

  static Description describe() {
    return {
        .name = "geometric",
        .summary =
            "(f+ε)-approximate cover by uniform growth, in O(log Δ + log W) rounds, or O(log Δ) from a local "
            "start",
        .problem = "cover",
        .network = NetworkKind::incidence,
        .facts = {Fact::rank, Fact::max_degree, Fact::any_zero_weight, Fact::least_weight, Fact::max_weight},
        .params = {epsilon_param(),
                   Param::choice("start", {"unit", "least", "local"},
                                 "a dual starts at 1/Δ, at the least positive weight over Δ, or at the least "
                                 "weight per edge of its vertices")
                       .added_later(),
                   arithmetic_param()},
        .is_broadcast = true};
  }

  explicit Geometric(Setup& setup)
      : Baseline(setup),
        growth_(setup),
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
    const double live_start = as<double>(node.live_degree()) / max_degree_ * as<double>(start_);
    const auto is_tight_after = [&](u64 later) {
      return is_tight(load_after(later, node, me), later, node, edges);
    };
    wake_at(node, 2 * growth_.next_look(growths, node, me.frozen, live_start, roundings(growths, node),
                                        is_tight_after) +
                      1);
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round > 1 && become_covered(node, me.standing)) me.dual = dual_after(round / 2 - 1);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Number>& dual) const {
    const double span =
        max_degree_ * as<double>(std::max<Weight>(run.shape.max_weight, 1)) / as<double>(start_);
    return scheduled(check_cover(run, in_cover, dual, as<Number>(growth_.slack.ratio)), run,
                     {0, 2, std::log(span) / growth_.log_factor + 1});
  }

 private:
  Number dual_after(u64 growths) const { return growth_.after(growths) / max_degree_ * as<Number>(start_); }

  Number load_after(u64 growths, const Node& node, const Server& me) const {
    return me.frozen + node.live_degree() * dual_after(growths);
  }

  /// The frozen sum adds its own.
  static u64 roundings(u64 growths, const Node& node) {
    return Growth<Number>::roundings_of_a_power + std::min<u64>(node.degree(), growths);
  }

  bool is_tight(const Number& load, u64 growths, const Node& node, std::span<const Edge> edges) const {
    const Number tight = growth_.tight_load(node);
    if (!too_close(load, tight, roundings(growths, node))) return load >= tight;
    return is_exactly_tight(growths, node.live_degree(), node.weight(), edges);
  }

  [[gnu::noinline]] bool is_exactly_tight(u64 growths, u32 live, Weight weight,
                                          std::span<const Edge> edges) const {
    std::map<u64, u64> counts{{growths + 1, live}};
    for (const Edge& edge : edges)
      if (edge.iteration != 0) ++counts[edge.iteration];
    return power_sum_reaches(growth_.factor, counts, fraction(BigInt(weight) * max_degree_, start_));
  }

  Growth<Number> growth_;
  u32 max_degree_;
  Weight start_;
};

}  // namespace

ProtocolEntry geometric() {
  return {Geometric<double>::describe(), [](Setup& setup) {
            if (setup.params().text("start") == "local") return geometric_from_local_start(setup);
            return program_in_either_arithmetic<Geometric>(setup);
          }};
}

}  // namespace congest::cover
