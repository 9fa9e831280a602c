#include "sim/report/chart.hpp"

#include <cmath>
#include <numbers>

#include "sim/present/palette.hpp"

namespace congest::present {
namespace {

/// A regular polygon, or with `waist` below 1 a star.
struct Marker {
  int corners;
  double degrees;
  double radius;
  double waist = 1;
};

constexpr std::array<Marker, 8> markers{{{16, 0, 2},
                                         {4, 45, 2.5},
                                         {3, 90, 2.9},
                                         {4, 0, 2.6},
                                         {3, 270, 2.9},
                                         {10, 90, 3.2, 0.45},
                                         {8, 45, 3.3, 0.3},
                                         {3, 0, 2.9}}};

}  // namespace

SeriesStyle::SeriesStyle(std::size_t index) : colour(palette.at(index % palette.size())) {
  const auto& [corners, degrees, radius, waist] = markers.at(index % markers.size());
  for (int corner = 0; corner < corners; ++corner) {
    const double angle = (degrees + 360.0 * corner / corners) * std::numbers::pi / 180;
    const double reach = radius * (corner % 2 == 0 ? 1 : waist);
    marker.push_back({reach * std::cos(angle), -reach * std::sin(angle)});
  }
  // Once the markers are used up, lines become dotted.
  const std::size_t lap = index / markers.size() % 3;
  if (lap != 0) dashes = lap == 1 ? std::vector{1.0, 1.3} : std::vector{6.0, 1.3, 1.0, 1.3};
}

Scale Chart::x_scale() const {
  if (!categories.empty()) return Scale(categories);
  std::vector<double> values;
  for (const Series& one : series)
    for (const Point& point : one.points) values.push_back(point.x);
  return {values, Scale::wants_log(values)};
}

double Chart::x_of(const Series& one, const Point& point) const {
  if (categories.empty()) return point.x;
  const auto index = static_cast<double>(&one - series.data());
  return point.x + 0.7 * ((index + 0.5) / static_cast<double>(series.size()) - 0.5);
}

std::vector<double> Chart::y_values(bool with_limits, const std::set<const Series*>& without) const {
  std::vector<double> values;
  for (const Series& one : series) {
    if (without.contains(&one)) continue;
    for (const auto& [x, y, limit] : one.points) {
      values.insert(values.end(), {y.estimate, y.low, y.high});
      if (limit && with_limits) values.push_back(*limit);
    }
  }
  return values;
}

bool Chart::can_be_log() const {
  return std::ranges::all_of(series, [](const Series& one) {
    return std::ranges::all_of(
        one.points, [](const Point& point) { return point.y.estimate > 0 && point.limit.value_or(1) > 0; });
  });
}

bool Chart::is_log() const {
  if (!can_be_log()) return false;
  // An interval that comes near 0 says nothing of the values.
  std::vector<double> values;
  for (const Series& one : series)
    for (const auto& [x, y, limit] : one.points)
      values.insert(values.end(), {y.estimate, y.high, shows_limit ? limit.value_or(y.high) : y.high});
  return wants_log.value_or(Scale::wants_log(values));
}

// A band that reaches 0 runs off a logarithmic scale.
Scale Chart::y_scale(std::vector<double> values, bool on_log_scale) const {
  if (on_log_scale) std::erase_if(values, [](double value) { return value <= 0; });
  if (!on_log_scale && starts_at_zero) values.push_back(0);
  return {values, on_log_scale};
}

}  // namespace congest::present
