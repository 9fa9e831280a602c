// What an invariant sees. Unlike a node, it sees the whole network.
#pragma once

#include <any>
#include <memory>

#include "sim/graph/port_graph.hpp"
#include "sim/model/message/message.hpp"
#include "sim/model/view.hpp"

namespace congest {

namespace detail {
class InvariantWatch;
/// Thrown through the protocol's `invariant`.
struct BrokenInvariant : std::runtime_error {
  using std::runtime_error::runtime_error;
};
}  // namespace detail

/// The values that the nodes show, after a round in which some ran. Nodes go by position.
class NetworkSnapshot {
 public:
  const Instance& instance() const { return instance_; }
  Round round() const { return round_; }
  u32 nodes() const { return instance_.nodes(kind_); }
  /// In ascending order. Nothing has changed at the others.
  const std::vector<NodeId>& ran() const { return ran_; }

  const std::vector<Column>& columns_of(NodeId node) const {
    return columns_[node < instance_.vertices() ? 0 : 1];
  }
  /// As `show` gave it, and for a state its index. Throws ProtocolError if the node shows no such value.
  double value(NodeId node, std::string_view name) const { return values_[cell(node, name)]; }
  /// After the round before. In round 1 it is the present value.
  double before(NodeId node, std::string_view name) const { return earlier_[cell(node, name)]; }
  /// Those that the node marks under that name.
  std::vector<Port> ports(NodeId node, std::string_view name) const;
  bool has_halted(NodeId node) const { return halted_.at(node); }
  bool has_crashed(NodeId node) const { return crashed_.at(node); }
  /// The rounds so far in which it has sent that kind. Throws ProtocolError if links are shared.
  u64 times_sent(NodeId node, const Kind& kind) const;

  /// Each node's neighbours by port, and its id.
  const PortGraph& network() const;
  /// As errors name it, such as "node 17".
  std::string name(NodeId node) const { return instance_.node_name(kind_, node); }
  /// What `make` gave at the run's first call, such as the right answer. A run keeps one such value.
  template <class Make>
  const auto& once(const Make& make) const {
    if (!kept_.has_value()) kept_ = make();
    return std::any_cast<const decltype(make())&>(kept_);
  }

  /// Ends the run as invalid. The viewer marks the nodes.
  [[noreturn]] void fail(std::string_view invariant, const std::vector<NodeId>& nodes = {},
                         std::string_view cause = "") const;

 private:
  friend class detail::InvariantWatch;

  NetworkSnapshot(const Instance& instance, NetworkKind kind, const NetworkNumbering& numbering,
                  std::array<std::vector<Column>, 2> columns, std::size_t counted_kinds);
  std::size_t cell(NodeId node, std::string_view name) const;

  const Instance& instance_;
  NetworkKind kind_;
  NetworkNumbering numbering_;
  std::array<std::vector<Column>, 2> columns_;
  std::size_t width_;
  std::size_t counted_kinds_;
  Round round_ = 0;
  std::vector<NodeId> ran_;
  std::vector<double> values_, earlier_;
  std::vector<bool> halted_, crashed_;
  std::vector<u64> times_sent_;
  detail::PortSets port_sets_;
  mutable std::unique_ptr<const PortGraph> network_;
  mutable std::any kept_;
};

}  // namespace congest
