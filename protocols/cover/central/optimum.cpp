#include "protocols/cover/central/optimum.hpp"

#include "sim/support/errors.hpp"

#ifdef CONGEST_WITH_CBC
#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <ClpEventHandler.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <mutex>

#include "protocols/cover/central/dual_bound.hpp"
#include "sim/support/fork_safety.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/stopwatch.hpp"

namespace congest {
namespace {

/// The solvers work in doubles with tolerances. Above this weight they cannot tell two covers apart by 1.
constexpr u128 heaviest_provable = 1'000'000'000;

/// Cbc looks at its clock only between relaxations, and a single one can take minutes.
class Deadline : public ClpEventHandler {
 public:
  explicit Deadline(double seconds) : seconds_(seconds) {}
  bool passed() const { return interrupted() || clock_.seconds() > seconds_; }
  double seconds_left() const { return seconds_ - clock_.seconds(); }
  int event(Event what) override { return what == endOfIteration && passed() ? 0 : -1; }
  ClpEventHandler* clone() const override { return new Deadline(*this); }

 private:
  Stopwatch clock_;
  double seconds_;
};

class StopOnInterrupt : public CbcEventHandler {
 public:
  using CbcEventHandler::event;
  CbcAction event(CbcEvent what) override { return what == node && interrupted() ? stop : noAction; }
  CbcEventHandler* clone() const override { return new StopOnInterrupt(*this); }
};

/// Empty if the vertices are no cover.
std::optional<u128> cover_weight(const Hypergraph& graph, const std::vector<bool>& chosen) {
  for (u32 edge = 0; edge < graph.hyperedges(); ++edge)
    if (std::ranges::none_of(graph.members(edge), [&](u32 vertex) { return chosen[vertex]; })) return {};
  u128 weight = 0;
  for (u32 vertex = 0; vertex < graph.vertices(); ++vertex)
    weight += chosen[vertex] ? graph.weights[vertex] : 0;
  return weight;
}

void load(OsiClpSolverInterface& solver, const Hypergraph& graph) {
  const std::vector<int> columns(graph.pins.begin(), graph.pins.end());
  const std::vector<CoinBigIndex> starts(graph.first.begin(), graph.first.end());
  const std::vector<double> costs(graph.weights.begin(), graph.weights.end());
  const std::vector<double> ones(std::max(graph.pins.size(), costs.size()), 1);
  const CoinPackedMatrix rows(false, static_cast<int>(graph.vertices()), static_cast<int>(graph.hyperedges()),
                              starts.back(), ones.data(), columns.data(), starts.data(), nullptr);
  solver.messageHandler()->setLogLevel(0);
  solver.loadProblem(rows, nullptr, ones.data(), costs.data(), ones.data(), nullptr);
  for (int column = 0; column < solver.getNumCols(); ++column) solver.setInteger(column);
}

/// Weights are integers, so a bound rounds up, once the solver's tolerance is taken off.
void raise_lower(Optimum& optimum, double bound) {
  const double safe = std::ceil(bound * (1 - 1e-9) - 1e-5);
  if (safe > 0)
    optimum.lower = std::clamp(static_cast<u128>(std::min(safe, 1e38)), optimum.lower, optimum.upper);
}

void branch_and_cut(const OsiClpSolverInterface& solver, const Hypergraph& graph, const Deadline& deadline,
                    Optimum& optimum) {
  CbcModel model(solver);
  model.setLogLevel(0);
  model.setUseElapsedTime(true);
  model.setMaximumSeconds(deadline.seconds_left() * 0.9);
  const StopOnInterrupt on_interrupt;
  model.passInEventHandler(&on_interrupt);
  CglGomory cuts;
  model.addCutGenerator(&cuts, -1, "Gomory");
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
  // The greedy cover is not passed on: given a start, Cbc 2.10 can lose a better one that it finds at the
  // root.
  model.branchAndBound();

  if (const double* best = model.bestSolution()) {
    std::vector<bool> chosen(graph.vertices());
    for (u32 vertex = 0; vertex < graph.vertices(); ++vertex) chosen[vertex] = best[vertex] > 0.5;
    optimum.upper = std::min(optimum.upper, cover_weight(graph, chosen).value_or(optimum.upper));
  }
  // Cbc takes a relaxation that was cut short for an infeasible one, so its bound would prove nothing.
  if (deadline.passed()) return;
  if (model.isProvenOptimal() && optimum.upper <= heaviest_provable &&
      std::abs(model.getObjValue() - static_cast<double>(optimum.upper)) < 0.5) {
    optimum.lower = optimum.upper;
  } else {
    raise_lower(optimum, model.getBestPossibleObjValue());
  }
}

}  // namespace

void require_solver() {}

Optimum find_optimum(const Hypergraph& graph, double seconds) {
  Optimum optimum;
  optimum.upper = optimum.greedy = cover_weight(graph, greedy_cover(graph)).value_or(0);
  if (optimum.upper == 0) {
    optimum.lp = 0;
    return optimum;
  }
  static std::mutex coin_has_global_state;
  detail::free_after_fork(coin_has_global_state);
  const std::lock_guard lock(coin_has_global_state);
  const Deadline deadline(seconds);
  OsiClpSolverInterface solver;
  load(solver, graph);
  solver.getModelPtr()->passInEventHandler(&deadline);
  solver.getModelPtr()->setLogLevel(0);
  solver.resolve();
  if (!solver.isProvenOptimal()) return optimum;
  // The solver's own value is good only to its tolerance, on either side.
  std::vector<double> dual(solver.getRowPrice(), solver.getRowPrice() + graph.hyperedges());
  for (double& value : dual) value = std::max(value, 0.0);
  optimum.lp = to_double_down(cover::DualBound(graph, dual).proven);
  raise_lower(optimum, *optimum.lp);
  if (!optimum.proven() && !deadline.passed()) branch_and_cut(solver, graph, deadline, optimum);
  return optimum;
}

}  // namespace congest

#else

void congest::require_solver() {
  throw InputError("--optimum needs congest::congest, built with COIN-OR Cbc (Debian: coinor-libcbc-dev)");
}

congest::Optimum congest::find_optimum(const Hypergraph& /*graph*/, double /*seconds*/) {
  require_solver();
  return {};
}

#endif
