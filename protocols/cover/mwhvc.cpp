// MWHVC: a cover of weight at most (f+ε) times the optimum, in a number of rounds free of n and the weights.
//
// Each uncovered hyperedge adds its deal to its dual in every iteration, and multiplies the deal by α when
// all its vertices can afford that. A vertex joins once the duals at it reach (1-β) of its weight.
// Invariant: the live deals at a vertex sum to at most β·w, so the dual stays feasible.
//
// Ben-Basat, Even, Kawarabayashi, Schwartzman: Optimal Distributed Weighted Set Cover Approximation.
// The letters (a) to (e) are the steps of its Section 3.
#include "protocols/cover/cover_protocol.hpp"
#include "protocols/cover/pricing.hpp"

namespace congest::cover {
namespace {

/// log Δ / log log Δ
double paper_alpha(u64 max_degree) {
  const double log_degree = std::log2(static_cast<double>(std::max<u64>(max_degree, 3)));
  return log_degree / std::log2(log_degree);
}

Rational common_alpha(Setup& setup, const Slack& slack) {
  const std::string& rule = setup.params().text("alpha");
  if (rule != "paper" && rule != "refined") return to_rational(setup.params().decimal("alpha"));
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
  struct Deal {
    Number amount;
    [[no_unique_address]] std::conditional_t<local_alpha, Number, Nothing> alpha;
  };
  struct Server {
    using PerPort = Deal;
    Number load;
    Number raised_deals;  ///< What the live deals would sum to if all were raised.
    Standing standing;
  };
  struct Client {
    Deal deal;
    Number dual;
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
                       arithmetic_param()}};
  }

  explicit Mwhvc(Setup& setup)
      : CoverProtocol(setup),
        slack_(setup, setup.rank()),
        beta_(slack_.beta_as<Number>()),
        alpha_(local_alpha ? 0 : as<Number>(common_alpha(setup, slack_))),
        pricing_(setup, local_alpha),
        raise_(setup.signal("RAISE", "1")),
        stuck_(setup.signal("STUCK", "0")),
        multiplied_(setup.signal("MULTIPLIED", "1")),
        kept_(setup.signal("KEPT", "0")) {
    setup.expect_messages_per_link(3 / to_double(slack_.beta));
  }

  void step(Node& node, Server& me, std::span<Deal> deals) const {
    const Number weight = as<Number>(node.weight());
    if (node.round() == 1) {
      node.degree() == 0 ? stop(node, me.standing) : pricing_.offer(node);
    } else if (node.round() % 4 == 3) {
      book_deals(node, me, deals);
      if (at_least(me.load, (1 - beta_) * weight)) return join(node, me.standing);  // (a)
      node.wake_in(2);
    } else {
      if (drop_covered(node, me.standing)) return;  // (c)
      if (!node.inbox().empty()) cancel_covered_deals(node, me, deals);
      node.send_all(at_most(me.raised_deals, beta_ * weight) ? raise_ : stuck_);  // (d)
    }
  }

  void step(Node& node, Client& me) const {
    if (node.round() == 2) {
      me.deal = first_deal(pricing_.choose(node));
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

  static bool output(const Server& me, std::span<const Deal> /*deals*/) {
    return me.standing == Standing::joined;
  }
  static Number output(const Client& me) { return me.dual; }

  static void show(const Server& me, View& view) {
    view.fill("load", to_double(me.load));
    show_vertex(view, me.standing);
  }
  static void show(const Client& me, View& view) {
    view.amount("deal", to_double(me.deal.amount));
    view.amount("dual", to_double(me.dual));
    show_edge(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Number>& dual) const {
    const u32 degree = std::max(run.shape.max_degree, 1U);
    const auto rule_at = [](u32 at) { return static_cast<double>(in_1024ths(paper_alpha(at))) / 1024; };
    // The paper's rule falls from Δ = 3 to Δ = 7, and rises from there.
    const double least = local_alpha ? rule_at(std::min(degree, 7U)) : to_double(alpha_);
    const double most = local_alpha ? std::max(rule_at(3), rule_at(degree)) : to_double(alpha_);
    const double bound = std::log(degree) / std::log(least) + slack_.rank * most / to_double(beta_) + 1;
    Verdict verdict = check_cover(run, in_cover, dual, as<Number>(slack_.ratio));
    if (!local_alpha) verdict.add("alpha", to_double(alpha_));
    return with_schedule(std::move(verdict), run.rounds, {0, 4, bound});
  }

 private:
  const Number& alpha_of(const Deal& deal) const {
    if constexpr (local_alpha) {
      return deal.alpha;
    } else {
      return alpha_;
    }
  }

  Deal first_deal(const Pricing::Price& price) const {
    Deal deal;
    deal.amount = beta_ * as<Number>(price.weight) / as<Number>(price.degree);
    if constexpr (local_alpha) deal.alpha = as<Number>(in_1024ths(paper_alpha(price.largest_degree))) / 1024;
    return deal;
  }

  Deal& multiply_if(bool raised, Deal& deal) const {
    if constexpr (local_alpha) {
      if (raised) deal.amount *= deal.alpha;
    } else {
      // A table, since a branch here would be mispredicted for every other message.
      deal.amount *= one_or_alpha_[raised ? 1 : 0];
    }
    return deal;
  }

  /// The server's half of (e), and of the first deal.
  void book_deals(Node& node, Server& me, std::span<Deal> deals) const {
    Number sum = 0;
    Number raised = 0;
    const auto book = [&](const Deal& deal) {
      sum += deal.amount;
      if constexpr (local_alpha) raised += deal.alpha * deal.amount;
    };
    if (node.round() == 3) {
      for (const Mail mail : node.inbox()) book(deals[mail.port()] = first_deal(pricing_.read(mail)));
    } else {
      for (const Mail mail : node.inbox()) book(multiply_if(mail.is(multiplied_), deals[mail.port()]));
    }
    me.load += sum;
    me.raised_deals = local_alpha ? raised : alpha_ * sum;
  }

  /// Sums afresh: subtracting a large deal would leave its rounding error in a small sum.
  void cancel_covered_deals(Node& node, Server& me, std::span<Deal> deals) const {
    for (const Mail mail : node.inbox()) deals[mail.port()].amount = 0;
    Number raised = 0;
    for (const Deal& deal : deals) raised += alpha_of(deal) * deal.amount;
    me.raised_deals = raised;
  }

  Slack slack_;
  Number beta_;
  Number alpha_;
  std::array<Number, 2> one_or_alpha_{1, alpha_};
  Pricing pricing_;
  Signal raise_, stuck_, multiplied_, kept_;
};

template <class Number>
std::unique_ptr<Program> make(Setup& setup) {
  const bool local = setup.params().text("alpha") == "local";
  return local ? program<Mwhvc<Number, true>>(setup) : program<Mwhvc<Number, false>>(setup);
}

}  // namespace

ProtocolEntry mwhvc() {
  return {Mwhvc<double, false>::describe(),
          [](Setup& setup) { return wants_exact(setup) ? make<Rational>(setup) : make<double>(setup); }};
}

}  // namespace congest::cover
