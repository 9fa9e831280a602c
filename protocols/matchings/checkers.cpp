#include "protocols/matchings/checkers.hpp"

#include "sim/support/text.hpp"

namespace congest {
namespace {

struct Matched {
  Matched(const Finished& finished, const std::vector<Port>& ports)
      : run(finished), weight_at(run.network().nodes()) {
    for (NodeId node = 0; node < weight_at.size() && fault.empty(); ++node) {
      if (ports.at(node) == no_port) continue;
      if (ports[node] >= run.network().degree(node)) {
        fault = cat(run.name(node), " has no port ", ports[node]);
      } else if (const PortGraph::Link link = run.network().link(node, ports[node]);
                 ports.at(link.neighbour) != link.back) {
        fault =
            cat(run.name(node), " names ", run.name(link.neighbour), " as its mate, which does not name it");
      } else {
        ++matched_nodes;
        weight_at[node] = link.weight;
      }
    }
  }

  /// Finds an edge for which neither end satisfies blocks(end, weight).
  template <class Blocks>
  void require_blocked(const Blocks& blocks, const char* complaint) {
    for (NodeId one = 0; one < weight_at.size() && fault.empty(); ++one) {
      run.network().for_each_neighbour(one, [&](NodeId other, i64 weight) {
        if (one < other && fault.empty() && !blocks(one, weight) && !blocks(other, weight))
          fault = cat("the edge between ", run.name(one), " and ", run.name(other), complaint);
      });
    }
  }

  Verdict verdict(bool with_weight) const {
    if (!fault.empty()) return Verdict::invalid(fault);
    Verdict found;
    u128 twice = 0;
    for (NodeId node = 0; node < weight_at.size() && with_weight; ++node) {
      if (weight_at[node] < 0)
        return Verdict::invalid(run.name(node) + " is matched by an edge of negative weight");
      twice += static_cast<u64>(weight_at[node]);
    }
    if (with_weight) found.add("weight", edge_weight_value(run.instance, twice / 2));
    return found.add("size", matched_nodes / 2);
  }

  const Finished& run;
  u64 matched_nodes = 0;
  std::vector<i64> weight_at;  ///< Of a node's edge in the matching, or 0.
  std::string fault;
};

}  // namespace

Verdict check_maximal_matching(const Finished& run, const std::vector<Port>& mates) {
  Matched matched(run, mates);
  matched.require_blocked([&](NodeId end, i64 /*weight*/) { return mates[end] != no_port; },
                          " could be added");
  return matched.verdict(false);
}

Verdict check_weighted_matching(const Finished& run, const std::vector<Port>& mates) {
  return Matched(run, mates).verdict(true);
}

Verdict check_dominant_matching(const Finished& run, const std::vector<Port>& mates) {
  Matched matched(run, mates);
  matched.require_blocked([&](NodeId end, i64 weight) { return matched.weight_at[end] >= weight; },
                          " is heavier than those of the matching at both ends");
  return matched.verdict(true);
}

}  // namespace congest
