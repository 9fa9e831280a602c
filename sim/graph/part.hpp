// What one rank keeps of an instance that no rank holds whole.
#pragma once

#include <functional>
#include <optional>

#include "sim/graph/edge_sink.hpp"
#include "sim/graph/hypergraph.hpp"
#include "sim/graph/number_set.hpp"

namespace congest {

/// Cuts a row of vertices or hyperedges into a stretch per rank, about equal in nodes plus links. Its memory
/// does not grow with the row.
class Stretches {
 public:
  void count_pins(u32 index, u64 pins);
  /// Each rank's first index, and then `count`.
  std::vector<u32> cut(u32 count, u32 ranks) const;

 private:
  u32 width_bits_ = 0;
  std::vector<u64> pins_;  ///< Per 2^width_bits_ indices.
};

/// The vertices, or the hyperedges, that a rank keeps: a stretch of its own, and guests from other ranks. A
/// local number counts those alone, in the order of the whole.
class Kept {
 public:
  /// All, on one rank.
  explicit Kept(u32 count = 0) : Kept({0, count}, 0, {}) {}
  /// The guests are sorted.
  Kept(std::vector<u32> starts, u32 rank, std::vector<u32> guests);

  const std::vector<u32>& starts() const { return starts_; }
  const std::vector<u32>& guests() const { return guests_; }
  u32 whole_count() const { return starts_.back(); }
  u32 owner(u32 whole) const;

  u32 size() const { return own_count_ + static_cast<u32>(guests_.size()); }
  u32 own_count() const { return own_count_; }
  /// In local numbers.
  u32 own_begin() const { return own_begin_; }
  u32 own_end() const { return own_begin_ + own_count_; }
  bool is_own(u32 local) const { return local - own_begin_ < own_count_; }

  u32 whole(u32 local) const {
    return is_own(local) ? local - own_begin_ + first_
                         : guests_[local < own_begin_ ? local : local - own_count_];
  }
  /// Of one that is kept.
  u32 local(u32 whole) const;

 private:
  std::vector<u32> starts_;
  std::vector<u32> guests_;
  u32 first_;
  u32 own_count_;
  u32 own_begin_;
};

/// A rank keeps its own hyperedges and those at its own vertices, with all their vertices.
struct Part {
  Kept vertices;
  Kept hyperedges;
  /// These are of the whole instance.
  u64 pins = 0;
  u64 digest = 0;
  Weight least_weight = 1;  ///< Above 0.
  double largest_degree_over_weight = 0;
  std::optional<NumberSet> names{};  ///< Of the vertices, unless they are numbered from 1.
};

/// Gives the same hypergraph each time.
using Replay = std::function<void(EdgeSink&)>;

/// Plays twice, to share out the work and to keep the rank's part, and returns that in local numbers. Throws
/// InputError past the limits of an instance.
Hypergraph keep_part(const Replay& replay, u32 rank, u32 ranks, Part& part);

}  // namespace congest
