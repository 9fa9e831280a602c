// KVY: an (f+ε)-approximate cover in O(f · log(f/ε) · log m) rounds.
//
// Each vertex offers an equal share of its remaining weight to its live edges, and each edge takes the least
// offer from all of them. No vertex pays more than it offered, so the dual stays feasible. Exact offers
// outgrow O(log n) bits, so by default the weights are scaled by S = P·⌈Δ/β⌉ and offers are rounded down.
//
// Khuller, Vishkin, Young (1994). A reconstruction; the integer form is an adaptation.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/invariants.hpp"

namespace congest::cover {
namespace {

BigInt integer_scale(Setup& setup) {
  return setup.params().integer("P") * round_up(setup.max_degree() / Slack(setup, setup.rank()).beta);
}

u64 integer_width(Setup& setup) { return bit_length(setup.max_weight() * integer_scale(setup)); }

/// Amount is u64 or BigInt in the integer form, and Rational in the exact one.
template <class Amount>
class Kvy : Baseline {
  static constexpr bool exact = std::is_same_v<Amount, Rational>;
  static constexpr bool small = std::is_same_v<Amount, u64>;
  using Dual = std::conditional_t<small, double, Rational>;
  using Field = std::conditional_t<exact, Fraction, std::conditional_t<small, Uint, Natural>>;

 public:
  struct Server {
    Amount paid;
    Standing standing;
  };
  struct Client {
    Amount dual;
    Standing standing;
  };

  static Description describe() {
    return {.name = "kvy",
            .summary = "(f+ε)-approximate cover by equal offers, in O(f log(f/ε) log m) rounds",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_degree, Fact::max_weight, Fact::any_zero_weight},
            .params = {epsilon_param(),
                       Param::integer("P", "16", {1, 1e9}, "the least offer in the integer form"),
                       Param::choice("arithmetic", {"fast", "exact"},
                                     "the integer form, or unrounded offers of any length")},
            .is_broadcast = true};
  }

  explicit Kvy(Setup& setup)
      : Baseline(setup),
        slack_(setup, setup.rank()),
        scale_(static_cast<Amount>(exact ? BigInt(1) : integer_scale(setup))),
        beta_bottom_(static_cast<Amount>(denominator(slack_.beta))),
        beta_top_(static_cast<Amount>(numerator(slack_.beta))),
        rounding_loss_(exact ? 1 : 1 + 1 / setup.params().real("P")),
        offer_(setup.message("OFFER", field(setup))),
        take_(setup.message("TAKE", field(setup))) {}

  void step(Node& node, Server& me) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    const Amount weight = scale_ * node.weight();
    if (round % 4 == 1) {
      if (!drop_covered(node, me.standing)) node.send_all(offer_, (weight - me.paid) / node.live_degree());
    } else {
      for (const Mail mail : node.inbox()) me.paid += mail.read(take_);
      is_at_most_beta_of(weight - me.paid, weight) ? join(node, me.standing) : node.wake_in(2);
    }
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round % 4 == 2) {
      Amount least = node.inbox()[0].read(offer_);
      for (const Mail mail : node.inbox()) least = std::min(least, mail.read(offer_));
      me.dual += least;
      node.send_all(take_, least);
    } else if (round > 1) {
      become_covered(node, me.standing);
    }
  }

  static bool output(const Server& me) { return me.standing == Standing::joined; }
  Dual output(const Client& me) const { return unscaled(me.dual); }

  void show(const Server& me, View& view) const {
    view.fill("load", to_double(unscaled(me.paid)));
    show_vertex(view, me.standing);
  }
  void show(const Client& me, View& view) const {
    view.amount("dual", to_double(unscaled(me.dual)));
    show_edge(view, me.standing);
  }

  static void invariant(const NetworkSnapshot& now) { require_feasible_dual(now); }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover, const std::vector<Dual>& dual) const {
    const double potential = slack_.rank * -std::log(to_double(slack_.beta)) * rounding_loss_;
    const double bound = (1 + potential) * (1 + std::log(std::max(run.instance.hyperedges(), 1U))) + 1;
    return scheduled(check_cover(run, in_cover, dual, as<Dual>(slack_.ratio)), run, {0, 4, bound});
  }

 private:
  static Field field(Setup& setup) {
    if constexpr (exact) {
      return {"amount"};
    } else {
      return {"amount", static_cast<u32>(integer_width(setup))};
    }
  }

  bool is_at_most_beta_of(const Amount& part, const Amount& whole) const {
    using Product = std::conditional_t<small, u128, Amount>;
    return Product{part} * beta_bottom_ <= Product{whole} * beta_top_;
  }

  Dual unscaled(const Amount& amount) const { return static_cast<Dual>(amount) / static_cast<Dual>(scale_); }

  Slack slack_;
  Amount scale_;
  Amount beta_bottom_;
  Amount beta_top_;
  double rounding_loss_;
  Message<Field> offer_, take_;
};

std::unique_ptr<Program> make(Setup& setup) {
  if (wants_exact(setup)) return program<Kvy<Rational>>(setup);
  const bool small =
      integer_width(setup) <= 64 && bit_length(denominator(Slack(setup, setup.rank()).beta)) <= 64;
  return small ? program<Kvy<u64>>(setup) : program<Kvy<BigInt>>(setup);
}

}  // namespace

ProtocolEntry kvy() { return {Kvy<u64>::describe(), make}; }

}  // namespace congest::cover
