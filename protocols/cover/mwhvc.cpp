// MWHVC: a cover of weight at most (f+ε) times the optimum, in a number of rounds free of n and the weights.
//
// Each uncovered hyperedge adds its deal to its dual in every iteration, and multiplies the deal by α when
// all its vertices can afford that. A vertex joins once the duals at it reach (1-β) of its weight.
// Invariant: the live deals at a vertex sum to at most β·w, so the dual stays feasible.
//
// Ben-Basat, Even, Kawarabayashi, Schwartzman: Optimal Distributed Weighted Set Cover Approximation.
// The letters (a) to (e) are the steps of its Section 3.
#include "protocols/cover/parts/guarded.hpp"
#include "protocols/cover/parts/invariants.hpp"
#include "protocols/cover/parts/moves.hpp"
#include "protocols/cover/parts/pricing.hpp"
#include "protocols/cover/parts/schedule.hpp"

namespace congest::cover {
namespace {

/// log Δ / log log Δ
double paper_alpha(u64 max_degree) {
  const double log_degree = std::log2(static_cast<double>(std::max<u64>(max_degree, 3)));
  return log_degree / std::log2(log_degree);
}

Rational common_alpha(Setup& setup, const Slack& slack) {
  const std::string& rule = setup.params().text("alpha");
  if (rule != "paper" && rule != "refined") return exact_param(setup.params(), "alpha");
  double alpha = paper_alpha(setup.max_degree());
  if (rule == "refined") {
    const double gamma = setup.params().real("gamma");
    alpha = to_double(slack.rank / slack.beta) < std::pow(alpha, gamma) ? std::pow(alpha, 1 - gamma) : 2;
  }
  return fraction(in_1024ths(alpha), 1024);
}

template <class Number, bool local_alpha>
class Mwhvc : CoverProtocol {
 public:
  struct Nothing {};
  /// A client and its servers each keep a copy, so no deal is ever sent.
  template <class T>
  struct Deal {
    T amount;
    [[no_unique_address]] std::conditional_t<local_alpha, T, Nothing> alpha;
  };
  using Amount = Plain<Number>;
  using Deals = std::span<Deal<Number>>;
  struct Server {
    using PerPort = Deal<Number>;
    Number load;
    Number live_deals;    ///< Their sum, unless one has been cancelled since.
    Amount raised_deals;  ///< What the live deals would sum to if all were raised.
    bool has_cancelled;
    Standing standing;
  };
  struct Client {
    Deal<Amount> deal;
    Amount dual;
    Standing standing;
  };

  static Description describe() {
    return {.name = "mwhvc",
            .summary = "(f+ε)-approximate cover in O(log Δ / log log Δ) rounds, whatever the weights",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_degree, Fact::max_weight, Fact::nodes},
            .params = {epsilon_param(),
                       Param::real("alpha", "paper", {1, 1e9, true}, "the multiplier of a deal, or its rule")
                           .or_words({"paper", "refined", "local"}),
                       Param::real("gamma", "0.5", {0, 1, true, true}, "the exponent in alpha: refined"),
                       arithmetic_param()},
            .is_broadcast = true};
  }

  explicit Mwhvc(Setup& setup)
      : CoverProtocol(setup),
        slack_(setup, setup.rank()),
        beta_(slack_.beta),
        alpha_(local_alpha ? Rational(0) : common_alpha(setup, slack_)),
        pricing_(setup, local_alpha),
        raise_(setup.signal("RAISE", "1")),
        stuck_(setup.signal("STUCK", "0")),
        multiplied_(setup.signal("MULTIPLIED", "1")),
        kept_(setup.signal("KEPT", "0")) {
    setup.expect_messages_per_link(3 / to_double(slack_.beta));
  }

  void step(Node& node, Server& me, Deals deals) const {
    if (node.round() == 1) {
      node.degree() == 0 ? stop(node, me.standing) : pricing_.offer(node);
    } else if (node.round() % 4 == 3) {
      book_deals(node, me, deals);
      if (is_tight(node, me)) return join(node, me.standing);  // (a)
      node.wake_in(2);
    } else {
      if (drop_covered(node, me.standing)) return;  // (c)
      cancel_covered_deals(node, me, deals);
      node.send_all(can_raise(node, me, deals) ? raise_ : stuck_);  // (d)
    }
  }

  void step(Node& node, Client& me) const {
    if (node.round() == 2) {
      me.deal = first_deal<Amount>(pricing_.choose(node));
      me.dual = me.deal.amount;
    } else if (node.round() % 4 == 0) {
      become_covered(node, me.standing);  // (b)
    } else if (node.round() % 4 == 2) {
      const bool raised = !node.inbox().has(stuck_);  // (e)
      multiply_if(raised, me.deal);
      me.dual += me.deal.amount;
      node.send_all(raised ? multiplied_ : kept_);
    }
  }

  static bool output(const Server& me, std::span<const Deal<Number>> /*deals*/) {
    return me.standing == Standing::joined;
  }
  static Amount output(const Client& me) { return me.dual; }

  static void show(const Server& me, View& view) {
    view.fill("load", to_double(me.load));
    show_vertex(view, me.standing);
  }
  static void show(const Client& me, View& view) {
    view.amount("deal", to_double(me.deal.amount));
    view.amount("dual", to_double(me.dual));
    show_edge(view, me.standing);
  }

