#include "sim/adversary/shrink.hpp"

#include "sim/adversary/edits.hpp"
#include "sim/adversary/scan.hpp"
#include "sim/support/log.hpp"

namespace congest::adversary {
namespace {

constexpr double most_shrinking_seconds = 60;
/// A smaller network has other coins, ids and ports, so a fault that needs luck gets further chances.
constexpr u64 seeds_per_edit = 12;

class Shrinker {
 public:
  Shrinker(const Subject& subject, const CaseList& cases, Counterexample found, double patience, double grace)
      : subject_(subject), cases_(cases), best_(std::move(found)), patience_(patience), grace_(grace) {}

  Counterexample run(Pinned pinned, Weight simplest) && {
    const NetworkSpec& network = subject_.scenario.network;
    // Inputs belong to one instance.
    const bool is_free =
        network.inputs_file.empty() && (!network.given || network.given->inputs.columns.empty());
    std::vector<Pass> of_shape;
    if (is_free) of_shape = {fewer_vertices, fewer_edges, contractions, fewer_pins};
    std::vector<Pass> all = of_shape;
    if (!pinned.ids) all.emplace_back(plainer_ids);
    if (!pinned.ports) all.emplace_back(plainer_ports);
    if (is_free && !network.weights)
      all.emplace_back([=](const Case& given) { return plainer_weights(given, simplest); });
    if (is_free && !network.edge_weights)
      all.emplace_back([=](const Case& given) { return plainer_edge_weights(given, simplest); });
    while (apply_each(all, 1) || apply_each(of_shape, seeds_per_edit)) continue;
    if (is_free) apply(sorted_edges, 1);
    apply(smaller_seeds, 1);
    log::status("");
    return std::move(best_);
  }

 private:
  using Pass = std::function<Edits(const Case&)>;

  bool apply_each(const std::vector<Pass>& passes, u64 seeds) {
    bool any = false;
    for (const Pass& pass : passes) any = apply(pass, seeds) || any;
    return any;
  }

  /// After a success the edits are listed anew, and it goes on at the same place.
  bool apply(const Pass& pass, u64 seeds) {
    bool any = false;
    for (u64 place = 0;; any = true) {
      const Edits edits = pass(best_.chosen);
      const auto candidate = [&](u64 index) {
        Case changed = best_.chosen;
        edits[index / seeds](changed);
        changed.seed += index % seeds;
        return changed;
      };
      const Scan::Result result =
          Scan{.begin = place * seeds,
               .end = edits.size() * seeds,
               .attempt =
                   [&](u64 index, detail::Pulse& pulse) {
                     const Case changed = candidate(index);
                     return cases_.allows(changed) ? try_case(subject_, changed, pulse, grace_) : Finding{};
                   },
               .is_wanted = [&](Failure failure) { return failure == best_.finding.failure; },
               .patience = {patience_, most_shrinking_seconds},
               .goes_on =
                   [&](const Scan::Result& /*so_far*/) { return clock_.seconds() < most_shrinking_seconds; },
               .cases_per_child = 1024,
               .starts_afresh = best_.chosen.isolate}
              .run();
      if (!result.finding) return any;
      best_ = {candidate(result.reached), *result.finding};
      place = result.reached / seeds;
      log::status(cat("shrinking: ", counted(best_.chosen.vertices(), "vertex", "vertices"), ", ",
                      counted(best_.chosen.edges.size(), "hyperedge")));
    }
  }

  const Subject& subject_;
  const CaseList& cases_;
  Counterexample best_;
  double patience_;
  double grace_;
  Stopwatch clock_;
};

}  // namespace

Counterexample shrink(const Subject& subject, const CaseList& cases, Pinned pinned, Counterexample found,
                      const Effort& effort) {
  const Weight simplest = std::max<Weight>(cases.bounds().min_weight, 1);
  const Failure failure = found.finding.failure;
  if (failure != Failure::hang && failure != Failure::endless)
    return Shrinker(subject, cases, std::move(found), effort.patience, 0).run(pinned, simplest);
  // To wait out each candidate would take too long. So they are judged in haste, and the last one with care.
  Counterexample least =
      Shrinker(subject, cases, found, effort.patience / (failure == Failure::hang ? 40 : 1), 0)
          .run(pinned, simplest);
  const Scan::Result again = Scan{.end = 1,
                                  .attempt =
                                      [&](u64 /*index*/, detail::Pulse& pulse) {
                                        return try_case(subject, least.chosen, pulse, effort.patience / 2);
                                      },
                                  .is_wanted = [&](Failure met) { return met == failure; },
                                  .patience = {effort.patience, most_shrinking_seconds}}
                                 .run();
  return again.finding ? Counterexample{std::move(least.chosen), *again.finding} : found;
}

}  // namespace congest::adversary
