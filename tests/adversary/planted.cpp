// The command line, with protocols that have one fault each. Above each stands the least instance that shows
// it.
#include <congest/cover.hpp>
#include <congest/programs.hpp>
#include <csignal>

namespace {

using namespace congest;

/// Invalid: two neighbours of equal weight both join. One edge.
struct Ties {
  static Description describe() {
    return {.name = "ties", .problem = "independent_set", .facts = {Fact::max_weight}};
  }
  explicit Ties(Setup& setup)
      : bid(setup.message("BID", Uint{"weight", bits_for(setup.max_weight())})), join(setup.signal("JOIN")) {}

  Task<bool> run(Node& node) const {
    for (;;) {
      node.send_all(bid, node.weight());
      bool is_least = true;
      for (const Mail mail : co_await node.next_round())
        is_least = is_least && mail.read(bid) >= node.weight();
      if (is_least) {
        node.send_all(join);
        co_return true;
      }
      if (!(co_await node.next_round()).empty()) co_return false;
    }
  }

  Message<Uint> bid;
  Signal join;
};

/// Over the budget of 64 bits from degree 20 on. A star of 21 vertices.
struct Hubs {
  static Description describe() { return {.name = "hubs"}; }
  explicit Hubs(Setup& setup) : marks(setup.message("MARKS", List{Uint{"mark", 3}, 31})) {}

  Task<> run(Node& node) const {
    node.send_all(marks, std::vector<u64>(std::min(node.degree(), 31U)));
    co_return;
  }

  Message<List<Uint>> marks;
};

/// An exception once the edges at a node weigh 1000 together. One edge of that weight.
struct Heavy {
  static Description describe() { return {.name = "heavy", .needs = {Need::edge_weights}}; }
  explicit Heavy(Setup& /*setup*/) {}

  static Task<u64> run(Node& node) {
    u128 sum = 0;
    for (Port port = 0; port < node.degree(); ++port) sum += static_cast<u64>(node.edge_weight(port));
    if (sum >= 1000) throw std::out_of_range("no table for that sum");
    co_return static_cast<u64>(sum);
  }
};

/// Peels leaves, and so stalls on any cycle. A triangle.
struct Peel {
  static Description describe() { return {.name = "peel"}; }
  explicit Peel(Setup& setup) : gone(setup.signal("GONE")) {}

  Task<> run(Node& node) const {
    while (node.live_degree() > 1)
      for (const Mail mail : co_await node.next_mail()) node.drop(mail.port());
    node.send_all(gone);
  }

  Signal gone;
};

/// Takes a leaf's signal for that of a node of degree 3 or more. A star of 4 vertices.
struct Lookalikes {
  static Description describe() { return {.name = "lookalikes"}; }
  explicit Lookalikes(Setup& setup) : leaf(setup.signal("LEAF", "1")), branch(setup.signal("BRANCH", "1")) {}

  Task<bool> run(Node& node) const {
    if (node.degree() == 1) node.send_all(leaf);
    if (node.degree() >= 3) node.send_all(branch);
    const bool meets_a_leaf = (co_await node.next_round()).has(leaf);
    co_return meets_a_leaf;
  }

  Signal leaf, branch;
};

/// Floods without remembering, so it goes round a cycle for ever. A triangle.
struct Forgetful {
  static Description describe() { return {.name = "forgetful", .needs = {Need::source}}; }
  struct State {};
  explicit Forgetful(Setup& setup) : token(setup.signal("TOKEN")) {}

  void step(Node& node, State& /*me*/) const {
    for (Port port = 0; port < node.degree(); ++port)
      if (node.round() == 1 ? node.is_source() : port != node.inbox()[0].port()) node.send(port, token);
    node.rest();
  }
  static bool output(const State& /*me*/) { return true; }

  Signal token;
};

/// Claims that 12 rounds carry a flood anywhere. A path of 13 vertices, from its end.
struct Hasty {
  static Description describe() { return {.name = "hasty", .needs = {Need::source}}; }
  explicit Hasty(Setup& setup) : token(setup.signal("TOKEN")) {}

  Task<> run(Node& node) const {
    node.rest();
    if (!node.is_source()) co_await node.next_mail();
    node.send_all(token);
  }
  static Verdict check(const Finished& /*run*/, const std::vector<std::tuple<>>& /*outputs*/) {
    return Verdict().add("round_bound", 12);
  }

  Signal token;
};

/// Takes every vertex, and claims a ratio of 100 by a dual of zeros. One vertex.
struct Greedy {
  static Description describe() {
    return {.name = "greedy", .problem = "cover", .network = NetworkKind::incidence};
  }
  explicit Greedy(Setup& /*setup*/) {}

  static Task<bool> run(Node& /*node*/) { co_return true; }
  static Verdict check(const Finished& run, std::vector<bool> in_cover) {
    in_cover.resize(run.instance.vertices());
    return check_cover(run, in_cover, std::vector<double>(run.instance.hyperedges()), 100);
  }
};

/// Crashes, or with `spin` never returns, at a hyperedge of 5 vertices. One such hyperedge.
struct Fragile {
  static Description describe() {
    return {.name = "fragile",
            .network = NetworkKind::incidence,
            .params = {Param::choice("how", {"crash", "spin"}, "")}};
  }
  struct Server {};
  struct Client {};
  explicit Fragile(Setup& setup) : spins(setup.params().text("how") == "spin") {}

  static void step(Node& node, Server& /*me*/) { node.halt(); }
  void step(Node& node, Client& /*me*/) const {
    for (volatile bool goes_on = spins && node.degree() >= 5; goes_on;) continue;
    if (node.degree() >= 5) std::raise(SIGSEGV);
    node.halt();
  }
  static bool output(const Server& /*me*/) { return true; }
  static bool output(const Client& /*me*/) { return true; }

  bool spins;
};

}  // namespace

int main(int argc, char** argv) {
  return command_line<Ties, Hubs, Heavy, Peel, Lookalikes, Forgetful, Hasty, Greedy, Fragile>(argc, argv);
}
