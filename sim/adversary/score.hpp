// What a search for the worst case climbs on.
#pragma once

#include "sim/adversary/trial.hpp"

namespace congest::adversary {

enum class Aim : u8 { rounds, bits, ratio };

struct Score {
  double value = 0;
  /// A guess at how far the case is on its way to the next value, in the same units. Rounds come in steps
  /// that one change seldom takes.
  double promise = 0;

  double height() const { return value + promise; }
};

/// What is to be made large: a protocol's count, or its lead over another's.
struct Goal {
  /// Empty if a run fails, or a protocol does not take the case.
  std::optional<Score> score(const Case& given, detail::Pulse& pulse) const;

  Aim aim;
  const Subject& subject;
  const Subject* rival = nullptr;
};

/// The weight of a run's answer over the optimum. Empty if that could not be proven.
std::optional<double> true_ratio(const Description& protocol, const Instance& instance,
                                 const Verdict& verdict);

}  // namespace congest::adversary
