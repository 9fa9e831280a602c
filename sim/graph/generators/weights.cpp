#include <algorithm>
#include <cmath>

#include "sim/graph/generators/families.hpp"
#include "sim/support/portable_math.hpp"

namespace congest {
namespace {

using generators::require;

struct Bounds {
  explicit Bounds(const Params& params) : least(params.integer("min")), most(params.integer("max")) {
    require(least <= most, "min must be at most max");
  }
  Weight clamp(double value) const {
    return std::clamp(static_cast<Weight>(std::min(value, 2e18)), least, most);
  }
  Weight least;
  Weight most;
};

double log_of(Weight weight) { return portable::log(static_cast<double>(weight)); }

/// Each weight depends on those before it, so the sequence runs from the first vertex of all.
template <class Next>
void fill_in_sequence(const WeightWindow& window, const Next& next) {
  for (u32 vertex = 0; vertex < window.first; ++vertex) next();
  for (Weight& weight : window.weights) weight = next();
}

void unit(const WeightWindow& window, const Params& /*params*/, Random& /*random*/) {
  std::ranges::fill(window.weights, 1);
}

void uniform(const WeightWindow& window, const Params& params, Random& random) {
  const Bounds bounds(params);
  fill_in_sequence(window, [&] { return bounds.least + random.below(bounds.most - bounds.least + 1); });
}

void log_uniform(const WeightWindow& window, const Params& params, Random& random) {
  const Bounds bounds(params);
  const double low = log_of(bounds.least);
  const double span = log_of(bounds.most + 1) - low;
  fill_in_sequence(window, [&] { return bounds.clamp(portable::exp(low + random.unit() * span)); });
}

void by_degree(const WeightWindow& window, const Params& params, Random& /*random*/) {
  const double exponent = params.real("exponent");
  std::ranges::transform(window.degrees(), window.weights.begin(), [&](u32 degree) {
    const double weight = std::round(portable::pow(std::max(degree, 1U), exponent));
    require(weight <= static_cast<double>(heaviest_weight), "a weight would pass the limit of 10^18");
    return static_cast<Weight>(weight);
  });
}

void geometric(const WeightWindow& window, const Params& params, Random& /*random*/) {
  const Bounds bounds(params);
  const bool starts_over = params.has("ratio");
  const double ratio = starts_over ? params.real("ratio")
                                   : portable::exp((log_of(bounds.most) - log_of(bounds.least)) /
                                                   std::max(window.vertices - 1.0, 1.0));
  auto term = static_cast<double>(bounds.least);
  u32 made = 0;
  fill_in_sequence(window, [&] {
    if (starts_over && std::round(term) > static_cast<double>(bounds.most))
      term = static_cast<double>(bounds.least);
    const Weight weight = bounds.clamp(std::round(term));
    term *= ratio;
    return ++made == window.vertices && made > 1 && !starts_over ? bounds.most : weight;
  });
}

template <auto assign_window>
WeightRule weight_rule(std::string name, std::string summary, std::vector<Param> params) {
  const auto assign = [](Hypergraph& graph, const Params& given, Random& random) {
    assign_window(generators::all_vertices(graph), given, random);
  };
  return {std::move(name), std::move(summary), std::move(params), assign, assign_window};
}

}  // namespace

const std::vector<WeightRule>& all_weight_rules() {
  const auto least = [](double floor) {
    return Param::integer("min", "1", {floor, 1e18}, "the least weight");
  };
  static const Param most = Param::integer("max", "1000", {1, 1e18}, "W, the largest weight");
  static const std::vector<WeightRule> table{
      weight_rule<unit>("unit", "all 1", {}),
      weight_rule<uniform>("uniform", "uniform integers", {least(0), most}),
      weight_rule<log_uniform>("log_uniform", "integers with a uniform logarithm", {least(1), most}),
      weight_rule<by_degree>("degree", "a power of the vertex's degree, and at least 1",
                             {Param::real("exponent", "1", {0, 60}, "the power")}),
      weight_rule<geometric>(
          "geometric", "a geometric sequence along the vertices",
          {least(1), most,
           Param::real("ratio", "", {1, 1e18, true},
                       "if given, the sequence starts over past max; if not, it ends at max")})};
  return table;
}

}  // namespace congest
