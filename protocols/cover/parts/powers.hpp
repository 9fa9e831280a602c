#pragma once

#include <vector>

#include "sim/support/portable_math.hpp"
#include "sim/support/types.hpp"

namespace congest::cover {

/// The whole powers of one base, as portable::exp gives them. A stretch of them is worked out beforehand.
class Powers {
 public:
  Powers() = default;
  Powers(double log_base, i64 least, u64 count) : log_base_(log_base), least_(least) {
    while (table_.size() < count && table_.size() < most_kept)
      table_.push_back(worked_out(least + std::ssize(table_)));
  }

  double operator()(i64 exponent) const {
    const auto index = static_cast<u64>(exponent - least_);
    return index < table_.size() ? table_[index] : worked_out(exponent);
  }

 private:
  static constexpr std::size_t most_kept = 1 << 16;
  [[gnu::cold, gnu::noinline]] double worked_out(i64 exponent) const {
    return portable::exp(static_cast<double>(exponent) * log_base_);
  }

  double log_base_ = 0;
  i64 least_ = 0;
  std::vector<double> table_;
};

}  // namespace congest::cover
