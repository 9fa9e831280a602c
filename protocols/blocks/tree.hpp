// What nodes can do over a rooted spanning tree of their component.
//
// Work that goes up ends by echo: at a node once its subtree is done, and at the root last. Work that goes
// down starts whenever the root does, and ends in one round at all nodes. Messages may have any length.
#pragma once

#include <map>
#include <queue>

#include "protocols/blocks/neighbours.hpp"
#include "sim/model/setup.hpp"

namespace congest {

namespace detail {
struct PipelineKinds {
  explicit PipelineKinds(Setup& setup);
  Signal end;
  Message<Uint> duration;
};
template <class... Fields>
using ValueOf = typename Message<Fields...>::Value;
template <class Item>
bool always(const Item& /*item*/) {
  return true;
}
}  // namespace detail

/// A node's place in the tree.
class Tree {
 public:
  Tree(Node& node, const detail::PipelineKinds& kinds) : node_(&node), kinds_(&kinds) {}

  bool is_root() const { return parent == no_port; }

  /// Up: combines the values of the node's subtree.
  template <class... Fields, class Combine>
  Task<detail::ValueOf<Fields...>> convergecast(const Message<Fields...>& kind,
                                                detail::ValueOf<Fields...> value, Combine combine) const {
    const DefaultPhase phase("convergecast");
    go_up();
    for (std::size_t heard = 0; heard < children.size();) {
      for (const Mail mail : co_await node_->next_mail()) {
        value = combine(std::move(value), mail.read(kind));
        ++heard;
      }
    }
    if (!is_root()) queue_value(*node_, parent, kind, value);
    co_await sent_up();
    co_return value;
  }

  /// Down: gives all nodes the root's value.
  template <class... Fields>
  Task<detail::ValueOf<Fields...>> broadcast(const Message<Fields...>& kind,
                                             detail::ValueOf<Fields...> value = {}) const {
    const DefaultPhase phase("broadcast");
    has_gone_up_ = false;
    if (!is_root())
      for (const Mail mail : co_await node_->next_mail()) value = mail.read(kind);
    for (const Port child : children) queue_value(*node_, child, kind, value);
    co_await node_->sleep_until(node_->round() + (height - depth) * node_->rounds_for(bits_of(kind, value)));
    co_return value;
  }

  /// Up and down: gives all nodes the combination of all values.
  template <class... Fields, class Combine>
  Task<detail::ValueOf<Fields...>> aggregate(const Message<Fields...>& kind, detail::ValueOf<Fields...> value,
                                             Combine combine) const {
    const DefaultPhase phase("aggregate");
    value = co_await convergecast(kind, std::move(value), std::move(combine));
    co_return co_await broadcast(kind, std::move(value));
  }

  /// Up and down: all nodes go on in the same round, once the last of them has come here.
  Task<> barrier() const;

  /// Up: gives the root all nodes' items, in ascending order, and the others none. Each node offers those of
  /// its subtree to keep(item) in that order, and passes on only what that accepts.
  template <class... Fields, class Keep = bool (*)(const detail::ValueOf<Fields...>&)>
  Task<std::vector<detail::ValueOf<Fields...>>> upcast(
      const Message<Fields...>& kind, std::vector<detail::ValueOf<Fields...>> items,
      Keep keep = detail::always<detail::ValueOf<Fields...>>) const {
    using Item = detail::ValueOf<Fields...>;
    const DefaultPhase phase("upcast");
    go_up();
    std::priority_queue pending(std::greater<Item>(), std::exchange(items, {}));
    std::map<Port, std::optional<Item>> newest;  // From each child that may send more, which will be no less.
    for (const Port child : children) newest[child];
    for (;;) {
      const auto slowest =
          std::ranges::min_element(newest, {}, [](const auto& entry) -> auto& { return entry.second; });
      for (; !pending.empty() && (newest.empty() || pending.top() <= slowest->second); pending.pop())
        if (keep(pending.top()))
          is_root() ? items.push_back(pending.top()) : queue_value(*node_, parent, kind, pending.top());
      if (newest.empty()) break;
      for (const Mail mail : co_await node_->next_mail()) {
        if (mail.is(kinds_->end)) {
          newest.erase(mail.port());
        } else {
          pending.push(newest[mail.port()].emplace(mail.read(kind)));
        }
      }
    }
    if (!is_root()) node_->queue(parent, kinds_->end);
    co_await sent_up();
    co_return items;
  }

  /// Down: each node calls see(item) for the root's items, in their order. If that returns false, the item
  /// goes no further.
  template <class... Fields, class See>
  Task<> downcast(const Message<Fields...>& kind, std::vector<detail::ValueOf<Fields...>> items,
                  See see) const {
    const DefaultPhase phase("downcast");
    has_gone_up_ = false;
    const auto take = [&](const detail::ValueOf<Fields...>& item) {
      if constexpr (std::is_void_v<decltype(see(item))>) {
        see(item);
      } else if (!see(item)) {
        return;
      }
      for (const Port child : children) queue_value(*node_, child, kind, item);
    };
    Round end = never;
    if (is_root()) {
      Tally lengths;
      for (const auto& item : items) lengths.add({1, bits_of(kind, item), bits_of(kind, item)});
      end = announce_downcast(downcast_rounds(lengths));
      for (const auto& item : items) take(item);
    }
    while (node_->round() < end) {
      for (const Mail mail : co_await node_->next_mail(end)) {
        if (end == never) {
          end = announce_downcast(mail.read(kinds_->duration));
        } else {
          take(mail.read(kind));
        }
      }
    }
  }

  Port parent = no_port;
  std::vector<Port> children;  ///< In ascending order.
  u32 depth = 0;
  u32 height = 0;     ///< Of the whole tree.
  NodeId leader = 0;  ///< The root's id, if it was elected.

 private:
  void go_up() const;
  /// Until the last bit has left for the parent, which sends nothing before it has that.
  [[nodiscard]] detail::Wait sent_up() const;
  Round downcast_rounds(const Tally& items) const;
  /// Tells the children how long the downcast takes in all, and returns the round in which it ends.
  Round announce_downcast(Round rounds) const;

  Node* node_;
  const detail::PipelineKinds* kinds_;
  mutable bool has_gone_up_ = false;
};

}  // namespace congest
