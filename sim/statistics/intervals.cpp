#include "sim/statistics/intervals.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace congest::statistics {
namespace {

/// Long doubles would add nothing but time, also to the build.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double t_quantile(double degrees_of_freedom, double confidence) {
  return quantile(boost::math::students_t_distribution<double, InDoubles>(degrees_of_freedom),
                  (1 + confidence) / 2);
}

double margin_of_mean(double deviation, u64 count) {
  const auto values = static_cast<double>(count);
  return t_quantile(values - 1) * deviation / std::sqrt(values);
}

Interval wilson_interval(u64 hits, u64 all) {
  static const double z = quantile(boost::math::normal_distribution<double, InDoubles>(), 0.975);
  const auto count = static_cast<double>(all);
  const double share = static_cast<double>(hits) / count;
  const double centre = share + z * z / (2 * count);
  const double margin = z * std::sqrt(share * (1 - share) / count + z * z / (4 * count * count));
  const double scale = 1 + z * z / count;
  return {share, hits == 0 ? 0 : (centre - margin) / scale, hits == all ? 1 : (centre + margin) / scale};
}

}  // namespace congest::statistics
