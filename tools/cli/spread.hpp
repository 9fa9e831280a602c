#pragma once

#include <optional>
#include <vector>

#include "sim/support/json.hpp"

namespace congest::cli {

struct Band {
  double mean;
  double least;
  double most;
};

/// The values of one field over some runs.
class Spread {
 public:
  void add(const Json& value);
  std::optional<Band> band() const;
  /// Empty for fewer than two numbers.
  std::optional<double> deviation() const;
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

}  // namespace congest::cli
