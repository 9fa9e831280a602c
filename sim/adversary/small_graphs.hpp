// Every small graph or hypergraph, once up to isomorphism, by the number of edges.
#pragma once

#include "sim/adversary/case.hpp"

namespace congest::adversary {

class SmallGraphs {
 public:
  static constexpr u32 most_without_nauty = 7;

  static SmallGraphs graphs(u32 vertices);
  /// Of up to 4 vertices, without repeated hyperedges.
  static SmallGraphs hypergraphs(u32 vertices, u32 rank);
  /// Of up to 11 vertices. None if nauty's geng is not installed.
  static SmallGraphs from_nauty(u32 vertices);

  u32 vertices() const { return vertices_; }
  u64 size() const { return chosen_.size(); }
  Case operator[](u64 index) const;

 private:
  SmallGraphs(u32 vertices, u32 least_size, u32 most_size);
  void enumerate();
  void sort();

  u32 vertices_;
  std::vector<u32> possible_;  ///< Each edge that there could be, as a set of vertices.
  std::vector<u64> chosen_;    ///< Sets of those.
};

}  // namespace congest::adversary
