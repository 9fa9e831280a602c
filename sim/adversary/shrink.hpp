#pragma once

#include "sim/adversary/case_list.hpp"
#include "sim/adversary/trial.hpp"

namespace congest::adversary {

struct Counterexample {
  Case chosen;
  Finding finding;
};

/// Makes the case simpler for as long as it fails in the same way, or until a minute is over.
Counterexample shrink(const Subject& subject, const CaseList& cases, Pinned pinned, Counterexample found,
                      const Effort& effort);

}  // namespace congest::adversary
