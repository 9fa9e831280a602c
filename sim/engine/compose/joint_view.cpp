#include "sim/engine/compose/joint_view.hpp"

#include <algorithm>

namespace congest::detail {
namespace {

/// Adds the item if none matches.
template <class Item, class Matches>
std::size_t index_in(std::vector<Item>& items, const Item& item, const Matches& matches) {
  const auto index = static_cast<std::size_t>(std::ranges::find_if(items, matches) - items.begin());
  if (index == items.size()) items.push_back(item);
  return index;
}

}  // namespace

JointView::JointView(std::vector<Column> first, const std::vector<Column>& second)
    : columns_(std::move(first)), first_count_(columns_.size()) {
  for (const Column& column : second) {
    Target target{index_in(columns_, column, [&](const Column& other) {
      return other.name == column.name && other.type == column.type;
    })};
    for (const std::string& label : column.labels)
      target.states.push_back(static_cast<double>(index_in(
          columns_[target.column].labels, label, [&](const std::string& other) { return other == label; })));
    targets_.push_back(std::move(target));
  }
  columns_.resize(std::min<std::size_t>(columns_.size(), View::most_columns));
}

void JointView::overlay(double* values, const double* second, u64 started) const {
  std::fill(values + first_count_ * block_size, values + columns_.size() * block_size, 0);
  for (const Target& target : targets_) {
    for_each_bit(target.column < columns_.size() ? started : 0, [&](u32 node) {
      const bool has_label = second[node] >= 0 && second[node] < static_cast<double>(target.states.size());
      values[target.column * block_size + node] =
          has_label ? target.states[static_cast<std::size_t>(second[node])] : second[node];
    });
    second += block_size;
  }
}

}  // namespace congest::detail
