// How a measure grows: which of the usual shapes a + b·g(x) the data cannot rule out.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/statistics/intervals.hpp"

namespace congest::statistics {

struct Sample {
  double x;
  double y;
};

struct Curve {
  const char* shape;
  double (*g)(double);
  double a = 0;
  double b = 0;

  double at(double x) const { return a + b * g(x); }
};

struct Growth {
  std::size_t points = 0;  ///< The distinct values of x that were used.
  /// Otherwise there are too few points, and all shapes are plausible.
  bool is_fitted = false;
  std::vector<Curve> plausible{};      ///< The best comes first. Empty if none fits.
  std::optional<Interval> exponent{};  ///< The slope of log y on log x over all samples, at 95%.
  std::vector<std::string> doubts{};
};

Growth fit_growth(std::span<const Sample> samples);

}  // namespace congest::statistics
