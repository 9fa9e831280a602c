// The moves that all cover protocols share.
#pragma once

#include "protocols/cover/central/checker.hpp"
#include "protocols/cover/parts/arithmetic.hpp"
#include "protocols/cover/parts/standing.hpp"

namespace congest::cover {

/// A vertex joins the cover, and its edges are covered.
class CoverProtocol {
 protected:
  explicit CoverProtocol(Setup& setup, NetworkKind network = NetworkKind::incidence)
      : join_(setup.signal("JOIN")),
        covered_(network == NetworkKind::graph ? join_ : setup.signal("COVERED")) {}

  void join(Node& node, Standing& standing) const {
    node.send_all(join_);
    standing = Standing::joined;
    node.halt();
  }

  /// A client that got JOIN tells all its servers and halts. Returns whether it did.
  bool become_covered(Node& node, Standing& standing) const {
    if (!node.inbox().has(join_)) return false;
    node.send_all(covered_);
    stop(node, standing);
    return true;
  }

  /// A vertex drops the edges that are now covered, and halts if none is left. Returns whether it halted.
  bool drop_covered(Node& node, Standing& standing) const {
    for (const Mail mail : node.inbox())
      if (mail.is(covered_)) node.drop(mail.port());
    if (node.live_degree() == 0) stop(node, standing);
    return node.live_degree() == 0;
  }

  static void stop(Node& node, Standing& standing) {
    standing = Standing::done;
    node.halt();
  }

  Signal join_;
  Signal covered_;  ///< On the graph itself, a neighbour's JOIN says that the edge is covered.
};

/// The output of a vertex that keeps the dual of each edge at its port.
template <class Edge>
VertexShare share_of(Standing standing, std::span<const Edge> edges, const Rational& scale = 1) {
  VertexShare share{standing == Standing::joined, {}};
  share.second.reserve(edges.size());
  for (const Edge& edge : edges) {
    if constexpr (requires { edge.dual.exact(); }) {
      share.second.push_back(edge.dual.exact());
    } else {
      share.second.emplace_back(edge.dual);
    }
    if (scale != 1) share.second.back() /= scale;
  }
  return share;
}

}  // namespace congest::cover
