#pragma once

#include <congest/programs.hpp>
using namespace congest;

// Each node learns the total weight of its cluster.
struct ClusterWeights {
  static Description describe() { return {.name = "clusters", .facts = {Fact::nodes, Fact::max_weight}}; }
  Subroutine mpx;
  GivenTree tree_of;
  Message<Uint> sum;
  explicit ClusterWeights(Setup& s)
      : mpx(s, "mpx"), tree_of(s), sum(s.message("SUM", Uint{"sum", s.total_weight_bits()})) {}
  Task<std::pair<u64, u64>> run(Node& node) const {
    const Subroutine::Outputs found = co_await mpx(node);
    const Tree tree = co_await tree_of(node, found.port("parent"));
    const u64 total = co_await tree.aggregate(sum, node.weight(), std::plus());
    co_return std::pair(found.whole("centre"), total);
  }
};
