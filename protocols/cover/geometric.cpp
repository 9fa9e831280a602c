// Uniform growth: an (f+ε)-approximate cover in O(log Δ + log W) rounds, with small constants.
//
// Every dual starts at 1/Δ and grows by 1/(1-β) per iteration until its edge is covered. A vertex joins at
// (1-β) of its weight, so one more growth never overloads it. Growth needs no message, so vertices sleep.
//
// Folklore. It has the dependence on W that mwhvc removes, without the long schedule of kmw.
#include "protocols/cover/cover_protocol.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::cover {
namespace {

template <class Number>
class Geometric : Baseline {
 public:
  struct Server {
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
            .facts = {Fact::rank, Fact::max_degree, Fact::any_zero_weight},
            .params = {epsilon_param(), arithmetic_param()}};
  }

  explicit Geometric(Setup& setup)
      : Baseline(setup),
        slack_(setup, setup.rank()),
        beta_(slack_.beta_as<Number>()),
        log_growth_(portable::log1p(to_double(slack_.epsilon) / slack_.rank)),
        max_degree_(setup.max_degree()) {}

  void step(Node& node, Server& me) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    const u64 growths = round / 2;
    if (round > 1 && !node.inbox().empty()) {
      me.frozen += node.inbox().size() * dual_after(growths - 1);
      me.load = me.frozen;
      if (drop_covered(node, me.standing)) return;
    }
    me.load = me.frozen + node.live_degree() * dual_after(growths);
    const Number tight = (1 - beta_) * as<Number>(node.weight());
    if (at_least(me.load, tight)) return join(node, me.standing);
    // Only a guess from below: the test above decides.
    const double missing = to_double(tight - me.frozen) - 2 * tie * to_double(tight);
    const double guess = portable::log(missing / node.live_degree() * max_degree_) / log_growth_;
    wake_at(node, 2 * std::max(growths + 1, static_cast<u64>(std::clamp(guess, 0.0, 0x1p61))) + 1);
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round > 1 && become_covered(node, me.standing)) me.dual = dual_after(round / 2 - 1);
  }

  static bool output(const Server& me) { return me.standing == Standing::joined; }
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
    const double span = max_degree_ * as<double>(std::max<Weight>(run.shape.max_weight, 1));
    return scheduled(check_cover(run, in_cover, dual, as<Number>(slack_.ratio)), run,
                     {0, 2, std::log(span) / log_growth_ + 1});
  }

 private:
  Number dual_after(u64 growths) const {
    if constexpr (std::is_same_v<Number, double>) {
      return portable::exp(as<double>(growths) * log_growth_) / max_degree_;
    } else {
      return power(1 / (1 - beta_), growths) / max_degree_;
    }
  }

  Slack slack_;
  Number beta_;
  double log_growth_;
  u32 max_degree_;
};

}  // namespace

ProtocolEntry geometric() { return in_both_arithmetics<Geometric>(); }

}  // namespace congest::cover
