// KMW: a cover of weight at most f·λ·a⁴ times the optimum, in O(log Δ + log W) rounds for fixed f and ε.
//
// A threshold falls phase by phase. A vertex whose edges still ask enough of it, per unit of weight, raises
// its x, and the edges share the cost as duals and ask less. In the end x and y are scaled to feasibility,
// and x is rounded. Invariant: Σ w·x = W·Σ (y + pending). Most of the schedule is silent, so nodes sleep.
//
// Kuhn, Moscibroda, Wattenhofer: The Price of Being Near-Sighted. A reconstruction, for 0/1 matrices.
#include "protocols/cover/parts/baseline.hpp"
#include "protocols/cover/parts/kmw_schedule.hpp"
#include "sim/support/portable_math.hpp"

namespace congest::cover {
namespace {

constexpr double almost_one = 1 - KmwSchedule::tolerance;

class Kmw : Baseline {
 public:
  /// What an edge still asks for. Its vertices keep copies.
  struct Demand {
    u64 count = 0;
    u64 met_in_pass = never;
  };
  struct Server {
    using PerPort = Demand;
    double x;
    double load;
    Standing standing;
  };
  struct Client {
    Demand demand;
    double dual = 0, pending = 0, part = 0, coverage = 0;
    Standing standing = Standing::open;
  };

  static Description describe() {
    return {.name = "kmw",
            .summary = "(f+ε)-approximate cover by way of the LP, in O(log Δ + log W) rounds",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_weight, Fact::any_zero_weight, Fact::links},
            .params = {Param::real("epsilon", "", epsilon_param().range,
                                   "the slack in the ratio; if unset, 0.5 where that is affordable"),
                       Param::integer("kp", "", {1, 1e9}, "primal precision, in place of epsilon"),
                       Param::integer("kd", "", {1, 1e9}, "dual precision, in place of epsilon")},
            .derived_facts = {{"weight_spread", largest_degree_over_weight}},
            .is_broadcast = true};
  }

  explicit Kmw(Setup& setup)
      : Baseline(setup),
        plan_(setup),
        max_weight_(as<double>(setup.max_weight())),
        closing_round_(2 * plan_.steps() + 1),
        active_(setup.message("ACTIVE", Real{"G"})),
        met_(setup.signal("MET")),
        counted_(setup.message("COUNT", Uint{"k", bits_for(setup.rank() * plan_.kd + 1)})),
        dual_(setup.message("DUAL", Real{"y"})),
        coverage_(setup.message("COVERAGE", Real{"cov"})),
        overload_(setup.message("OVERLOAD", Real{"o"})) {}

  void step(Node& node, Server& me, std::span<Demand> edges) const {
    const Round round = vertex_round(node, me.standing);
    if (round == 0) return;
    if (round < closing_round_) {
      round > 1 ? hear_edges(node, edges, round / 2 - 1) : finish_covered_edges(node, edges);
      grow_or_sleep(node, me, edges, round / 2);
    } else if (round == closing_round_ + 1) {
      for (const Mail mail : node.inbox()) me.load += mail.read(dual_);
      node.send_all(overload_, max_weight_ * me.load / as<double>(node.weight()));
    } else if (round == closing_round_ + 2) {
      double least = HUGE_VAL;
      for (const Mail mail : node.inbox()) least = std::min(least, mail.read(coverage_));
      me.standing = plan_.rank * me.x / least >= almost_one ? Standing::joined : Standing::done;
      node.halt();
    }
  }

  void step(Node& node, Client& me) const {
    const Round round = client_round(node, me.standing);
    if (round == 0) return;
    if (round == 1) {
      wake_at(node, closing_round_);
    } else if (round < closing_round_) {
      share_cost(node, me, round / 2 - 1);
    } else if (round == closing_round_) {
      node.send_all(dual_, me.dual);
      node.wake_in(1);
    } else if (round == closing_round_ + 1) {
      node.send_all(coverage_, me.coverage);
    } else {
      double most = 0;
      for (const Mail mail : node.inbox()) most = std::max(most, mail.read(overload_));
      if (most > 0) me.dual *= max_weight_ / most;
      stop(node, me.standing);
    }
  }

