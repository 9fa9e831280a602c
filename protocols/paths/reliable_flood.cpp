// A flood that reaches the source's whole component although messages are lost, by way of reliable links.
#include "protocols/blocks/blocks.hpp"

namespace congest::paths {
namespace {

struct ReliableFlood {
  static Description describe() {
    return {.name = "reliable_flood",
            .summary = "one bit spreads over links that lose messages, by acknowledgements and repeats",
            .problem = "reach",
            .needs = {Need::source},
            .params = {Param::integer("attempts", "", {1, 1e18},
                                      "after so many a link is given up; if unset, never")},
            .is_asynchronous = true};
  }
  struct State {
    bool reached;
  };
  explicit ReliableFlood(Setup& setup)
      : token(setup, "TOKEN"),
        attempts(setup.params().has("attempts") ? setup.params().integer("attempts") : never) {}

  Task<> run(Node& node, State& me) const {
    ReliableKind<>::Links links(node, token, attempts);
    std::vector<bool> has_it(node.degree());
    if (!node.is_source())
      for (const auto& [port, nothing] : co_await links.receive()) has_it[port] = true;
    me.reached = true;
    for (Port port = 0; port < node.degree(); ++port)
      if (!has_it[port]) links.send(port);
    for (;;) co_await links.receive();
  }

  static bool output(const State& me) { return me.reached; }
  static void show(const State& me, View& view) { view.state("state", me.reached, {"waiting", "reached"}); }

  ReliableKind<> token;
  u64 attempts;
};

}  // namespace

ProtocolEntry reliable_flood() { return protocol<ReliableFlood>(); }

}  // namespace congest::paths
