// Breadth-first trees, from a given root or an elected one.
//
// A wave spreads from the root, and echoes back with the tree's height h, which the root then sends down. All
// nodes of the component thus end in the same round, at most 3h + 1 after they began. Nodes that begin in
// different rounds end together too, but their tree need not be breadth-first.
#pragma once

#include "protocols/blocks/tree.hpp"

namespace congest {

namespace detail {

class Waves {
 public:
  /// Each wave carries its starter's id in that many bits, and dies where it meets a smaller one.
  Waves(Setup& setup, u32 id_bits);
  Task<Tree> grow(Node& node, std::optional<NodeId> own_wave, PhaseName name) const;

 private:
  struct Progress;
  void take_wave_or_echo(const Mail& mail, Tree& tree, Progress& progress) const;
  void answer(Node& node, const Tree& tree, Progress& progress) const;

  Message<Uint> wave_;
  Message<Uint, Uint> echo_, height_;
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

 private:
  detail::Waves waves_;
};

/// The least id of each component becomes its leader, and the root of its tree. Needs Fact::nodes.
class LeaderElection {
 public:
  explicit LeaderElection(Setup& setup) : waves_(setup, setup.id_bits()) {}
  Task<Tree> operator()(Node& node) const { return waves_.grow(node, node.id(), "election"); }

  static Round most_rounds(u64 height) { return 3 * height + 1; }

 private:
  detail::Waves waves_;
};

}  // namespace congest
