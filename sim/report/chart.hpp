#pragma once

#include <optional>

#include "sim/report/cells.hpp"
#include "sim/report/drawing.hpp"

namespace congest::present {

/// What one figure shows.
struct Chart {
  struct Point {
    double x;  ///< With categories, the index of one.
    Band y;
    std::optional<double> limit;
  };
  struct Series {
    std::string label;
    std::size_t style;            ///< The same for a protocol in all figures.
    std::vector<Point> points{};  ///< By ascending x. Never empty.
  };

  std::string x_label;
  std::string y_label;
  std::string limit_label{};
  std::string note{};
  std::vector<std::string> categories{};
  std::vector<Series> series{};
  std::optional<bool> is_log{};  ///< By default, as the values suggest.
  bool starts_at_zero = true;
};

/// With type of 7 and 8 points at any width. Series differ in their markers, so no colour is needed.
Drawing draw_chart(const Chart& chart, double width);

}  // namespace congest::present
