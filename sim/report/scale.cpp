#include "sim/report/scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/present/tables/sheet.hpp"
#include "sim/support/text.hpp"

namespace congest::present {
namespace {

constexpr double most_intervals = 6;

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-12)); }

/// "10³", "2.5×10⁻⁴".
std::string as_power(double value) {
  if (value == 0) return "0";
  const int exponent = exponent_of(value);
  const std::string digits = short_number(value / std::pow(10.0, exponent), 10);
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = digits == "1" ? "10" : digits + "×10";
  for (const char letter : std::to_string(exponent))
    text += letter == '-' ? "⁻" : raised.at(static_cast<std::size_t>(letter - '0'));
  return text;
}

}  // namespace

Scale::Scale(const std::vector<double>& values, bool is_log) : is_log_(is_log) {
  const auto [least, most] = std::ranges::minmax(values);
  const auto is_whole = [](double value) { return value == std::floor(value); };
  is_log ? add_log_ticks(least, most) : add_linear_ticks(least, most, std::ranges::all_of(values, is_whole));
  const bool are_powers = std::ranges::any_of(ticks_, [&](const Tick& tick) {
    return tick.value != 0 && (exponent_of(tick.value) >= (is_log ? 4 : 6) || exponent_of(tick.value) <= -4);
  });
  for (Tick& tick : ticks_) tick.text = are_powers ? as_power(tick.value) : cell_text(tick.value, 10);
}

Scale::Scale(const std::vector<std::string>& names)
    : low_(-0.5), high_(static_cast<double>(names.size()) - 0.5) {
  for (const std::string& name : names) ticks_.push_back({static_cast<double>(ticks_.size()), name});
}

bool Scale::wants_log(const std::vector<double>& values) {
  const auto [least, most] = std::ranges::minmax(values);
  return least > 0 && most / least >= 30;
}

double Scale::share(double value) const {
  if (is_log_ && value <= 0) return -1;
  return ((is_log_ ? std::log10(value) : value) - low_) / (high_ - low_);
}

void Scale::add_log_ticks(double least, double most) {
  const double decades = std::log10(most) - std::log10(least);
  const double margin = std::max(0.04 * decades, (0.7 - decades) / 2);
  low_ = std::log10(least) - margin;
  high_ = std::log10(most) + margin;
  const int stride = std::max(1, static_cast<int>(std::ceil(decades / (most_intervals + 1))));
  const std::vector<double> leading = decades > 2.7 ? std::vector{1.0} : std::vector{1.0, 2.0, 5.0};
  for (int exponent = static_cast<int>(std::floor(low_)); exponent <= high_; ++exponent) {
    for (const double digit : leading) {
      const double value = digit * std::pow(10.0, exponent);
      if (exponent % stride == 0 && share(value) >= 0 && share(value) <= 1) ticks_.push_back({value, ""});
    }
  }
}

void Scale::add_linear_ticks(double least, double most, bool are_whole) {
  if (most - least <= 1e-8 * std::abs(most)) {
    const double room = most == 0 ? 1 : std::abs(most);
    least -= most == 0 ? 0 : room;
    most += room;
  }
  const double margin = 0.04 * (most - least);
  low_ = least - margin;
  high_ = most + margin;
  const double finest = std::max((most - least) / most_intervals, are_whole ? 1 : 1e-300);
  const double power = std::pow(10.0, exponent_of(finest));
  const double step = power * (finest <= power ? 1 : finest <= 2 * power ? 2 : finest <= 5 * power ? 5 : 10);
  for (int index = 0; index <= most_intervals + 1; ++index)
    if (const double value = (std::ceil(low_ / step) + index) * step; value <= high_)
      ticks_.push_back({value, ""});
}

}  // namespace congest::present
