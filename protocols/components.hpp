#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <boost/property_map/property_map.hpp>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::detail {

/// For checkers: the components that some edges make of the nodes.
class Components {
 public:
  explicit Components(u32 nodes) : ranks_(nodes), parents_(nodes) {
    for (NodeId node = 0; node < nodes; ++node) sets().make_set(node);
  }

  /// The same node for all of a component.
  NodeId of(NodeId node) { return sets().find_set(node); }
  void join(NodeId one, NodeId other) { sets().union_set(one, other); }

 private:
  using Map =
      boost::iterator_property_map<std::vector<NodeId>::iterator, boost::typed_identity_property_map<NodeId>>;
  boost::disjoint_sets<Map, Map> sets() { return {Map(ranks_.begin()), Map(parents_.begin())}; }

  std::vector<NodeId> ranks_;
  std::vector<NodeId> parents_;
};

}  // namespace congest::detail