  static bool output(const Server& me, std::span<const Demand> /*edges*/) {
    return me.standing == Standing::joined;
  }
  static double output(const Client& me) { return me.dual; }

  static void show(const Server& me, View& view) {
    view.number("x", me.x);
    show_vertex(view, me.standing);
  }
  void show(const Client& me, View& view) const {
    view.number("count", as<double>(me.demand.count));
    view.state("state", me.standing == Standing::done || me.demand.count >= plan_.finish,
               {"asking", "finished"});
  }

  Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                const std::vector<double>& dual) const {
    return scheduled(check_cover(run, in_cover, dual, plan_.guarantee), run,
                     {2, 2, as<double>(plan_.steps())});
  }

 private:
  void finish_covered_edges(const Node& node, std::span<Demand> edges) const {
    for (Port port = 0; port < edges.size(); ++port)
      if (!node.is_live(port)) edges[port].count = plan_.finish;
  }

  void hear_edges(Node& node, std::span<Demand> edges, u64 step) const {
    const u64 pass = plan_.pass_of(step);
    for (const Mail mail : node.inbox()) {
      if (step == plan_.last_step_of_pass(pass)) {
        edges[mail.port()].count += mail.read(counted_);
      } else {
        edges[mail.port()].met_in_pass = pass;
      }
    }
  }

  void grow_or_sleep(Node& node, Server& me, std::span<Demand> edges, u64 step) const {
    const u64 phase = plan_.phase_of(step);
    const u64 pass = plan_.pass_of(step);
    double asked = 0;
    for (const Demand& edge : edges)
      asked += plan_.requirement(edge.met_in_pass == pass ? plan_.finish : edge.count, phase);
    const double gain = max_weight_ / as<double>(node.weight()) * asked;
    if (gain >= almost_one) {
      me.x += plan_.increment(step);
      node.send_all(active_, gain);
      return node.wake_in(2);
    }
    // A met edge wakes its vertices when the pass ends. Otherwise the gain grows by a in each phase.
    // Waking early does no harm, so this rounds down, and takes a gain that underflowed for a tiny one.
    const double wait = portable::floor_of_log_over(std::max(gain / almost_one, 1e-300), -plan_.log_a);
    const u64 phases = static_cast<u64>(std::clamp(wait, 1.0, as<double>(plan_.kp + plan_.finish)));
    wake_at(node, std::min(2 * plan_.first_step_of_phase(phase + phases) + 1, closing_round_ + 1));
  }

  void share_cost(Node& node, Client& me, u64 step) const {
    const u64 pass = plan_.pass_of(step);
    const bool was_met = me.demand.met_in_pass == pass;
    const double full = plan_.requirement(me.demand.count, plan_.phase_of(step));
    const double increment = plan_.increment(step);
    for (const Mail mail : node.inbox()) {
      if (!was_met) me.pending += full * increment / mail.read(active_);
      me.part += increment;
      me.coverage += increment;
    }
    const auto times = static_cast<u64>(me.part + KmwSchedule::tolerance);
    if (times == 0 || me.demand.count >= plan_.finish) return;
    if (step == plan_.last_step_of_pass(pass)) {
      increase_dual(me, times, full);
      node.send_all(counted_, times);
      wake_at(node, closing_round_);
    } else if (!was_met) {
      me.demand.met_in_pass = pass;
      node.send_all(met_);
      wake_at(node, 2 * plan_.last_step_of_pass(pass) + 2);
    }
  }

  void increase_dual(Client& me, u64 times, double requirement) const {
    const bool settles = times >= 2 || me.demand.count + times >= plan_.finish;
    const double moved = settles ? me.pending : std::min(me.pending, plan_.lambda * requirement);
    me.dual += moved;
    me.pending -= moved;
    me.part -= as<double>(times);
    me.demand.count += times;
  }

  KmwSchedule plan_;
  double max_weight_;
  Round closing_round_;
  Message<Real> active_;
  Signal met_;
  Message<Uint> counted_;
  Message<Real> dual_, coverage_, overload_;
};

}  // namespace

ProtocolEntry kmw() { return protocol<Kmw>(); }

}  // namespace congest::cover
