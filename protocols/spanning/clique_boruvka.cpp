// Borůvka's minimum spanning forest in the congested clique, in O(log N) rounds.
//
// A level is three rounds. Neighbours swap the names of their fragments. Each node sends its lightest
// outgoing edge to the node of least id, which has a link for every one. That node merges the fragments, and
// answers each with its new name, and whether its edge was taken. The live ports are those that may still
// lead out.
#include <map>

#include "protocols/spanning/fragment.hpp"

namespace congest::spanning {
namespace {

class CliqueBoruvka {
 public:
  static Description describe() {
    return {.name = "clique_boruvka",
            .summary = "a minimum spanning forest in the congested clique, in O(log N) rounds",
            .problem = "spanning_forest",
            .needs = {Need::signed_edge_weights, Need::clique},
            .facts = {Fact::id_bits, Fact::max_edge_weight}};
  }
  struct State {
    NodeId name;
    std::vector<Port> tree;
  };

  explicit CliqueBoruvka(Setup& setup)
      : name_(setup.message("FRAGMENT", Id{"name", setup}, Flag{"is_taken"})),
        lightest_(setup.message("LIGHTEST", weight_field(setup), Id{"other", setup})) {}

  Task<std::vector<Port>> run(Node& node, State& me) const {
    const NodeId merger = node.nth_id(0);
    Merging merging;
    me.name = node.id();
    for (Port taken = no_port;;) {
      for (Port port = 0; port < node.degree(); ++port)
        if (node.is_live(port)) node.send(port, name_, me.name, port == taken);
      Lightest lightest;
      for (const Mail mail : co_await node.next_round()) {
        const auto [name, is_taken] = mail.read(name_);
        const NodeId other = node.sender(mail);
        if (is_taken || mail.port() == taken) me.tree.push_back(mail.port());
        if (name == me.name) {
          node.drop(mail.port());
        } else {
          lightest.offer(key_of(node.edge_weight(mail.port()), node.id(), other), mail.port());
        }
      }
      const auto [weight, low, high] = lightest.edge;
      bool is_taken = false;
      if (node.id() != merger) {
        if (!lightest.is_found()) break;
        node.send_to(merger, lightest_, weight, low == node.id() ? high : low);
        std::tie(me.name, is_taken) = (co_await node.sleep_until(node.round() + 2))[0].read(name_);
      } else {
        Offers offers;
        if (lightest.is_found()) offers[merger] = lightest.edge;
        for (const Mail mail : co_await node.next_round()) {
          const auto [offered, other] = mail.read(lightest_);
          offers[node.sender(mail)] = key_of(offered, node.sender(mail), other);
        }
        if (offers.empty()) break;
        is_taken = answer(node, merging, offers);
        me.name = merging.name_of(merger);
        co_await node.next_round();
      }
      taken = is_taken ? lightest.port : no_port;
    }
    std::ranges::sort(me.tree);
    co_return me.tree;
  }

  static void show(const State& me, View& view) {
    view.id("fragment", me.name);
    view.ports("tree", me.tree);
  }

  /// Each level at least halves the fragments of a component.
  static Verdict check(const Finished& run, const std::vector<std::vector<Port>>& ports) {
    return check_spanning_forest(run, ports).add("round_bound", u64{3} * bits_for(ports.size() / 2) + 2);
  }

 private:
  using Offers = std::map<NodeId, EdgeKey>;

  /// The fragments, as the node of least id knows them.
  class Merging {
   public:
    NodeId name_of(NodeId id) {
      const auto found = merged_into_.find(id);
      return found == merged_into_.end() ? id : found->second = name_of(found->second);
    }
    void merge(NodeId one, NodeId other) {
      const NodeId first = name_of(one);
      const NodeId second = name_of(other);
      if (first == second) return;
      const bool keeps_first = size_[first] >= size_[second];
      merged_into_[keeps_first ? second : first] = keeps_first ? first : second;
      size_[first] = size_[second] = size_[first] + size_[second] + 1;
    }

   private:
    std::map<NodeId, NodeId> merged_into_;
    std::map<NodeId, u32> size_;  ///< Less one.
  };

  static EdgeKey key_of(i64 weight, NodeId one, NodeId other) {
    return {weight, std::min(one, other), std::max(one, other)};
  }

  /// Returns whether the node's own edge was taken.
  bool answer(Node& node, Merging& merging, const Offers& offers) const {
    std::map<NodeId, std::pair<EdgeKey, NodeId>> best;
    for (const auto& [id, edge] : offers) {
      auto& [key, offerer] = best.try_emplace(merging.name_of(id), edge, id).first->second;
      if (edge < key) std::tie(key, offerer) = std::pair(edge, id);
    }
    std::set<NodeId> winners;
    for (const auto& [name, offer] : best) {
      merging.merge(std::get<1>(offer.first), std::get<2>(offer.first));
      winners.insert(offer.second);
    }
    for (const auto& [id, edge] : offers)
      if (id != node.id()) node.send_to(id, name_, merging.name_of(id), winners.contains(id));
    return winners.contains(node.id());
  }

  Message<Id, Flag> name_;
  Message<Int, Id> lightest_;
};

}  // namespace

ProtocolEntry clique_boruvka() { return protocol<CliqueBoruvka>(); }

}  // namespace congest::spanning
