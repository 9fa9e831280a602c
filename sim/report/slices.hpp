// Cuts the cells into charts. Each other key is held at one value, so that no line mixes points.
#pragma once

#include "sim/report/chart.hpp"
#include "sim/report/contents.hpp"

namespace congest::present {

class Slices {
 public:
  /// The cells of one chart.
  struct Slice {
    std::size_t plot;
    std::optional<std::size_t> axis;  ///< Empty if no key varies.
    std::vector<const Cell*> cells{};
  };

  explicit Slices(const Contents& contents);

  /// By plot, and then by axis.
  const std::vector<Slice>& all() const { return all_; }
  /// Of those that vary.
  std::vector<std::size_t> held_keys(std::optional<std::size_t> axis) const;
  /// Charts get different names if they are made in turn.
  Chart chart_of(const Slice& slice);

 private:
  void add_slices(std::size_t plot, std::optional<std::size_t> axis);
  /// Null if the cell has no place on the axis.
  Json place_of(const Cell& cell, std::optional<std::size_t> axis) const;
  void add_series(Chart& chart, const Slice& slice) const;
  /// Returns the shapes in words.
  std::string add_fits(Chart& chart, const Slice& slice) const;
  std::string caption_of(const Chart& chart, const Slice& slice) const;

  const Contents& contents_;
  std::vector<std::size_t> varied_;  ///< The swept keys with several values.
  std::vector<Slice> all_;
  std::set<std::string> names_;
};

}  // namespace congest::present
