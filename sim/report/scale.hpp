#pragma once

#include <string>
#include <vector>

namespace congest::present {

/// An axis of a figure: where values fall on it, and which get a tick.
class Scale {
 public:
  struct Tick {
    double value;
    std::string text;
  };

  /// There must be a value, and on a logarithmic scale all must be positive.
  Scale(const std::vector<double>& values, bool is_log);
  /// The names stand at 0, 1, 2, ...
  explicit Scale(const std::vector<std::string>& names);

  /// Whether the values are positive and span a wide range.
  static bool wants_log(const std::vector<double>& values);

  /// From 0 at one end to 1 at the other.
  double share(double value) const;
  /// The values at those ends, or on a logarithmic scale their exponents.
  std::pair<double, double> ends() const { return {low_, high_}; }
  const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  void add_log_ticks(double least, double most);
  void add_linear_ticks(double least, double most, bool are_whole);

  bool is_log_ = false;
  double low_;  ///< On a logarithmic scale, the exponent.
  double high_;
  std::vector<Tick> ticks_;
};

}  // namespace congest::present
