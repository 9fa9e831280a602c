// Several chains climb side by side, each in a child process for a spell. Between spells, one that has stood
// still for long starts afresh.
#include "sim/adversary/worst.hpp"

#include <cmath>
#include <cstring>
#include <map>

#include "sim/adversary/scan.hpp"
#include "sim/model/message/codec.hpp"
#include "sim/support/log.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/process/workers.hpp"

namespace congest::adversary {
namespace {

constexpr u64 random_samples = 101;
/// With `tries`, the result must not depend on the cores.
constexpr u32 chains_for_tries = 4;
constexpr u64 tries_per_spell = 5000;
constexpr double seconds_per_spell = 0.25;
constexpr u64 most_tries_without_gain = 100'000;
constexpr double least_gain = 1e-3;
constexpr double largest_step_down = 0.01;

struct Scored {
  Case chosen;
  Score score{-HUGE_VAL};
};

struct Chain {
  Scored current;
  Scored best;
  double peak = -HUGE_VAL;  ///< Since it last started afresh.
  u64 tries_without_gain = 0;
};

/// What a child sends back.
struct Spell {
  Chain chain;
  u64 tries = 0;
  u64 failed = 0;
  std::vector<double> values{};
};

std::string packed(const Spell& spell) {
  Words words;
  Codec<Spell>::put(words, spell);
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(u64)};
}

Spell unpacked(const std::string& bytes) {
  Words words(bytes.size() / sizeof(u64));
  std::memcpy(words.data(), bytes.data(), bytes.size());
  const u64* in = words.data();
  return Codec<Spell>::take(in);
}

class Climb {
 public:
  explicit Climb(const WorstSearch& search)
      : search_(search),
        effort_(search.effort),
        processes_(effort_.processes != 0 ? effort_.processes : available_cores()),
        mutator_(search.bounds, freedom(search.goal), search.blank) {}

  WorstResult run() && {
    open();
    for (u64 round = 1; !is_over(); ++round) {
      const u64 left = effort_.tries - std::min(effort_.tries, result_.tries);
      const std::vector<std::optional<Spell>> spells =
          side_by_side(chains_.size(), [&](std::size_t chain, detail::Pulse& pulse) {
            const u64 share = std::min(tries_per_spell, (left + chains_.size() - 1 - chain) / chains_.size());
            return climb(chains_[chain],
                         Random(Hash().add(search_.blank.seed).add(round).add(chain).value(), "worst"), share,
                         pulse);
          });
      for (std::size_t chain = 0; chain < spells.size(); ++chain) {
        if (spells[chain]) chains_[chain] = spells[chain]->chain;
        take(spells[chain]);
      }
      log::status(cat(search_.goal.subject.choice.label, ": best ", short_number(result_.value, 10),
                      " after ", counted(result_.tries, "try", "tries"), ", ",
                      static_cast<u64>(clock_.seconds()), " s"));
    }
    log::status("");
    return std::move(result_);
  }

 private:
  static Mutator::Freedom freedom(const Goal& goal) {
    const auto any = [&](const auto& holds) {
      return holds(goal.subject.protocol) || (goal.rival != nullptr && holds(goal.rival->protocol));
    };
    return {.weights = !any([](const Description& protocol) { return protocol.has(Need::unit_weights); }),
            .edge_weights = any([](const Description& protocol) { return protocol.uses_edge_weights(); }),
            .is_forest = any([](const Description& protocol) { return protocol.has(Need::ring_or_forest); }),
            .is_ring = any([](const Description& protocol) { return protocol.has(Need::ring); })};
  }

  bool is_over() const {
    return interrupted() ||
           (effort_.tries != 0 ? result_.tries >= effort_.tries : clock_.seconds() >= effort_.seconds);
  }

  /// A case outside the bounds is worse than any.
  Scored scored(Case chosen, Spell& spell, detail::Pulse& pulse) const {
    ++pulse.item;
    pulse.beat();
    ++spell.tries;
    if (search_.bounds.is_connected && !chosen.is_connected()) return {};
    const std::optional<Score> score = search_.goal.score(chosen, pulse);
    if (!score) {
      ++spell.failed;
      return {};
    }
    Scored made{std::move(chosen), *score};
    if (score->value > spell.chain.best.score.value) spell.chain.best = made;
    return made;
  }

