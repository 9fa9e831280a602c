// What the protocols for minimum spanning forests share.
#pragma once

#include "protocols/blocks/blocks.hpp"
#include "protocols/spanning/checker.hpp"

namespace congest::spanning {

/// An edge's weight, and the smaller and the larger id of its ends. No two are equal, so the lightest forest
/// is unique.
using EdgeKey = std::tuple<i64, NodeId, NodeId>;

inline Int weight_field(Setup& setup) { return {"weight", bits_for(setup.max_edge_weight()) + 1}; }

inline Message<Int, Id, Id> edge_message(Setup& setup) {
  return setup.message("LIGHTEST", weight_field(setup), Id{"one", setup}, Id{"other", setup});
}

/// The lightest edge out of the fragment that a node knows of, and the port toward it.
struct Lightest {
  EdgeKey edge;
  Port port = no_port;

  bool is_found() const { return port != no_port; }
  void offer(const EdgeKey& other, Port toward) {
    if (!is_found() || other < edge) *this = {other, toward};
  }
};

/// A node's part in a fragment, which is a rooted piece of the forest, named by the id of one of its nodes.
struct Fragment {
  NodeId name = 0;
  Port parent = no_port;
  std::vector<Port> children;
  std::vector<NodeId> neighbours;  ///< Their ids, by port.

  EdgeKey edge_at(const Node& node, Port port) const {
    return {node.edge_weight(port), std::min(node.id(), neighbours.at(port)),
            std::max(node.id(), neighbours.at(port))};
  }

  /// Moves the root one link on, or with no_port, to this node.
  void turn_to(Port port) {
    if (parent != no_port) children.push_back(parent);
    std::erase(children, port);
    parent = port;
  }

  std::vector<Port> ports() const {
    std::vector<Port> all = children;
    if (parent != no_port) all.push_back(parent);
    std::ranges::sort(all);
    return all;
  }

  void show(View& view) const {
    view.id("fragment", name);
    view.state("state", parent != no_port, {"root", "member"});
    view.ports("tree", ports());
  }
};

}  // namespace congest::spanning
