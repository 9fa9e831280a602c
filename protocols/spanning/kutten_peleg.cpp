// Kutten and Peleg's minimum spanning forest, in O(D + √N log* N) rounds.
//
// Controlled growth leaves O(√N) fragments. The edges between them then go up a BFS tree, lightest first, and
// each node drops those that close a cycle among the fragments. What reaches the root completes the forest.
#include "protocols/paths/all_pairs_checker.hpp"
#include "protocols/spanning/controlled_growth.hpp"

namespace congest::spanning {
namespace {

/// The fragments that a node has seen joined.
class Unions {
 public:
  /// Returns false if the two were joined already.
  bool join(NodeId one, NodeId other) {
    one = find(one);
    other = find(other);
    if (one != other) towards_[one] = other;
    return one != other;
  }

 private:
  NodeId find(NodeId name) {
    NodeId top = name;
    while (towards_.contains(top)) top = towards_[top];
    while (name != top) name = std::exchange(towards_[name], top);
    return top;
  }
  std::map<NodeId, NodeId> towards_;
};

class KuttenPeleg {
 public:
  static Description describe() {
    return {.name = "kutten_peleg",
            .summary = "a minimum spanning forest in O(D + √N log* N) rounds",
            .problem = "spanning_forest",
            .needs = {Need::signed_edge_weights},
            .facts = {Fact::nodes, Fact::max_edge_weight}};
  }
  using State = Fragment;

  explicit KuttenPeleg(Setup& setup)
      : root_of_n_(Round{1} << ceil_div(ceil_log2(setup.nodes()), 2)),
        budget_(setup.budget()),
        growth_(setup, root_of_n_ / 2),
        elect_(setup),
        crossing_(setup.message("CROSSING", weight_field(setup), Id{"one", setup}, Id{"other", setup},
                                Id{"from", setup}, Id{"to", setup})),
        chosen_(setup.message("CHOSEN", Id{"one", setup}, Id{"other", setup})) {}

  Task<> run(Node& node, State& me) const {
    node.phase("fragments");
    me.name = node.id();
    for (Round reach = 1; reach < root_of_n_; reach *= 2) co_await growth_.phase(node, me, reach);
    const std::vector<NodeId> names = co_await growth_.names_around(node, me);

    node.phase("election");
    const Tree tree = co_await elect_(node);

    node.phase("upcast");
    std::vector<Crossing> crossings;
    for (Port port = 0; port < node.degree(); ++port)
      if (me.name < names.at(port))
        crossings.push_back(std::tuple_cat(me.edge_at(node, port), std::pair(me.name, names.at(port))));
    Unions unions;
    crossings = co_await tree.upcast(crossing_, std::move(crossings), [&](const Crossing& edge) {
      return unions.join(get<3>(edge), get<4>(edge));
    });

    node.phase("downcast");
    std::vector<Ends> chosen;
    chosen.reserve(crossings.size());
    for (const Crossing& edge : crossings) chosen.emplace_back(get<1>(edge), get<2>(edge));
    co_await tree.downcast(chosen_, std::move(chosen), [&](const Ends& ends) {
      if (const auto [one, other] = ends; one == node.id() || other == node.id())
        me.children.push_back(static_cast<Port>(std::ranges::find(me.neighbours, one ^ other ^ node.id()) -
                                                me.neighbours.begin()));
    });
  }

  static std::vector<Port> output(const State& me) { return me.ports(); }
  static void show(const State& me, View& view) { me.show(view); }

  Verdict check(const Finished& run, const std::vector<std::vector<Port>>& ports) const {
    const u64 height = tallest_leader_tree(run);
    const u64 fragments = 2 * ports.size() / root_of_n_;
    const Round per_item = ceil_div(std::max<u64>(crossing_.bits(), 64), budget_) + 1;
    Round bound = 1 + LeaderElection::most_rounds(height) + 2 * (height + fragments + 1) * per_item;
    for (Round reach = 1; reach < root_of_n_; reach *= 2) bound += growth_.rounds_of_phase(reach);
    return check_spanning_forest(run, ports).add("round_bound", bound);
  }

 private:
  using Crossing = Message<Int, Id, Id, Id, Id>::Value;  ///< An edge, and the two fragments.
  using Ends = Message<Id, Id>::Value;

  Round root_of_n_;  ///< Rounded up to a power of 2.
  u64 budget_;
  ControlledGrowth growth_;
  LeaderElection elect_;
  Message<Int, Id, Id, Id, Id> crossing_;
  Message<Id, Id> chosen_;
};

}  // namespace

ProtocolEntry kutten_peleg() { return protocol<KuttenPeleg>(); }

}  // namespace congest::spanning
