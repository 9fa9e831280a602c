// A 3-approximate vertex cover in 2Δ + 1 rounds with no ids, after chapter 3 of Hirvonen and Suomela,
// Distributed Algorithms 2020.
//
// Each vertex has a white copy and a black one, and a white copy is linked to the neighbours' black ones. The
// white copies propose port by port, and a black one accepts its first proposal. That matching is maximal, so
// the vertices with a matched copy are a cover. Its edges form paths and cycles, of which any cover needs a
// third.
#include "protocols/blocks/blocks.hpp"
#include "protocols/cover/central/checker.hpp"

namespace congest::cover {
namespace {

class PortCover {
 public:
  static Description describe() {
    return {.name = "port_cover",
            .summary = "3-approximate vertex cover for unit weights, in 2Δ + 1 rounds and with no ids",
            .problem = "cover",
            .needs = {Need::unit_weights},
            .outputs = {OutputColumn::flag("in_cover"), OutputColumn::port("white_mate")}};
  }
  struct State {
    Port white_mate = no_port;
    Port black_mate = no_port;
    bool is_in_cover() const { return white_mate != no_port || black_mate != no_port; }
  };
  using Output = std::pair<bool, Port>;

  explicit PortCover(Setup& setup)
      : proposal_(setup.signal("PROPOSAL")),
        matched_(setup.signal("MATCHED")),
        accept_(setup.signal("ACCEPT")) {}

  Task<Output> run(Node& node, State& me) const {
    bool is_white_running = true;
    u32 suitors = node.degree();  // The white copies that may still propose to the black one.
    for (Port next = 0;; ++next) {
      if (is_white_running && me.white_mate != no_port) node.send_all(matched_);
      is_white_running = is_white_running && me.white_mate == no_port && next < node.degree();
      if (is_white_running) node.send(next, proposal_);
      if (!is_white_running && (suitors == 0 || me.black_mate != no_port)) break;
      for (const Mail mail : co_await node.next_round()) {
        if (mail.is(matched_)) --suitors;
        if (mail.is(proposal_) && me.black_mate == no_port) node.send(me.black_mate = mail.port(), accept_);
      }
      if (!is_white_running && (suitors == 0 || me.black_mate != no_port)) break;
      for (const Mail mail : co_await node.next_round()) me.white_mate = mail.port();
    }
    co_return Output(me.is_in_cover(), me.white_mate);
  }

  static void show(const State& me, View& view) {
    view.state("state", me.is_in_cover(), {"undecided", "in cover"});
    view.port("white mate", me.white_mate);
  }

  /// A matching within the paths and cycles is the dual.
  static Verdict check(const Finished& run, const std::vector<Output>& outputs) {
    std::vector<bool> in_cover;
    std::vector<bool> is_chosen(outputs.size());  // By some white copy.
    for (NodeId node = 0; node < outputs.size(); ++node) {
      in_cover.push_back(outputs[node].first);
      if (outputs[node].second != no_port)
        is_chosen[run.network().link(node, outputs[node].second).neighbour] = true;
    }
    std::vector<double> dual(run.instance.graph.hyperedges());
    std::vector<bool> is_paired(outputs.size());
    for (const bool starts_within : {false, true}) {
      for (NodeId first = 0; first < outputs.size(); ++first) {
        for (NodeId node = first;
             is_chosen[first] == starts_within && !is_paired[node] && outputs[node].second != no_port;) {
          const PortGraph::Link link = run.network().link(node, outputs[node].second);
          if (is_paired[link.neighbour]) break;
          dual[link.edge] = 1;
          is_paired[node] = is_paired[link.neighbour] = true;
          if (outputs[link.neighbour].second == no_port) break;
          node = run.network().link(link.neighbour, outputs[link.neighbour].second).neighbour;
        }
      }
    }
    return check_cover(run, in_cover, dual, 3).add("round_bound", 2 * u64{run.shape.max_degree} + 1);
  }

 private:
  Signal proposal_, matched_, accept_;
};

}  // namespace

ProtocolEntry port_cover() { return protocol<PortCover>(); }

}  // namespace congest::cover
