// Makes any protocol's cover minimal.
//
// A cover vertex is spare if each of its hyperedges has another. Each hyperedge names its heaviest spare
// vertex, with ties broken by fresh coins, and a vertex that all its hyperedges name leaves. One that is not
// spare never will be, so it stays and halts. Neighbours start in different rounds, so each step waits for
// all live ports.
#include "protocols/blocks/blocks.hpp"
#include "protocols/cover/central/checker.hpp"
#include "protocols/cover/parts/standing.hpp"

namespace congest::cover {
namespace {

class Pruning {
 public:
  struct Vertex {
    Standing standing = Standing::open;
  };
  static void show(const Vertex& me, View& view) { show_vertex(view, me.standing); }

 protected:
  using Bid = std::tuple<u64, u64>;
  static constexpr u32 coin_bits = 16;

  static Description describe_on(NetworkKind network) {
    return {.name = "prune",
            .problem = "cover",
            .network = network,
            .facts = {Fact::max_weight},
            .own_check = Description::OwnCheck::replaces};
  }
  explicit Pruning(Setup& setup)
      : was_in_(setup.input<bool>("in_cover")),
        in_(setup.signal("IN")),
        out_(setup.signal("OUT")),
        bid_(setup.message("SPARE", Uint{"weight", bits_for(setup.max_weight())}, Uint{"coins", coin_bits})),
        stay_(setup.signal("STAY")) {
    setup.share_links();
  }

  /// Returns `is_in`.
  bool say_whether_in(Node& node, Vertex& me, bool is_in) const {
    node.queue_all(is_in ? in_ : out_);
    me.standing = is_in ? Standing::joined : Standing::done;
    return is_in;
  }

  Bid bid(Node& node) const {
    const u64 coins = node.random().below(u64{1} << coin_bits);
    node.queue_all(bid_, node.weight(), coins);
    return {node.weight(), coins};
  }

  /// Returns how many of the live ports send this, and drops them if asked to.
  static Task<u32> count(Node& node, Mailbox& mailbox, const Signal& signal, bool drops) {
    u32 senders = 0;
    for (Port port = 0; port < node.degree(); ++port) {
      if (!node.is_live(port)) continue;
      if (const Letter letter = co_await mailbox.from(port); !letter.is(signal)) continue;
      ++senders;
      if (drops) node.drop(port);
    }
    co_return senders;
  }

  struct Highest {
    std::optional<Bid> bid;
    Port port = no_port;
  };
  /// Drops the ports that STAY.
  Task<Highest> hear_bids(Node& node, Mailbox& mailbox) const {
    Highest highest;
    for (Port port = 0; port < node.degree(); ++port) {
      if (!node.is_live(port)) continue;
      if (const Letter letter = co_await mailbox.from(port); letter.is(stay_)) {
        node.drop(port);
      } else if (letter.read(bid_) > highest.bid) {
        highest = {letter.read(bid_), port};
      }
    }
    co_return highest;
  }

  NodeInput<bool> was_in_;
  Signal in_, out_;
  Message<Uint, Uint> bid_;
  Signal stay_;
};

/// An iteration is four rounds.
class OnIncidence : public Pruning {
 public:
  static Description describe() { return describe_on(NetworkKind::incidence); }
  using Server = Vertex;
  struct Client {};
  explicit OnIncidence(Setup& setup) : Pruning(setup), yes_(setup.signal("YES")), no_(setup.signal("NO")) {}

  Task<bool> run(Node& node, Server& me) const {
    Mailbox mailbox(node);
    for (bool is_in = node.input(was_in_); say_whether_in(node, me, is_in);) {
      if (const u32 covered_only_here = co_await count(node, mailbox, no_, false); covered_only_here != 0) {
        node.queue_all(stay_);
        co_return true;
      }
      bid(node);
      const u32 naming_another = co_await count(node, mailbox, no_, false);
      is_in = naming_another != 0;
    }
    co_return false;
  }

  Task<> run(Node& node, Client& /*me*/) const {
    Mailbox mailbox(node);
    for (u32 in_cover = node.degree(); node.live_degree() != 0;) {
      in_cover -= co_await count(node, mailbox, out_, true);
      node.queue_all(in_cover > 1 ? yes_ : no_);
      const Highest highest = co_await hear_bids(node, mailbox);
      for (Port port = 0; port < node.degree(); ++port)
        if (node.is_live(port)) node.queue(port, port == highest.port ? yes_ : no_);
    }
  }

  static Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                       const std::vector<std::tuple<>>& /*clients*/) {
    return check_pruned_cover(run, in_cover);
  }

 private:
  Signal yes_, no_;
};

/// Both ends of an edge see what it would see, so an iteration is two rounds.
class OnGraph : public Pruning {
 public:
  static Description describe() { return describe_on(NetworkKind::graph); }
  using State = Vertex;
  explicit OnGraph(Setup& setup) : Pruning(setup) {}

  Task<bool> run(Node& node, State& me) const {
    Mailbox mailbox(node);
    for (bool is_in = node.input(was_in_); say_whether_in(node, me, is_in);) {
      if (const u32 covered_only_here = co_await count(node, mailbox, out_, true); covered_only_here != 0) {
        node.queue_all(stay_);
        co_return true;
      }
      const Bid own = bid(node);
      const Highest highest = co_await hear_bids(node, mailbox);
      is_in = highest.bid >= own;
    }
    co_return false;
  }

  static Verdict check(const Finished& run, const std::vector<bool>& in_cover) {
    return check_pruned_cover(run, in_cover);
  }
};

}  // namespace

ProtocolEntry pruning(NetworkKind network) {
  return network == NetworkKind::graph ? protocol<OnGraph>() : protocol<OnIncidence>();
}

}  // namespace congest::cover
