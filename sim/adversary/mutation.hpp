#pragma once

#include "sim/adversary/subject.hpp"

namespace congest::adversary {

/// Random instances within the bounds, and small random changes that keep them there.
class Mutator {
 public:
  struct Freedom {
    bool weights;
    bool edge_weights;
    bool is_forest;  ///< The shape must stay one.
    bool is_ring = false;
  };

  /// `blank` has the vertices, and all that stays as it is.
  Mutator(const Bounds& bounds, Freedom freedom, Case blank)
      : bounds_(bounds), freedom_(freedom), blank_(std::move(blank)) {}

  Case fresh(Random& random) const;
  void mutate(Case& given, Random& random) const;

 private:
  Weight any_weight(Random& random) const;
  Weight changed(Weight weight, Random& random) const;
  void change_shape(Case& given, Random& random) const;
  /// Unless the case has it already.
  void add_edge(Case& given, std::vector<u32> members, i64 weight) const;
  void add_any_edge(Case& given, Random& random) const;

  Bounds bounds_;
  Freedom freedom_;
  Case blank_;
};

}  // namespace congest::adversary
