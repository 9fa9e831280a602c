#pragma once

#include "sim/support/types.hpp"

namespace congest::statistics {

/// An estimate, and a range around it.
struct Interval {
  double estimate;
  double low;
  double high;
};

/// How many standard errors a two-sided interval reaches each way, by Student's distribution.
double t_quantile(double degrees_of_freedom, double confidence = 0.95);
/// Half the width of the 95% interval of a mean. It takes two values or more.
double margin_of_mean(double deviation, u64 count);
/// Wilson's 95% interval of a share.
Interval wilson_interval(u64 hits, u64 all);

}  // namespace congest::statistics
