#include "sim/present/spread.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/support/text.hpp"

namespace congest::present {

void Spread::add(const Json& value) {
  if (!value.is_number() && std::ranges::count(texts_, plain_text(value)) == 0)
    texts_.push_back(plain_text(value));
  if (!value.is_number() && !value.is_boolean()) return;
  const double number = value.is_number() ? value.get<double>() : value == true ? 1 : 0;
  least_ = count_ == 0 ? number : std::min(least_, number);
  most_ = count_ == 0 ? number : std::max(most_, number);
  const double mean_before = count_ == 0 ? number : sum_ / count_;
  sum_ += number;
  ++count_;
  squared_deviations_ += (number - mean_before) * (number - sum_ / count_);
}

std::optional<Interval> Spread::range() const {
  if (count_ == 0) return {};
  return Interval{std::clamp(sum_ / count_, least_, most_), least_, most_};
}

std::optional<double> Spread::deviation() const {
  if (count_ < 2) return {};
  return least_ == most_ ? 0 : std::sqrt(std::max(squared_deviations_, 0.0) / (count_ - 1));
}

std::optional<double> Spread::margin() const {
  const std::optional<double> scatter = deviation();
  if (!scatter) return {};
  return statistics::margin_of_mean(*scatter, numbers());
}

std::string of_some_runs(u64 some, u64 valid) { return cat(" (", some, " of ", valid, " runs)"); }

}  // namespace congest::present
