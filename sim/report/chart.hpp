// What one figure shows, on which scales and in which styles. The page and the painter both follow it.
#pragma once

#include <optional>
#include <set>

#include "sim/report/cells.hpp"
#include "sim/report/drawing.hpp"
#include "sim/report/scale.hpp"

namespace congest::present {

struct Chart {
  struct Point {
    double x;  ///< With categories, the index of one.
    Interval y;
    std::optional<double> limit;
  };
  struct Series {
    std::string label;
    std::size_t style;                      ///< The same for a protocol in all figures.
    std::vector<Point> points{};            ///< By ascending x. Never empty.
    std::vector<std::vector<Spot>> fits{};  ///< In the units of the points. They take the place of a line.
  };

  Scale x_scale() const;
  /// Within a category the series stand side by side.
  double x_of(const Series& one, const Point& point) const;
  /// With the ends of the bands.
  std::vector<double> y_values(bool with_limits, const std::set<const Series*>& without = {}) const;
  /// Whether all means and limits are positive.
  bool can_be_log() const;
  /// As it is asked for if it can be, and else as the values suggest.
  bool is_log() const;
  Scale y_scale(std::vector<double> values, bool on_log_scale) const;

  std::string name;  ///< Of its files.
  std::string x_label;
  std::string y_label;
  std::string limit_label{};
  std::string note{};     ///< Where the other keys are held.
  std::string caption{};  ///< What the lines and bands are.
  std::vector<std::string> categories{};
  std::vector<Series> series{};
  std::optional<bool> wants_log{};
  bool starts_at_zero = true;
  bool shows_limit = true;
};

/// Series differ in their markers too, so no colour is needed.
struct SeriesStyle {
  explicit SeriesStyle(std::size_t index);

  u32 colour;
  std::vector<Spot> marker;  ///< Its corners, around the origin.
  std::vector<double> dashes;
};

inline const std::vector<double> limit_dashes{4, 2.5};
inline const std::vector<double> fit_dashes{1, 1};

/// With type of 7 and 8 points at any width.
Drawing draw_chart(const Chart& chart, double width);

}  // namespace congest::present
