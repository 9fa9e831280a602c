#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::generators {

/// Rows of equal width, each without repeats, in which a value is found in constant time.
class RowTable {
 public:
  static constexpr std::size_t absent = std::numeric_limits<std::size_t>::max();

  RowTable(std::vector<u32> cells, u32 width) : cells_(std::move(cells)), width_(width) {
    for (std::size_t cell = 0; is_wide() && cell < cells_.size(); ++cell)
      index_[key(row_of(cell), cells_[cell])] = cell;
  }

  std::size_t size() const { return cells_.size(); }
  u32 row_of(std::size_t cell) const { return static_cast<u32>(cell / width_); }
  u32 operator[](std::size_t cell) const { return cells_[cell]; }
  bool has(u32 row, u32 value) const { return find(row, value) != absent; }

  std::size_t find(u32 row, u32 value) const {
    if (is_wide()) {
      const auto found = index_.find(key(row, value));
      return found == index_.end() ? absent : found->second;
    }
    const u32* begin = cells_.data() + std::size_t{row} * width_;
    const u32* found = std::find(begin, begin + width_, value);
    return found == begin + width_ ? absent : static_cast<std::size_t>(found - cells_.data());
  }

  void set(std::size_t cell, u32 value) {
    if (is_wide()) {
      index_.erase(key(row_of(cell), cells_[cell]));
      index_[key(row_of(cell), value)] = cell;
    }
    cells_[cell] = value;
  }

  std::vector<u32> release() && { return std::move(cells_); }

 private:
  /// Up to this width a scan beats a hash table.
  bool is_wide() const { return width_ > 512; }
  static u64 key(u32 row, u32 value) { return u64{row} << 32 | value; }

  std::vector<u32> cells_;
  u32 width_;
  std::unordered_map<u64, std::size_t> index_;
};

}  // namespace congest::generators
