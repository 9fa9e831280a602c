#pragma once

#include <initializer_list>
#include <span>

#include "sim/support/types.hpp"

namespace congest {

/// Takes a hypergraph piece by piece, so that no one need hold all of it.
class EdgeSink {
 public:
  EdgeSink() = default;
  EdgeSink(const EdgeSink&) = delete;
  EdgeSink& operator=(const EdgeSink&) = delete;
  virtual ~EdgeSink() = default;

  /// Comes first. The other two numbers are estimates.
  virtual void start(u32 vertices, u64 hyperedges, u64 pins) = 0;
  virtual void add(std::span<const u32> members) = 0;
  /// After the hyperedges. A vertex weighs 1 otherwise.
  virtual void weigh(u32 vertex, Weight weight) = 0;

  void add_edge(std::initializer_list<u32> members) { add({members.begin(), members.size()}); }
};

}  // namespace congest
