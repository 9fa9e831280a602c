#pragma once

#include "sim/model/view.hpp"

namespace congest::detail {

/// The values that two protocols show one after the other. One of the same name and type goes on in its
/// column.
class JointView {
 public:
  JointView(std::vector<Column> first, const std::vector<Column>& second);

  const std::vector<Column>& columns() const { return columns_; }
  /// Both blocks of values are laid out as Program::show has them. Only the `started` nodes show the
  /// second's.
  void overlay(double* values, const double* second, u64 started) const;

 private:
  struct Target {
    std::size_t column;
    std::vector<double> states{};  ///< By the second's index of a label, the joint one.
  };
  std::vector<Column> columns_;
  std::size_t first_count_;
  std::vector<Target> targets_;
};

}  // namespace congest::detail
