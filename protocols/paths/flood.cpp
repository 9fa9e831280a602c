// One bit spreads from a source to its whole component, or as far as arcs lead, one link per round.
#include "protocols/paths/checkers.hpp"
#include "protocols/paths/source.hpp"
#include "sim/engine/adapter/protocol.hpp"

namespace congest::paths {
namespace {

struct Flood {
  static Description describe() {
    return {.name = "flood",
            .summary = "one bit spreads",
            .problem = "reach",
            .needs = {Need::source, Need::directed},
            .facts = {Fact::nodes},
            .is_broadcast = true,
            .is_asynchronous = true};
  }
  struct State {
    bool reached;
  };
  explicit Flood(Setup& setup)
      : source(source_of(setup)), is_directed(setup.is_directed()), token(setup.signal("TOKEN")) {}

  void step(Node& node, State& me) const {
    if (node.inbox().empty() && !node.is_source()) return node.rest();
    me.reached = true;
    for (const Mail mail : node.inbox()) node.drop(mail.port());
    for (Port port = 0; is_directed && port < node.degree(); ++port)
      if (!node.is_out(port)) node.drop(port);
    node.send_all(token);
    node.halt();
  }

  static bool output(const State& me) { return me.reached; }
  static void show(const State& me, View& view) { view.state("state", me.reached, {"waiting", "reached"}); }
  Verdict check(const Finished& run, const std::vector<bool>& got) const {
    return check_flood(run, source, got);
  }

  NodeId source;
  bool is_directed;
  Signal token;
};

}  // namespace

ProtocolEntry flood() { return protocol<Flood>(); }

}  // namespace congest::paths
