// Breadth-first trees, from a given root or an elected one.
//
// A wave spreads from the root, and echoes back with the tree's height h, which the root then sends down. All
// nodes of the component thus end in the same round, at most 3h + 1 after they began. Nodes that begin in
// different rounds end together too, but their tree need not be breadth-first.
#pragma once

#include "protocols/blocks/tree.hpp"
#include "sim/model/fields.hpp"

namespace congest {

namespace detail {

class Waves {
 public:
  /// Each wave carries its starter's id in that many bits, and dies where it meets a smaller one.
  Waves(Setup& setup, u32 id_bits);
  /// With `ports`, on the links that both ends name.
  Task<Tree> grow(Node& node, std::optional<NodeId> own_wave, PhaseName name,
                  std::optional<std::vector<Port>> ports = {}) const;
  /// Without `children`, each node first tells all its neighbours whether they are its parent.
  Task<Tree> measure(Node& node, Port parent, std::optional<std::vector<Port>> children) const;

 private:
  struct Progress;
  /// Tells each neighbour whether their link is named, and gives the ports on which they say so. Later mail
  /// that has come meanwhile goes to `take`.
  Task<std::vector<Port>> exchange_names(Node& node, std::vector<Port> ports,
                                         std::function<void(const Mail&)> take) const;
  Task<> spread_height(Node& node, Tree& tree) const;
  void take_height(const Mail& mail, Tree& tree) const;
  void take_wave_or_echo(const Mail& mail, Tree& tree, Progress& progress) const;
  void answer(Node& node, const Tree& tree, Progress& progress,
              const std::optional<std::vector<Port>>& ports) const;

  Message<Id> wave_;
  Message<Id, Uint> echo_;
  Message<Uint, Uint> height_;
  PipelineKinds pipeline_;
};

}  // namespace detail

/// Needs Fact::nodes, and at most one root in each component. The nodes of a component without one rest for
/// good.
class BfsTree {
 public:
  explicit BfsTree(Setup& setup) : waves_(setup, 0) {}
  Task<Tree> operator()(Node& node, bool is_root) const {
    return waves_.grow(node, is_root ? std::optional<NodeId>(0) : std::nullopt, "bfs tree");
  }
  /// On the links that both ends name. All nodes must then give their ports.
  Task<Tree> operator()(Node& node, bool is_root, std::vector<Port> ports) const {
    return waves_.grow(node, is_root ? std::optional<NodeId>(0) : std::nullopt, "bfs tree", std::move(ports));
  }

 private:
  detail::Waves waves_;
};

/// The least id of each component becomes its leader, and the root of its tree. Needs Fact::nodes.
class LeaderElection {
 public:
  explicit LeaderElection(Setup& setup) : waves_(setup, setup.id_bits()) {}
  Task<Tree> operator()(Node& node) const { return waves_.grow(node, node.id(), "election"); }
  /// On the links that both ends name. All nodes must then give their ports.
  Task<Tree> operator()(Node& node, std::vector<Port> ports) const {
    return waves_.grow(node, node.id(), "election", std::move(ports));
  }

  static Round most_rounds(u64 height) { return 3 * height + 1; }

 private:
  detail::Waves waves_;
};

/// The `Tree` of a rooted forest that the nodes have already, in at most 2h + 1 rounds. Needs Fact::nodes.
class GivenTree {
 public:
  explicit GivenTree(Setup& setup) : waves_(setup, 0) {}
  /// The parent is `no_port` at a root.
  Task<Tree> operator()(Node& node, Port parent, std::vector<Port> children) const {
    return waves_.measure(node, parent, std::move(children));
  }
  /// This form finds the children, by a message on every link.
  Task<Tree> operator()(Node& node, Port parent) const { return waves_.measure(node, parent, std::nullopt); }

 private:
  detail::Waves waves_;
};

}  // namespace congest
