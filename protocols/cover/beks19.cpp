// BEKS19: an (f+ε)-approximate cover in O(f log(f/ε) + log Δ / log log Δ + ...) rounds.
//
// Like mwhvc, with levels: a vertex at level l has less than 2^-l of its weight left. When it rises a level
// its edges halve their bids. Invariant: the live bids at a vertex sum to at most w·2^-(l+1).
//
// Ben-Basat, Even, Kawarabayashi, Schwartzman: Optimal Distributed Covering Algorithms, by way of the Lean
// formalisation at github.com/vasnesterov/formal_podc.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/guarded.hpp"
#include "protocols/cover/parts/invariants.hpp"
#include "protocols/cover/parts/pricing.hpp"

namespace congest::cover {
namespace {

Rational multiplier(Setup& setup, u64 most_halvings) {
  if (setup.params().text("alpha") != "auto") return exact_param(setup.params(), "alpha");
  if (setup.max_degree() < 3) return 2;
  const double log_degree = std::log(setup.max_degree());
  const double candidate = log_degree / (as<double>(most_halvings) * std::log(log_degree));
  if (candidate < std::pow(log_degree, setup.params().real("gamma") / 2)) return 2;
  return fraction(in_1024ths(std::max(2.0, candidate)), 1024);
}

template <class Number>
class Beks19 : Baseline {
 public:
  /// base / 2^halvings. A bid is halved up to f·z times, which one double would not survive.
  template <class T>
  struct Bid {
    T base;
    u64 halvings;
    T value() const { return halved(base, halvings); }
  };
  using Amount = Plain<Number>;
  struct Server {
    using PerPort = Bid<Number>;
    Number load;
    u32 level;
    Standing standing;
  };
  struct Client {
    Bid<Amount> bid;
    Amount dual;
    Standing standing;
  };

  static Description describe() {
    return {.name = "beks19",
            .summary = "(f+ε)-approximate cover with levels; mwhvc's successor, better in f and ε",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_degree, Fact::max_weight, Fact::any_zero_weight},
            .params = {epsilon_param(),
                       Param::real("alpha", "auto", {2, 1e9}, "the multiplier of a bid").or_words({"auto"}),
                       Param::real("kappa", "1", {0.5, 1},
                                   "the share of a bid that is paid: 1, or 0.5 as in the appendix"),
                       Param::real("gamma", "0.5", {0, 1, true, true}, "the exponent in alpha: auto"),
                       arithmetic_param()},
            .is_broadcast = true};
  }

  explicit Beks19(Setup& setup)
      : Baseline(setup),
        slack_(setup, setup.rank()),
        levels_(slack_.levels(fraction(1, 2))),
        tight_share_(1 - as<Number>(slack_.beta)),
        alpha_(as<Number>(multiplier(setup, levels_ * slack_.rank))),
        kappa_(as<Number>(exact_param(setup.params(), "kappa"))),
        pricing_(setup, false),
        rose_(setup.message("ROSE", Tag{"0"}, Uint{"levels", bits_for(levels_)})),
        halve_(setup.message("HALVE", Tag{"0"}, Uint{"times", bits_for(levels_ * slack_.rank)})),
        raise_(setup.signal("RAISE", "1")),
        stuck_(setup.signal("STUCK", "0")),
        multiplied_(setup.signal("MULTIPLIED", "1")),
        kept_(setup.signal("KEPT", "0")) {}

  void step(Node& node, Server& me, std::span<Bid<Number>> bids) const {
    const Round round = vertex_round(node, me.standing);
    const Number weight = as<Number>(node.weight());
    // In each iteration the load is rounded once per port, and a bid twice.
    const u64 roundings = (node.degree() + u64{4}) * (round / 4 + 2) + 16;
    if (round == 1) {
      pricing_.offer(node);
    } else if (round % 4 == 3) {
      for (const Mail mail : node.inbox()) {
        Bid<Number>& bid = bids[mail.port()];
        me.load += round == 3 ? open(bid, pricing_.read(mail)) : pay(bid, mail.is(multiplied_));
      }
      if (at_least(me.load, tight_share_ * weight, roundings)) return join(node, me.standing);
      const u32 level_before = me.level;
      while (!at_most(me.load, weight - halved(weight, me.level + 1), roundings)) ++me.level;
      node.send_all(rose_, me.level - level_before);
    } else if (round != 0 && !drop_covered(node, me.standing)) {
      Number sum = 0;
      for (const Mail mail : node.inbox()) {
        if (!mail.is(halve_)) continue;
        bids[mail.port()].halvings += mail.read(halve_);
        sum += bids[mail.port()].value();
      }
      node.send_all(at_most(alpha_ * sum, halved(weight, me.level + 1), roundings) ? raise_ : stuck_);
    }
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round == 2) {
      me.dual = open(me.bid, pricing_.choose(node));
    } else if (round % 4 == 2) {
      const bool raised = !node.inbox().has(stuck_);
      me.dual += pay(me.bid, raised);
      node.send_all(raised ? multiplied_ : kept_);
    } else if (round > 1 && !become_covered(node, me.standing)) {
      u64 times = 0;
      for (const Mail mail : node.inbox()) times += mail.read(rose_);
      me.bid.halvings += times;
      node.send_all(halve_, times);
    }
  }

  static bool output(const Server& me, std::span<const Bid<Number>> /*bids*/) {
    return me.standing == Standing::joined;
  }
  static Amount output(const Client& me) { return me.dual; }

  static void show(const Server& me, View& view) {
    view.fill("load", to_double(me.load));
    view.number("level", me.level);
    show_vertex(view, me.standing);
  }
  static void show(const Client& me, View& view) {
    view.amount("bid", to_double(me.bid.value()));
    view.amount("dual", to_double(me.dual));
    show_edge(view, me.standing);
  }

  static void invariant(const NetworkSnapshot& now) {
    require_live_sum(now, "live bids", "bid",
                     [&](NodeId server) { return std::exp2(-now.value(server, "level") - 1); });
    require_feasible_dual(now);
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<Amount>& dual) const {
    const double halvings = as<double>(levels_ * slack_.rank);
    const double raises =
        (std::log2(std::max(run.shape.max_degree, 1U)) + halvings) / std::log2(to_double(alpha_));
    const double bound =
        raises + halvings * std::ceil(to_double(part<Amount>(alpha_) / part<Amount>(kappa_))) + 1;
    // The two opening rounds make up for the last iteration, which ends after its second.
    return scheduled(check_cover(run, in_cover, dual, as<Amount>(slack_.ratio), run.rounds), run,
                     {0, 4, bound});
  }

 private:
  template <class T>
  static T open(Bid<T>& bid, const Pricing::Price& price) {
    bid = {divided(as<T>(price.weight), 2 * price.degree), 0};
    return bid.base;
  }

  template <class T>
  T pay(Bid<T>& bid, bool raised) const {
    if (raised) bid.base *= part<T>(alpha_);
    for (; bid.halvings > 0 && part<Plain<T>>(bid.base) > 1; --bid.halvings) bid.base = halved(bid.base, 1);
    return part<T>(kappa_) * bid.value();
  }

  Slack slack_;
  u64 levels_;
  Number tight_share_, alpha_, kappa_;
  Pricing pricing_;
  Message<Uint> rose_, halve_;
  Signal raise_, stuck_, multiplied_, kept_;
};

}  // namespace

ProtocolEntry beks19() { return {Beks19<Rational>::describe(), guarded_program<Beks19>}; }

}  // namespace congest::cover
