// Each shape is fitted to the means by weighted least squares. It is ruled out if its squared error exceeds
// the best one's by more than chance explains. Chance is the scatter of the repetitions, the rounding to
// whole numbers, and the error that even the best shape leaves, since no real protocol follows a shape
// exactly.
#include "sim/statistics/growth.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "sim/support/text.hpp"

namespace congest::statistics {
namespace {

constexpr std::size_t fewest_points = 4;
constexpr double narrowest_range = 8;
// Of a change, or a misfit.
constexpr double small_share = 0.1;
constexpr double large_share = 0.5;

double log_log(double x) { return std::log2(std::max(std::log2(x), 1.0)); }

/// An iterated logarithm is held up below 2, and as a divisor below 4.
const std::array<Curve, 9> shapes{{
    {"constant", [](double /*x*/) { return 0.0; }},
    {"log log", log_log},
    {"log / log log", [](double x) { return std::log2(x) / std::max(log_log(x), 1.0); }},
    {"log", [](double x) { return std::log2(x); }},
    {"log^2", [](double x) { return std::log2(x) * std::log2(x); }},
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"linear", [](double x) { return x; }},
    {"n log n", [](double x) { return x * std::log2(x); }},
    {"quadratic", [](double x) { return x * x; }},
}};

bool is_compound(const Curve& curve) {
  return std::string_view(curve.shape).find_first_of(" ^") != std::string_view::npos;
}
bool is_slow(const Curve& curve) { return curve.g(0x1p64) <= 64; }

bool has_meaning_below_1(const Curve& curve) {
  return curve.shape == std::string_view("log") ||
         std::string_view(curve.shape).find("log") == std::string_view::npos;
}

/// The samples at one x.
struct Point {
  double x;
  double mean = 0;
  double count = 0;
  double squares = 0;  ///< Of the deviations from the mean.
};

struct Line {
  double a;
  double b;
  double error;   ///< The weighted sum of the squared residuals.
  double spread;  ///< The same of x about its mean.
};

Line least_squares(const std::vector<Sample>& samples, const std::vector<double>& variances) {
  const auto sum = [&](const auto& term) {
    double total = 0;
    for (std::size_t index = 0; index < samples.size(); ++index)
      total += term(samples[index]) / variances[index];
    return total;
  };
  const double weight = sum([](Sample /*any*/) { return 1.0; });
  const double x = sum([](Sample one) { return one.x; }) / weight;
  const double y = sum([](Sample one) { return one.y; }) / weight;
  const double spread = sum([&](Sample one) { return (one.x - x) * (one.x - x); });
  const double b = spread == 0 ? 0 : sum([&](Sample one) { return (one.x - x) * (one.y - y); }) / spread;
  return {y - b * x, b, sum([&](Sample one) { return std::pow(one.y - y - b * (one.x - x), 2); }), spread};
}

/// One guess at how far the means are off.
struct Noise {
  std::vector<double> variances;  ///< By point.
  /// The excess of squared error that they explain. 0 if they are known only up to a factor.
  double allowance;
  bool is_measured = false;
};

/// The variance of a run goes with the mean to the power 0, 1 or 2. Repetitions tell which. Without enough of
/// them there are several guesses, and the first names the best shape.
std::vector<Noise> guess_noise(const std::vector<Point>& points, bool is_whole) {
  double largest = 1e-100;
  double freedom = 0;
  double squares = 0;
  for (const Point& point : points) {
    largest = std::max(largest, std::abs(point.mean));
    freedom += point.count - 1;
    squares += point.squares;
  }
  const double rounding = is_whole ? 1.0 / 12 : std::pow(1e-9 * largest, 2);
  const auto size = [&](const Point& point, int power) {
    return std::pow(std::max(std::abs(point.mean), is_whole ? 1 : 1e-6 * largest), power);
  };
  const auto variances = [&](int power, double factor, double floor) {
    std::vector<double> all;
    all.reserve(points.size());
    for (const Point& point : points) all.push_back(factor * size(point, power) / point.count + floor);
    return all;
  };
  if (squares == 0 || freedom < std::max(4.0, static_cast<double>(points.size()) / 2))
    return {{variances(1, 1, 0), 0},
            {variances(2, 1, 0), 0},
            {variances(0, 0, rounding), std::pow(t_quantile(1e9, 0.99), 2)}};
  Noise likeliest{{}, std::pow(t_quantile(freedom, 0.99), 2), true};
  double least_cost = HUGE_VAL;
  for (const int power : {0, 1, 2}) {
    double factor = 0;
    double cost = 0;  // Minus twice the logarithm of the likelihood.
    for (const Point& point : points) factor += point.squares / size(point, power) / freedom;
    for (const Point& point : points) cost += (point.count - 1) * std::log(factor * size(point, power));
    if (cost >= least_cost) continue;
    least_cost = cost;
    likeliest.variances = variances(power, factor, rounding);
  }
  return {likeliest};
}

/// The first candidate is the constant. It comes first if no other is clearly better, and those go by their
/// error.
std::vector<Curve> not_ruled_out(const std::vector<Curve>& candidates, const std::vector<Point>& points,
                                 const Noise& noise) {
  std::vector<std::pair<Curve, Line>> fits;
  for (const Curve& curve : candidates) {
    std::vector<Sample> means;
    means.reserve(points.size());
    for (const Point& point : points) means.push_back({curve.g(point.x), point.mean});
    const Line line = least_squares(means, noise.variances);
    fits.push_back({{curve.shape, curve.g, line.a, line.b}, line});
  }
  const auto freedom = static_cast<double>(points.size() - 2);
  const double least = std::ranges::min(std::span(fits).subspan(1), {}, [](const auto& fit) {
                         return fit.second.error;
                       }).second.error;
  const auto allowance_at = [&](double confidence) {
    return std::max(noise.allowance, std::pow(t_quantile(freedom, confidence), 2) * least / freedom);
  };
  const double allowance = allowance_at(0.95);
  // Where the errors hardly differ, the plainer shape is the better guess.
  std::ranges::stable_sort(fits.begin() + 1, fits.end(), {}, [&](const auto& fit) {
    return fit.second.error + (is_compound(fit.first) ? allowance / 2 : 0);
  });
  const Line& level = fits[0].second;
  const auto change_of = [&](const Curve& curve, double b) {
    return std::abs(b * (curve.g(points.back().x) - curve.g(points[0].x)) / level.a);
  };
  // Every other shape has one parameter more, so one of them beats the constant by chance rather often.
  const bool may_be_level = level.error - least <= (noise.is_measured ? allowance : allowance_at(0.99));
  const bool is_level = may_be_level && (level.error - least <= allowance ||
                                         change_of(fits[1].first, fits[1].first.b) < large_share);
  std::vector<Curve> standing;
  for (const auto& [curve, line] : std::span(fits).subspan(1)) {
    // With b = 0 every shape is the constant. Beside that it counts only if it may change as its name
    // suggests.
    const double most_change = change_of(curve, std::abs(line.b) + std::sqrt(allowance / line.spread));
    if (line.error - least <= allowance &&
        (!is_level || most_change > (is_slow(curve) ? small_share : large_share)))
      standing.push_back(curve);
  }
  if (may_be_level) standing.insert(is_level ? standing.begin() : standing.end(), fits[0].first);
  return standing;
}

std::optional<Interval> exponent_of(const std::vector<Sample>& samples) {
  std::vector<Sample> logarithms;
  for (const auto& [x, y] : samples) {
    if (y <= 0) return {};
    logarithms.push_back({std::log(x), std::log(y / samples[0].y)});
  }
  const Line line = least_squares(logarithms, std::vector(samples.size(), 1.0));
  const auto freedom = static_cast<double>(samples.size() - 2);
  const double margin = t_quantile(freedom) * std::sqrt(line.error / freedom / line.spread);
  return Interval{line.b, line.b - margin, line.b + margin};
}

std::vector<Point> points_of(const std::vector<Sample>& samples) {
  std::map<double, Point> by_x;
  for (const auto& [x, y] : samples) {
    Point& point = by_x.try_emplace(x, Point{x}).first->second;
    const double off = y - point.mean;
    point.mean += off / ++point.count;
    point.squares += off * (y - point.mean);
  }
  std::vector<Point> points;
  points.reserve(by_x.size());
  for (const auto& [x, point] : by_x) points.push_back(point);
  return points;
}

/// At how many points the curve is off by more than that share of the mean, besides chance.
std::size_t misses(const Curve& curve, const std::vector<Point>& points, double share, double rounding = 0) {
  return static_cast<std::size_t>(std::ranges::count_if(points, [&](const Point& point) {
    const double scatter = point.count < 2 ? small_share * std::abs(point.mean)
                                           : margin_of_mean(std::sqrt(point.squares / (point.count - 1)),
                                                            static_cast<u64>(point.count));
    return std::abs(curve.at(point.x) - point.mean) > share * std::abs(point.mean) + scatter + rounding;
  }));
}

void add_doubts(Growth& growth, const std::vector<Point>& points) {
  if (const double range = points.back().x / points[0].x; range < narrowest_range)
    growth.doubts.push_back(cat("the range is too narrow: a factor of only ", short_number(range, 2)));
  const Interval exponent = growth.exponent.value_or(Interval{});
  if (exponent.low > 2 + small_share) growth.doubts.emplace_back("it grows faster than quadratic");
  if (exponent.high < -large_share)
    growth.doubts.emplace_back("it falls as a power, so try it against 1/KEY");
  if (growth.plausible.empty()) return growth.doubts.push_back("no shape fits");
  const Curve& best = growth.plausible[0];
  const double change = best.at(points.back().x) / best.at(points[0].x) - 1;
  if (best.b < 0) growth.doubts.emplace_back("it falls, so b is negative");
  if (best.b > 0 && change > 0 && change < large_share)
    growth.doubts.push_back(cat("it grows by only ", short_number(100 * change, 2), "% in all"));
  if (const std::size_t missed = misses(best, points, small_share); 4 * missed >= points.size())
    growth.doubts.push_back(
        cat("even the best shape misses ", missed, " of ", points.size(), " points by over a tenth"));
}

}  // namespace