  /// Scores the start, and the random instances that the best is held against.
  void open() {
    const auto once = [&](const std::function<void(Spell&, detail::Pulse&)>& work) {
      const std::optional<Spell> spell = side_by_side(1, [&](std::size_t /*index*/, detail::Pulse& pulse) {
        Spell made;
        work(made, pulse);
        return made;
      })[0];
      take(spell);
      return spell.value_or(Spell{});
    };
    Scored first;
    if (search_.start) {
      first =
          once([&](Spell& spell, detail::Pulse& pulse) { scored(*search_.start, spell, pulse); }).chain.best;
      if (first.chosen.weights.empty()) refuse(*search_.start, "the instance to start from");
      result_.of_start = first.score.value;
    }
    Random random(search_.blank.seed, "random instances");
    const Spell samples = once([&](Spell& spell, detail::Pulse& pulse) {
      const u64 most = effort_.tries != 0 ? std::min(random_samples, effort_.tries) : random_samples;
      while (spell.tries < most &&
             (effort_.tries != 0 || spell.tries == 0 || clock_.seconds() < effort_.seconds / 3))
        if (const Scored made = scored(mutator_.fresh(random), spell, pulse); !made.chosen.weights.empty())
          spell.values.push_back(made.score.value);
    });
    result_.of_random = samples.values;
    std::ranges::sort(result_.of_random);
    if (!search_.start) first = samples.chain.best;
    if (first.chosen.weights.empty()) refuse(mutator_.fresh(random), "random instances within the limits");
    chains_.assign(effort_.tries != 0 ? chains_for_tries : processes_, {first, first});
  }

  [[noreturn]] void refuse(const Case& example, const std::string& what) const {
    for (const Subject* subject : {&search_.goal.subject, search_.goal.rival}) {
      if (subject == nullptr) continue;
      const auto found =
          Scan{.end = 1,
               .attempt = [&](u64 /*index*/,
                              detail::Pulse& pulse) { return try_case(*subject, example, pulse, 0); },
               .is_wanted = [](Failure failure) { return failure != Failure::none; },
               .patience = patience()}
              .run()
              .finding;
      if (found) throw Unfit(cat(subject->choice.label, " fails on ", what, ": ", found->text));
    }
    throw Unfit(interrupted() ? "interrupted before the first result" : "there is no result for " + what);
  }

  /// Takes a change that is no worse, and now and then one that is a little worse.
  Spell climb(const Chain& chain, Random random, u64 tries, detail::Pulse& pulse) const {
    Spell spell{chain};
    Scored& current = spell.chain.current;
    const double end = std::min(clock_.seconds() + seconds_per_spell, effort_.seconds);
    while (effort_.tries != 0 ? spell.tries < tries : clock_.seconds() < end) {
      const bool starts_afresh = ++spell.chain.tries_without_gain > most_tries_without_gain;
      Case next = starts_afresh ? mutator_.fresh(random) : current.chosen;
      if (!starts_afresh) mutator_.mutate(next, random);
      Scored made = scored(std::move(next), spell, pulse);
      if (made.chosen.weights.empty()) continue;
      if (starts_afresh || made.score.height() > spell.chain.peak + least_gain) {
        spell.chain.peak = made.score.height();
        spell.chain.tries_without_gain = 0;
      }
      const double unit = random.unit();
      if (starts_afresh ||
          made.score.height() >= current.score.height() - largest_step_down * unit * unit * unit)
        current = std::move(made);
    }
    return spell;
  }

  detail::ChildProcess::Patience patience() const { return {effort_.patience, 30 * effort_.patience}; }

  /// Empty for a child that crashed, hung, or was cut short.
  std::vector<std::optional<Spell>> side_by_side(
      std::size_t count, const std::function<Spell(std::size_t, detail::Pulse&)>& work) {
    std::vector<std::optional<Spell>> spells(count);
    std::map<std::size_t, detail::ChildProcess> running;
    // A slow run may overstay its spell, but not the whole search.
    const auto is_late = [&] {
      return effort_.tries == 0 && !chains_.empty() && clock_.seconds() > effort_.seconds + 1;
    };
    for (std::size_t next = 0; (next < count || !running.empty()) && !interrupted() && !is_late();) {
      for (; next < count && running.size() < processes_; ++next)
        running.try_emplace(
            next, [&](detail::Pulse& pulse) { return packed(work(next, pulse)); }, patience());
      std::vector<detail::ChildProcess*> children;
      children.reserve(running.size());
      for (auto& entry : running) children.push_back(&entry.second);
      detail::ChildProcess::wait_for_any(children);
      for (auto entry = running.begin(); entry != running.end();) {
        const auto end = entry->second.poll();
        if (end == detail::ChildProcess::End::done) {
          spells[entry->first] = unpacked(entry->second.text());
        } else if (end) {
          result_.tries += entry->second.pulse().item;
          ++result_.failed;
        }
        entry = end ? running.erase(entry) : std::next(entry);
      }
    }
    return spells;
  }

  void take(const std::optional<Spell>& spell) {
    if (!spell) return;
    result_.tries += spell->tries;
    result_.failed += spell->failed;
    const Scored& best = spell->chain.best;
    if (best.chosen.weights.empty() || (!result_.best.weights.empty() && best.score.value <= result_.value))
      return;
    result_.best = best.chosen;
    result_.value = best.score.value;
    if (search_.keep) search_.keep(result_.best);
  }

  const WorstSearch& search_;
  const Effort& effort_;
  u32 processes_;
  Mutator mutator_;
  std::vector<Chain> chains_;
  WorstResult result_;
  Stopwatch clock_;
};

}  // namespace

WorstResult WorstSearch::run() const { return Climb(*this).run(); }

}  // namespace congest::adversary
