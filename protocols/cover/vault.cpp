// BCS and BEKS18: (2+ε)-approximate vertex covers in O(log Δ / log log Δ) rounds for fixed ε.
//
// A vertex splits its remaining weight into a vault and a bank. It asks its neighbours for equal shares of
// the vault, and grants their requests from the bank; both ends pay each grant, so neither is overdrawn.
// At level l the vault is γ^l·w/c. BCS is the case of a single level, γ = β. Thresholds are reached with
// equality, so all amounts are rationals.
//
// Bar-Yehuda, Censor-Hillel, Schwartzman (2017), by way of github.com/vasnesterov/formal_podc.
// Ben-Basat, Even, Kawarabayashi, Schwartzman (SIROCCO 2018), a reconstruction.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/small_rational.hpp"

namespace congest::cover {
namespace {

enum class Variant : u8 { bcs, beks18 };

template <Variant variant>
class Vault : Baseline {
  static constexpr bool shrinks = variant == Variant::beks18;

 public:
  struct Edge {
    Weight peer_weight;
    u64 peer_level;
    SmallRational dual;
  };
  struct State {
    using PerPort = Edge;
    SmallRational load;
    SmallRational request;
    u64 level = 1;
    Standing standing = Standing::open;
  };

  static Description describe() {
    Description description{
        .name = shrinks ? "beks18" : "bcs",
        .summary = shrinks
                       ? "(2+ε)-approximate vertex cover with a shrinking vault, better in ε"
                       : "(2+ε)-approximate vertex cover by local ratio, in O(log Δ / (ε log log Δ)) rounds",
        .problem = "cover",
        .facts = {Fact::max_degree, Fact::max_weight, Fact::any_zero_weight},
        .params = {epsilon_param(),
                   Param::integer("c", "2", {1, 2}, "2 rounds grants to fit CONGEST; 1 sends them exactly")}};
    if (shrinks)
      description.params.push_back(
          Param::real("gamma", "0.5", {1e-9, 0.5}, "the factor by which the vault shrinks"));
    return description;
  }

  explicit Vault(Setup& setup)
      : Baseline(setup, NetworkKind::graph),
        slack_(setup, 2),
        gamma_(shrinks ? exact_param(setup.params(), "gamma") : slack_.beta),
        levels_(slack_.levels(gamma_)),
        divisor_(setup.params().integer("c")),
        weight_(setup.message("WEIGHT", Uint{"weight", bits_for(setup.max_weight())})),
        request_(setup.message("REQUEST", Uint{"level", shrinks ? bits_for(levels_) : 0},
                               Uint{"degree", bits_for(setup.max_degree())})),
        full_(setup.signal("FULL", "1")),
        vaults_(setup.message("SHORT", Tag{"0"},
                              Uint{"vaults", static_cast<u32>(bit_length(round_down(2 / gamma_)))})),
        rest_(setup.message("REST", Tag{"0"}, Fraction{"amount"})) {
    for (u64 level = 0; level <= levels_; ++level) share_.emplace_back(power(gamma_, level));
  }

  void step(Node& node, State& me, std::span<Edge> edges) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    if (round == 1) {
      node.send_all(weight_, node.weight());
    } else if (round % 3 == 2) {
      if (round == 2) {
        for (const Mail mail : node.inbox()) edges[mail.port()].peer_weight = mail.read(weight_);
      } else if (drop_covered(node, me.standing)) {
        return;
      }
      me.request = vault(node.weight(), me.level) / node.live_degree();
      node.send_all(request_, shrinks ? me.level : 0, node.live_degree());
    } else if (round % 3 == 0) {
      grant(node, me, edges);
    } else {
      for (const Mail mail : node.inbox())
        book(me, edges[mail.port()], granted(mail, me, edges[mail.port()]));
      while (me.level <= levels_ && node.weight() - me.load <= share_[me.level] * node.weight()) ++me.level;
      me.level > levels_ ? join(node, me.standing) : node.wake_in(1);
    }
  }

  static VertexShare output(const State& me, std::span<const Edge> edges) {
    return share_of(me.standing, edges);
  }

  static void show(const State& me, View& view) {
    view.fill("load", to_double(me.load.exact()));
    view.number("level", as<double>(me.level));
    show_vertex(view, me.standing);
  }

  Verdict check(const Finished& run, const std::vector<VertexShare>& shares) const {
    // The bound holds for every K, so take the best on a fine grid.
    double bound = HUGE_VAL;
    for (int step = 0; step < 400; ++step)
      bound = std::min(
          bound, iteration_bound(std::pow(1.05, step - 100), std::log(std::max(run.shape.max_degree, 1U))));
    return scheduled(check_cover(run, shares, slack_.ratio), run, {1, 3, bound});
  }

 private:
  SmallRational vault(Weight weight, u64 level) const { return share_[level] * weight / divisor_; }

  static void book(State& me, Edge& edge, const SmallRational& amount) {
    edge.dual += amount;
    me.load += amount;
  }

  void grant(Node& node, State& me, std::span<Edge> edges) const {
    const SmallRational own_vault = vault(node.weight(), me.level);
    const SmallRational outside_vault = node.weight() - own_vault;
    for (const Mail mail : node.inbox()) {
      Edge& edge = edges[mail.port()];
      const auto [level, degree] = mail.read(request_);
      edge.peer_level = shrinks ? level : 1;
      const SmallRational request = vault(edge.peer_weight, edge.peer_level) / degree;
      if (SmallRational load = me.load + request; load <= outside_vault) {
        node.send(mail.port(), full_);
        me.load = std::move(load);
        edge.dual += request;
      } else if (const SmallRational bank = outside_vault - me.load; divisor_ == 1) {
        node.send(mail.port(), rest_, bank.exact());
        book(me, edge, bank);
      } else {
        const u64 vaults = (bank / own_vault).whole_part();
        node.send(mail.port(), vaults_, vaults);
        book(me, edge, vaults * own_vault);
      }
    }
  }

  SmallRational granted(const Mail& mail, const State& me, const Edge& edge) const {
    if (mail.is(full_)) return me.request;
    return divisor_ == 1 ? SmallRational(mail.read(rest_))
                         : mail.read(vaults_) * vault(edge.peer_weight, edge.peer_level);
  }

  double iteration_bound(double above_least_k, double log_degree) const {
    const double c = as<double>(divisor_);
    const double k = (shrinks ? 2 : 1) + above_least_k;
    if (!shrinks) return 1 + 2 * c * k / to_double(slack_.epsilon) + log_degree / std::log(k);
    return as<double>(levels_) * (std::ceil(c * k * (1 / to_double(gamma_) - 1)) +
                                  2 * (std::floor(log_degree / std::log(k / 2)) + 1));
  }

  Slack slack_;
  Rational gamma_;
  u64 levels_;
  u64 divisor_;
  std::vector<SmallRational> share_;  ///< γ^level
  Message<Uint> weight_;
  Message<Uint, Uint> request_;
  Signal full_;
  Message<Uint> vaults_;
  Message<Fraction> rest_;
};

}  // namespace

ProtocolEntry bcs() { return protocol<Vault<Variant::bcs>>(); }
ProtocolEntry beks18() { return protocol<Vault<Variant::beks18>>(); }

}  // namespace congest::cover
