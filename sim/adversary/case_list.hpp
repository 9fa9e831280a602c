// The cases of a stress test. Each depends on its number and the seed alone.
#pragma once

#include "sim/adversary/small_graphs.hpp"
#include "sim/adversary/subject.hpp"
#include "sim/graph/generators/generators.hpp"

namespace congest::adversary {

/// What the user has set, and the adversary must leave alone.
struct Pinned {
  bool network = false;
  bool ids = false;
  bool ports = false;
};

/// First come all the smallest graphs and hypergraphs. From there on, the slightly larger ones take turns
/// with growing instances from the generators.
class CaseList {
 public:
  struct Drawn {
    Case chosen;
    std::optional<std::size_t> generator{};  ///< In all_generators().
  };

  /// `start` is the scenario's own instance, if that is the same for all seeds.
  CaseList(const Subject& subject, const Bounds& bounds, Pinned pinned, std::optional<Case> start);

  const Bounds& bounds() const { return bounds_; }
  /// Empty if the draw is outside the bounds.
  std::optional<Drawn> at(u64 index) const;
  /// Whether a case that has been changed is still of the sort that was asked for.
  bool allows(const Case& given) const;
  /// A line for each sort that the cases before this one have in full, or in part.
  std::vector<std::string> exhausted_before(u64 index) const;

 private:
  /// The cases of all graphs of one size.
  struct Shelf {
    SmallGraphs graphs;
    bool are_graphs;
    u64 variants;
    u64 first;  ///< Counted over the cases of all shelves.
    u64 end() const { return first + graphs.size() * variants; }
  };

  void add_shelf(SmallGraphs graphs, bool are_graphs, u64 variants);
  u64 shelved() const { return shelves_.empty() ? 0 : shelves_.back().end(); }
  Drawn from_shelf(u64 place, Random& random) const;
  std::optional<Drawn> generated(u64 count, Random& random) const;
  void make_awkward(Case& given, Random& random) const;
  void weigh(Case& given, Random& random, bool awkwardly) const;
  void settle_the_rest(Case& given, Random& random, bool awkwardly) const;

  const Subject& subject_;
  Bounds bounds_;
  Pinned pinned_;
  std::optional<Case> start_;
  std::vector<Shelf> shelves_;
  u64 opening_ = 0;  ///< The cases before the generators begin.
};

/// So many weights, in one of the patterns that algorithms stumble on.
std::vector<Weight> awkward_weights(std::size_t count, Weight least, Weight most, Random& random);

}  // namespace congest::adversary