Growth fit_growth(std::span<const Sample> samples) {
  std::vector<Sample> usable;
  std::ranges::copy_if(samples, std::back_inserter(usable), [](Sample one) { return one.x > 0; });
  const std::vector<Point> points = points_of(usable);
  Growth growth{points.size()};
  if (usable.size() < samples.size())
    growth.doubts.push_back(counted(samples.size() - usable.size(), "run") + " at 0 or below left out");
  if (points.size() > 1 && usable.size() > 2) growth.exponent = exponent_of(usable);
  std::vector<Curve> candidates;
  std::ranges::copy_if(shapes, std::back_inserter(candidates), [&](const Curve& curve) {
    return points.empty() || points[0].x >= 1 || has_meaning_below_1(curve);
  });
  growth.is_fitted = points.size() >= fewest_points;
  if (!growth.is_fitted) {
    growth.plausible = candidates;
    growth.doubts.push_back(cat("too few points: ", points.size(), ", where a shape needs ", fewest_points));
    return growth;
  }
  const bool is_whole = std::ranges::all_of(usable, [](Sample one) { return one.y == std::floor(one.y); });
  for (const Noise& noise : guess_noise(points, is_whole))
    for (const Curve& curve : not_ruled_out(candidates, points, noise))
      if (std::ranges::count(growth.plausible, curve.g, &Curve::g) == 0) growth.plausible.push_back(curve);
  // Where all shapes fit badly, none is ruled out by a better one.
  std::erase_if(growth.plausible, [&](const Curve& curve) {
    return 3 * misses(curve, points, large_share, is_whole ? 1 : 0) > points.size();
  });
  add_doubts(growth, points);
  return growth;
}

}  // namespace congest::statistics
