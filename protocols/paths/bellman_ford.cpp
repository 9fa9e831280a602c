// Bellman and Ford's shortest paths from one source, in at most N rounds.
//
// A node sends its distance whenever that falls. After round r, all paths of fewer than r edges are known.
// Only its tail knows the weight of an arc, so in a directed graph the sender adds it, and else the receiver.
#include "protocols/blocks/blocks.hpp"
#include "protocols/family.hpp"
#include "protocols/paths/checkers.hpp"
#include "protocols/paths/source.hpp"

namespace congest::paths {
namespace {

struct BellmanFord {
  static Description describe() {
    return {.name = "bellman_ford",
            .summary = "distances from the source by the edge weights, in at most N rounds",
            .problem = "distances",
            .needs = {Need::edge_weights, Need::source, Need::directed},
            .facts = {Fact::nodes, Fact::max_edge_weight},
            .is_broadcast = true,
            .is_asynchronous = true};
  }
  struct State {
    u64 distance = never;
    Port parent = no_port;
  };
  explicit BellmanFord(Setup& setup)
      : source(source_of(setup)),
        is_directed(setup.is_directed()),
        offer(setup.message("DISTANCE", Uint{"length", setup.distance_bits()})) {}

  Task<> run(Node& node, State& me) const {
    if (node.is_source()) me.distance = 0;
    for (u64 sent = never;;) {
      if (std::exchange(sent, me.distance) != me.distance) announce(node, me.distance);
      node.rest();
      for (const Mail mail : co_await node.next_mail())
        if (const u64 via =
                mail.read(offer) + static_cast<u64>(is_directed ? 0 : node.edge_weight(mail.port()));
            via < me.distance)
          me = {via, mail.port()};
    }
  }

  void announce(Node& node, u64 distance) const {
    if (!is_directed) return node.send_all(offer, distance);
    for (Port port = 0; port < node.degree(); ++port)
      if (node.is_out(port)) node.send(port, offer, distance + static_cast<u64>(node.arc_weight(port)));
  }

  static State output(const State& me) { return me; }
  static void show(const State& me, View& view) {
    view.length("distance", me.distance);
    view.state("state", me.distance != never, {"waiting", "reached"});
    view.port("parent", me.parent);
  }
  Verdict check(const Finished& run, const std::vector<State>& outputs) const {
    return check_shortest_paths(run, source, members_of(outputs, &State::distance),
                                members_of(outputs, &State::parent))
        .add("round_bound", outputs.size());
  }

  NodeId source;
  bool is_directed;
  Message<Uint> offer;
};

}  // namespace

ProtocolEntry bellman_ford() { return protocol<BellmanFord>(); }

}  // namespace congest::paths
