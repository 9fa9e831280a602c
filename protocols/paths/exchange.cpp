// The speed workload for messages that differ by port: for a given number of rounds, every node sends another
// 48-bit value on each, and adds up all that it receives.
#include "sim/engine/adapter/protocol.hpp"

namespace congest::paths {
namespace {

struct Exchange {
  static Description describe() {
    return {.name = "exchange",
            .summary =
                "every link carries another 48 bits in every round; the speed workload for single messages",
            .problem = "exchange",
            .network = NetworkKind::incidence,
            .params = {Param::integer("rounds", "10", {0, 1e18}, "how long to exchange")}};
  }
  struct State {
    u64 sum;
  };
  explicit Exchange(Setup& setup)
      : rounds(setup.params().integer("rounds")), value(setup.message("VALUE", Uint{"value", 48})) {}

  void step(Node& node, State& me) const {
    u64 sum = node.round() == 1 ? node.id() : me.sum;
    for (const Mail mail : node.inbox()) sum += mail.read(value);
    me.sum = sum;
    const u32 degree = node.degree();
    if (node.round() > rounds || degree == 0) return node.halt();
    for (Port port = 0; port < degree; ++port)
      node.send(port, value, (sum * golden_ratio + port) & low_bits(48));
  }

  static u64 output(const State& me) { return me.sum; }
  static void show(const State& me, View& view) {
    view.number("sum", static_cast<double>(me.sum & low_bits(48)));
  }

  Round rounds;
  Message<Uint> value;
};

}  // namespace

ProtocolEntry exchange() { return protocol<Exchange>(); }

}  // namespace congest::paths
