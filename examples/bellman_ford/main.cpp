// Distances from a source: a node sends its own whenever that falls.
#include <congest/congest.hpp>

using namespace congest;

struct BellmanFord {
  static Description describe() {
    return {.name = "bellman_ford",
            .problem = "distances",
            .needs = {Need::edge_weights, Need::source},
            .facts = {Fact::nodes, Fact::max_edge_weight}};
  }
  struct State {
    u64 distance = never;
    Port parent = no_port;
  };
  Message<Uint> offer;
  explicit BellmanFord(Setup& setup) : offer(setup.message("OFFER", Uint{"length", setup.distance_bits()})) {}
  void step(Node& node, State& me) const {
    const u64 before = std::exchange(me.distance, node.is_source() ? 0 : me.distance);
    for (const Mail mail : node.inbox())
      if (const u64 via = mail.read(offer) + node.edge_weight(mail.port()); via < me.distance)
        me = {via, mail.port()};
    if (me.distance < before) node.send_all(offer, me.distance);
    node.rest();
  }
  static State output(const State& me) { return me; }
};

int main(int argc, char** argv) { return command_line<BellmanFord>(argc, argv); }
