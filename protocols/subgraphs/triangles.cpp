// Each node counts the triangles that it is in, in O(Δ) rounds.
//
// A node streams its neighbours' ids to each of them, as many in a round as fit. An id that is among the
// receiver's own neighbours closes a triangle, which it hears of from both other corners.
#include "protocols/blocks/blocks.hpp"
#include "protocols/subgraphs/checker.hpp"

namespace congest::subgraphs {
namespace {

struct Triangles {
  static Description describe() {
    return {.name = "triangles",
            .summary = "counts triangles by streaming the neighbours' ids, in O(Δ) rounds",
            .problem = "triangles",
            .facts = {Fact::nodes},
            .is_broadcast = true};
  }
  struct State {
    u64 closings = 0;
  };
  explicit Triangles(Setup& setup)
      : hello(setup.message("HELLO", Id{"id", setup}, Uint{"degree", ceil_log2(setup.nodes())})),
        neighbour(setup.message("NEIGHBOUR", Id{"id", setup})),
        budget(setup.budget()) {
    setup.share_links();
  }

  Task<u64> run(Node& node, State& me) const {
    if (node.degree() == 0) co_return 0;
    std::vector<NodeId> ids;
    u64 awaited = 0;
    for (const Mail mail : co_await neighbour_exchange(node, hello, node.id(), node.degree())) {
      ids.push_back(get<0>(mail.read(hello)));
      awaited += get<1>(mail.read(hello));
    }
    std::ranges::sort(ids);
    for (std::size_t sent = 0;;) {
      // Queueing all at once would send the same bits, but hold degree² ids in memory.
      while (sent < ids.size() && node.queued(0) == 0) node.queue_all(neighbour, ids[sent++]);
      if (sent == ids.size() && awaited == 0) co_return me.closings / 2;
      for (const Mail mail : co_await node.next_mail(sent < ids.size() ? node.round() + 1 : never)) {
        me.closings += std::ranges::binary_search(ids, mail.read(neighbour)) ? 1U : 0U;
        --awaited;
      }
    }
  }

  static void show(const State& me, View& view) {
    view.number("triangles", static_cast<double>(me.closings) / 2);
  }
  Verdict check(const Finished& run, const std::vector<u64>& counts) const {
    return check_triangles(run, counts)
        .add("round_bound",
             ceil_div(hello.bits(), budget) + ceil_div(run.shape.max_degree * neighbour.bits(), budget));
  }

  Message<Id, Uint> hello;
  Message<Id> neighbour;
  u64 budget;
};

}  // namespace

ProtocolEntry triangles() { return protocol<Triangles>(); }

}  // namespace congest::subgraphs
