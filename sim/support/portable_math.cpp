#include "sim/support/portable_math.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace congest::portable {
namespace {

// ln 2 in two parts. The first has few bits, so its multiples are exact.
constexpr double ln2_high = 0x1.62e42feep-1;
constexpr double ln2_low = 0x1.a39ef35793c76p-33;

constexpr auto inverse_factorials = [] {
  std::array<double, 14> terms{};
  double factorial = 1;
  for (std::size_t k = 0; k < terms.size(); factorial *= static_cast<double>(++k)) terms[k] = 1 / factorial;
  return terms;
}();

/// ln((1+z)/(1-z)) for |z| < 0.18.
double twice_atanh(double z) {
  double sum = 0;
  for (int k = 23; k >= 1; k -= 2) sum = sum * z * z + 1.0 / k;
  return 2 * z * sum;
}

}  // namespace

double exp(double x) {
  if (x < -746) return 0;
  if (x > 710) return HUGE_VAL;
  const double twos = std::floor(x * std::numbers::log2e + 0.5);
  const double rest = (x - twos * ln2_high) - twos * ln2_low;
  double sum = 0;
  for (std::size_t k = inverse_factorials.size(); k > 0; --k) sum = sum * rest + inverse_factorials[k - 1];
  return std::ldexp(sum, static_cast<int>(twos));
}

double log(double x) {
  if (x <= 0) return -HUGE_VAL;
  int twos = 0;
  double fraction = std::frexp(x, &twos);
  if (fraction < std::numbers::sqrt2 / 2) {
    fraction *= 2;
    --twos;
  }
  return twos * ln2_high + (twos * ln2_low + twice_atanh((fraction - 1) / (fraction + 1)));
}

double floor_of_log_over(double x, double divisor) {
  // Both logarithms are within a few roundings of the truth, so they can differ only near a whole number.
  const double rough = std::log(x) / divisor;
  const double whole = std::floor(rough);
  const double margin = 1e-12 * (std::abs(rough) + 1 / std::abs(divisor));
  return rough - whole > margin && whole + 1 - rough > margin ? whole : std::floor(log(x) / divisor);
}

double log1p(double x) { return std::abs(x) < 0.25 ? twice_atanh(x / (2 + x)) : log(1 + x); }

}  // namespace congest::portable
