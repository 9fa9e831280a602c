// EGM-style: an (f+ε)-approximate cover for unit weights, in O(log(fΔ) / log log(fΔ)) rounds for fixed f, ε.
//
// Each edge has a rate K^-j. Where the rates around it are light it adds to its dual and speeds up; where
// they are heavy it slows down. The rates at a vertex with a light edge sum to less than K, so its load gains
// less than β per iteration, and the dual stays feasible.
//
// After Even, Ghaffari, Medina (2018). The least certain reconstruction: the thresholds may differ from
// theirs.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/guarded.hpp"

namespace congest::cover {
namespace {

template <class Number>
class Egm : Baseline {
 public:
  /// The rate is K^-(1 + slowdowns).
  struct Rate {
    u64 slowdowns;
  };
  using Amount = Plain<Number>;
  struct Server {
    using PerPort = Rate;
    Number load;
    Standing standing;
  };
  struct Client {
    Rate rate;
    Amount dual;
    Standing standing;
  };

  static Description describe() {
    return {
        .name = "egm",
        .summary = "EGM-style (f+ε)-approximate cover for unit weights",
        .problem = "cover",
        .network = NetworkKind::incidence,
        .needs = {Need::unit_weights},
        .facts = {Fact::rank, Fact::any_zero_weight},
        .params = {epsilon_param(), Param::integer("K", "4", {4, 1e4}, "the factor by which a rate changes"),
                   arithmetic_param()},
        .is_broadcast = true};
  }

  explicit Egm(Setup& setup)
      : Baseline(setup),
        slack_(setup, setup.rank()),
        factor_(setup.params().integer("K")),
        heavy_sum_(slack_.rank * factor_),
        beta_(slack_.beta),
        pressure_(setup.message("PRESSURE", Uint{"X", bits_for(heavy_sum_)})),
        light_(setup.signal("LIGHT", "0")),
        heavy_(setup.signal("HEAVY", "1")) {
    for (u64 slowdowns = 0; slowdowns < 64; ++slowdowns) rates_.push_back(worked_out(slowdowns));
    setup.expect_messages_per_link(2 * as<double>(factor_ * factor_) / to_double(slack_.beta));
  }

  void step(Node& node, Server& me, std::span<Rate> rates) const {
    const Round round = vertex_round(node, me.standing);
    if (round % 4 == 1 && !drop_covered(node, me.standing)) {
      Number sum = 0;
      for (Port port = 0; port < rates.size(); ++port)
        if (node.is_live(port)) sum += value(rates[port]);
      node.send_all(pressure_, std::min(heavy_sum_, whole_part(slack_.rank * sum, node.degree() + u64{4})));
    } else if (round % 4 == 3) {
      for (const Mail mail : node.inbox()) adjust(rates[mail.port()], mail.is(light_), me.load);
      const u64 roundings = node.degree() * (round / 4 + 1) + 16;
      at_least(me.load, tight_share_, roundings) ? join(node, me.standing) : node.wake_in(2);
    }
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round % 4 == 2) {
      u64 sum = 0;
      for (const Mail mail : node.inbox()) sum += mail.read(pressure_);
      adjust(me.rate, sum < heavy_sum_, me.dual);
      node.send_all(sum < heavy_sum_ ? light_ : heavy_);
    } else if (round > 1) {
      become_covered(node, me.standing);
    }
  }

  static bool output(const Server& me, std::span<const Rate> /*rates*/) {
    return me.standing == Standing::joined;
  }
  static Amount output(const Client& me) { return me.dual; }

  static void show(const Server& me, View& view) {
    view.fill("load", to_double(me.load));
    show_vertex(view, me.standing);
  }
  void show(const Client& me, View& view) const {
    view.number("rate", to_double(value(me.rate)));
    view.amount("dual", to_double(me.dual));
    show_edge(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Amount>& dual) const {
    const double k = as<double>(factor_);
    const double rank = slack_.rank;
    const double bound = 2 * std::log(rank * std::max(run.shape.max_degree, 1U)) / std::log(k / 2) +
                         (6 * rank * k * k * k + k * k) / to_double(beta_) + 1;
    return scheduled(check_cover(run, in_cover, dual, as<Amount>(slack_.ratio), run.rounds), run,
                     {0, 4, bound});
  }

 private:
  Number value(Rate rate) const {
    return rate.slowdowns < rates_.size() ? rates_[rate.slowdowns] : worked_out(rate.slowdowns);
  }
  [[gnu::noinline]] Number worked_out(u64 slowdowns) const {
    return power(fraction(1, factor_), slowdowns + 1);
  }

  static u64 whole_part(const Number& sum, u64 roundings) {
    const auto nearest = static_cast<u64>(std::floor(to_double(sum) + 0.5));
    return nearest == 0 || at_least(sum, as<Number>(nearest), roundings) ? nearest : nearest - 1;
  }

  template <class T>
  void adjust(Rate& rate, bool light, T& total) const {
    if (light) total += part<T>(gain_) * part<T>(value(rate));
    rate.slowdowns = light ? std::max<u64>(rate.slowdowns, 1) - 1 : rate.slowdowns + 1;
  }

  Slack slack_;
  u64 factor_;
  u64 heavy_sum_;
  Number beta_;
  Number tight_share_ = 1 - beta_;
  Number gain_ = beta_ * worked_out(0);  ///< Per unit of rate.
  std::vector<Number> rates_;
  Message<Uint> pressure_;
  Signal light_, heavy_;
};

}  // namespace

ProtocolEntry egm() { return {Egm<Rational>::describe(), guarded_program<Egm>}; }

}  // namespace congest::cover
