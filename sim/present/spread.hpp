#pragma once

#include <optional>
#include <vector>

#include "sim/statistics/intervals.hpp"
#include "sim/support/json.hpp"

namespace congest::present {

using statistics::Interval;

/// The values of one field over some runs.
class Spread {
 public:
  void add(const Json& value);
  u64 numbers() const { return static_cast<u64>(count_); }
  /// The mean, the least and the most.
  std::optional<Interval> range() const;
  // These two are empty for fewer than two numbers.
  std::optional<double> deviation() const;
  /// Half the width of the mean's 95% interval.
  std::optional<double> margin() const;
  /// The distinct values that are no numbers.
  const std::vector<std::string>& texts() const { return texts_; }

 private:
  double count_ = 0;
  double sum_ = 0;
  double squared_deviations_ = 0;
  double least_ = 0;
  double most_ = 0;
  std::vector<std::string> texts_;
};

/// Follows a figure that only some of the valid runs give.
std::string of_some_runs(u64 some, u64 valid);

}  // namespace congest::present
