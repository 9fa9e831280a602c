// The moves that all cover protocols share.
#pragma once

#include "protocols/cover/arithmetic.hpp"
#include "protocols/cover/checker.hpp"

namespace congest::cover {

enum class Standing : u8 { open, joined, done };

inline void show_vertex(View& view, Standing standing) {
  view.state("state", standing, {"undecided", "in cover", "out"});
}
inline void show_edge(View& view, Standing standing) {
  view.state("state", standing == Standing::done, {"uncovered", "covered"});
}

/// A vertex joins the cover, and its edges are covered.
class CoverProtocol {
 protected:
  explicit CoverProtocol(Setup& setup, NetworkKind network = NetworkKind::incidence)
      : join_(setup.signal("JOIN")),
        covered_(network == NetworkKind::graph ? join_ : setup.signal("COVERED")) {}

  void join(Node& node, Standing& standing) const {
    node.send_all(join_);
    standing = Standing::joined;
    node.halt();
  }

  /// A client that got JOIN tells all its servers and halts. Returns whether it did.
  bool become_covered(Node& node, Standing& standing) const {
    if (!node.inbox().has(join_)) return false;
    node.send_all(covered_);
    stop(node, standing);
    return true;
  }

  /// A vertex drops the edges that are now covered, and halts if none is left. Returns whether it halted.
  bool drop_covered(Node& node, Standing& standing) const {
    for (const Mail mail : node.inbox())
      if (mail.is(covered_)) node.drop(mail.port());
    if (node.live_degree() == 0) stop(node, standing);
    return node.live_degree() == 0;
  }

  static void stop(Node& node, Standing& standing) {
    standing = Standing::done;
    node.halt();
  }

  Signal join_;
  Signal covered_;  ///< On the graph itself, a neighbour's JOIN says that the edge is covered.
};

/// How a protocol's rounds fall into iterations.
struct Schedule {
  Round set_up = 0;
  Round per_iteration = 1;
  double iteration_bound = 0;  ///< 0 if none is proven.
};

/// Adds `iterations`, and the proven bounds on them and on the rounds.
inline Verdict with_schedule(Verdict verdict, Round rounds, const Schedule& schedule) {
  verdict.add("iterations", ceil_div(rounds - std::min(rounds, schedule.set_up), schedule.per_iteration));
  if (schedule.iteration_bound == 0) return verdict;
  // The nudge keeps a bound that is a whole number from being rounded to the one below.
  const double iterations = std::floor(schedule.iteration_bound * (1 + 1e-14));
  const auto value = [](double count) {
    return count < 1e19 ? Verdict::Value(static_cast<u64>(count)) : count;
  };
  verdict.add("iteration_bound", value(iterations));
  verdict.add("round_bound", value(static_cast<double>(schedule.set_up) +
                                   static_cast<double>(schedule.per_iteration) * iterations));
  return verdict;
}

/// The baselines assume positive weights. If any is 0, a counted prelude takes those vertices first.
class Baseline : protected CoverProtocol {
 protected:
  explicit Baseline(Setup& setup, NetworkKind network = NetworkKind::incidence)
      : CoverProtocol(setup, network) {
    if (setup.any_zero_weight()) prelude_ = network == NetworkKind::graph ? 1 : 2;
  }

  /// The round as the algorithm counts it, from 1. It is 0 if the vertex has nothing more to do in this step.
  /// In round 1 the inbox holds only what the prelude left there.
  Round vertex_round(Node& node, Standing& standing) const {
    if (node.round() > prelude_ + 1) return node.round() - prelude_;
    if (drop_covered(node, standing)) return 0;
    if (node.round() > prelude_) return 1;
    node.weight() == 0 ? join(node, standing) : wake_at(node, 1);
    return 0;
  }

  Round client_round(Node& node, Standing& standing) const {
    if (node.round() > prelude_) return node.round() - prelude_;
    if (!become_covered(node, standing)) wake_at(node, 1);
    return 0;
  }

  void wake_at(Node& node, Round round) const { node.wake_at(prelude_ + round); }

  Verdict scheduled(Verdict verdict, const Finished& run, Schedule schedule) const {
    schedule.set_up += prelude_;
    return with_schedule(std::move(verdict), run.rounds, schedule);
  }

 private:
  Round prelude_ = 0;
};

/// The output of a vertex that keeps the dual of each edge at its port.
template <class Edge>
VertexShare share_of(Standing standing, std::span<const Edge> edges, const Rational& scale = 1) {
  VertexShare share{standing == Standing::joined, {}};
  for (const Edge& edge : edges) share.second.push_back(Rational(edge.dual) / scale);
  return share;
}

}  // namespace congest::cover