  void invariant(const NetworkSnapshot& now) const {
    now.once([&] { return claims(measure(now.instance()).max_degree); }).require(now, multiplied_, stuck_);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Amount>& dual) const {
    const auto [beta, least, most, degree] = claims(run.shape.max_degree);
    const double bound = std::log(degree) / std::log(least) + slack_.rank * most / beta + 1;
    Verdict verdict = check_cover(run, in_cover, dual, as<Amount>(slack_.ratio), run.rounds);
    if (!local_alpha) verdict.add("alpha", to_double(alpha_));
    return with_schedule(std::move(verdict), run.rounds, {0, 4, bound});
  }

 private:
  MwhvcClaims claims(u32 max_degree) const {
    const u32 degree = std::max(max_degree, 1U);
    const auto rule_at = [](u32 at) { return static_cast<double>(in_1024ths(paper_alpha(at))) / 1024; };
    // The paper's rule falls from Δ = 3 to Δ = 7, and rises from there.
    return {to_double(beta_), local_alpha ? rule_at(std::min(degree, 7U)) : to_double(alpha_),
            local_alpha ? std::max(rule_at(3), rule_at(degree)) : to_double(alpha_), degree};
  }

  /// A deal is rounded twice per iteration and a load once more, and a sum once per port.
  static u64 roundings(const Node& node) { return node.round() + node.degree() + 16; }

  bool is_tight(const Node& node, const Server& me) const {
    const Amount limit = part<Amount>(tight_share_) * as<Amount>(node.weight());
    if (!too_close(part<Amount>(me.load), limit, roundings(node))) [[likely]]
      return part<Amount>(me.load) >= limit;
    return at_least(me.load, tight_share_ * as<Number>(node.weight()), roundings(node));
  }

  bool can_raise(const Node& node, const Server& me, Deals deals) const {
    const Amount limit = part<Amount>(beta_) * as<Amount>(node.weight());
    // Cancelled deals leave their errors behind, and were up to α times the limit.
    if (!too_close(me.raised_deals, limit, 2 * roundings(node), alpha_at_most_)) [[likely]]
      return me.raised_deals <= limit;
    Number sum = 0;
    for (const Deal<Number>& deal : deals) sum += if_raised<Number>(deal);
    return at_most(sum, beta_ * as<Number>(node.weight()), roundings(node));
  }

  template <class T>
  T if_raised(const Deal<Number>& deal) const {
    if constexpr (local_alpha) {
      return part<T>(deal.alpha) * part<T>(deal.amount);
    } else {
      return part<T>(alpha_) * part<T>(deal.amount);
    }
  }

  template <class T>
  Deal<T> first_deal(const Pricing::Price& price) const {
    Deal<T> deal;
    deal.amount = divided(part<T>(beta_) * as<T>(price.weight), price.degree);
    if constexpr (local_alpha) deal.alpha = halved(as<T>(in_1024ths(paper_alpha(price.largest_degree))), 10);
    return deal;
  }

  template <class T>
  Deal<T>& multiply_if(bool raised, Deal<T>& deal) const {
    if constexpr (local_alpha) {
      if (raised) deal.amount *= deal.alpha;
    } else {
      // A table, since a branch here would be mispredicted for every other message.
      deal.amount *= part<T>(one_or_alpha_[raised ? 1 : 0]);
    }
    return deal;
  }

  /// The server's half of (e), and of the first deal.
  void book_deals(Node& node, Server& me, Deals deals) const {
    if (node.round() == 3) {
      book(node, me,
           [&](const Mail& mail) { return deals[mail.port()] = first_deal<Number>(pricing_.read(mail)); });
    } else if (me.has_cancelled || node.inbox().has(multiplied_)) {
      book(node, me, [&](const Mail& mail) { return multiply_if(mail.is(multiplied_), deals[mail.port()]); });
    }
    me.load += me.live_deals;
  }

  template <class NextDeal>
  void book(Node& node, Server& me, const NextDeal& next_deal) const {
    Number sum = 0;
    Amount raised = 0;
    for (const Mail mail : node.inbox()) {
      const Deal<Number> deal = next_deal(mail);
      sum += deal.amount;
      if constexpr (local_alpha) raised += if_raised<Amount>(deal);
    }
    me.live_deals = sum;
    me.has_cancelled = false;
    me.raised_deals = local_alpha ? raised : part<Amount>(alpha_) * part<Amount>(sum);
  }

  void cancel_covered_deals(Node& node, Server& me, Deals deals) const {
    for (const Mail mail : node.inbox()) {
      me.raised_deals -= if_raised<Amount>(deals[mail.port()]);
      deals[mail.port()].amount = 0;
      me.has_cancelled = true;
    }
  }

  Slack slack_;
  Number beta_;
  Number tight_share_ = 1 - beta_;
  Number alpha_;
  double alpha_at_most_ = local_alpha ? paper_alpha(most_hyperedges) + 1 : to_double(alpha_);
  std::array<Number, 2> one_or_alpha_{1, alpha_};
  Pricing pricing_;
  Signal raise_, stuck_, multiplied_, kept_;
};

template <class Number>
using WithLocalAlpha = Mwhvc<Number, true>;
template <class Number>
using WithCommonAlpha = Mwhvc<Number, false>;

}  // namespace

ProtocolEntry mwhvc() {
  return {WithCommonAlpha<Rational>::describe(), [](Setup& setup) {
            return setup.params().text("alpha") == "local" ? guarded_program<WithLocalAlpha>(setup)
                                                           : guarded_program<WithCommonAlpha>(setup);
          }};
}

}  // namespace congest::cover
