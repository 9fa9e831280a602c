// Branch and bound on words, for searches that need thousands of optima a second. Cbc takes milliseconds
// each.
#include <algorithm>
#include <array>
#include <bit>

#include "protocols/cover/central/optimum.hpp"

namespace congest {
namespace {

class SmallSolver {
 public:
  explicit SmallSolver(const Hypergraph& graph) : weights_(graph.weights) {
    for (u32 edge = 0; edge < graph.hyperedges(); ++edge) {
      u64& set = edges_.emplace_back();
      for (const u32 vertex : graph.members(edge)) set |= u64{1} << vertex;
    }
  }

  std::optional<u128> solve() && {
    branch(0, 0, 0);
    return work_ > most_work ? std::nullopt : std::optional(best_);
  }

 private:
  static constexpr u64 most_work = 20'000'000;

  void branch(u64 taken, u64 barred, u128 weight) {
    work_ += edges_.size();
    if (work_ > most_work) return;
    // A greedy packing of the uncovered edges bounds what they will cost.
    std::array<Weight, 64> left{};
    std::ranges::copy(weights_, left.begin());
    u128 bound = weight;
    u64 narrowest = 0;
    for (const u64 edge : edges_) {
      if ((edge & taken) != 0) continue;
      const u64 open = edge & ~barred;
      if (open == 0) return;
      if (narrowest == 0 || std::popcount(open) < std::popcount(narrowest)) narrowest = open;
      Weight least = heaviest_weight;
      for_each_bit(open, [&](u32 vertex) { least = std::min(least, left.at(vertex)); });
      for_each_bit(open, [&](u32 vertex) { left.at(vertex) -= least; });
      bound += least;
    }
    if (bound >= best_) return;
    if (narrowest == 0) best_ = weight;
    while (narrowest != 0) {
      u32 fullest = static_cast<u32>(std::countr_zero(narrowest));
      for_each_bit(narrowest,
                   [&](u32 vertex) { fullest = left.at(vertex) < left.at(fullest) ? vertex : fullest; });
      branch(taken | u64{1} << fullest, barred, weight + weights_[fullest]);
      barred |= u64{1} << fullest;
      narrowest &= ~barred;
    }
  }

  const std::vector<Weight>& weights_;
  std::vector<u64> edges_;
  u128 best_ = ~u128{0};
  u64 work_ = 0;
};

}  // namespace

std::optional<u128> small_optimum(const Hypergraph& graph) {
  return graph.vertices() <= 64 ? SmallSolver(graph).solve() : std::nullopt;
}

}  // namespace congest
