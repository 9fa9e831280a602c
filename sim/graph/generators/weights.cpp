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

void unit(Hypergraph& graph, const Params& /*params*/, Random& /*random*/) {
  std::ranges::fill(graph.weights, 1);
}

void uniform(Hypergraph& graph, const Params& params, Random& random) {
  const Bounds bounds(params);
  for (Weight& weight : graph.weights) weight = bounds.least + random.below(bounds.most - bounds.least + 1);
}

void log_uniform(Hypergraph& graph, const Params& params, Random& random) {
  const Bounds bounds(params);
  const double low = log_of(bounds.least);
  const double span = log_of(bounds.most + 1) - low;
  for (Weight& weight : graph.weights) weight = bounds.clamp(portable::exp(low + random.unit() * span));
}

void by_degree(Hypergraph& graph, const Params& params, Random& /*random*/) {
  const double exponent = params.real("exponent");
  std::ranges::transform(graph.degrees(), graph.weights.begin(), [&](u32 degree) {
    const double weight = std::round(portable::pow(std::max(degree, 1U), exponent));
    require(weight <= static_cast<double>(heaviest_weight), "a weight would pass the limit of 10^18");
    return static_cast<Weight>(weight);
  });
}

void geometric(Hypergraph& graph, const Params& params, Random& /*random*/) {
  const Bounds bounds(params);
  const double ratio = params.has("ratio") ? params.real("ratio")
                                           : portable::exp((log_of(bounds.most) - log_of(bounds.least)) /
                                                           std::max(graph.vertices() - 1.0, 1.0));
  auto term = static_cast<double>(bounds.least);
  for (Weight& weight : graph.weights) {
    if (params.has("ratio") && std::round(term) > static_cast<double>(bounds.most))
      term = static_cast<double>(bounds.least);
    weight = bounds.clamp(std::round(term));
    term *= ratio;
  }
  if (!params.has("ratio") && graph.vertices() > 1) graph.weights.back() = bounds.most;
}

}  // namespace

const std::vector<WeightRule>& all_weight_rules() {
  const auto least = [](double floor) {
    return Param::integer("min", "1", {floor, 1e18}, "the least weight");
  };
  static const Param most = Param::integer("max", "1000", {1, 1e18}, "W, the largest weight");
  static const std::vector<WeightRule> table{
      {"unit", "all 1", {}, unit},
      {"uniform", "uniform integers", {least(0), most}, uniform},
      {"log_uniform", "integers with a uniform logarithm", {least(1), most}, log_uniform},
      {"degree",
       "a power of the vertex's degree, and at least 1",
       {Param::real("exponent", "1", {0, 60}, "the power")},
       by_degree},
      {"geometric",
       "a geometric sequence along the vertices",
       {least(1), most,
        Param::real("ratio", "", {1, 1e18, true},
                    "if given, the sequence starts over past max; if not, it ends at max")},
       geometric}};
  return table;
}

}  // namespace congest
