// The distributed greedy: O(log Δ) times the optimum in expectation, in rounds that do not grow with f.
//
// A vertex's span is its live hyperedges per weight, rounded up to a power of 2. It is a candidate if no
// vertex that shares a live hyperedge has a larger span, and joins with probability 1 / (the median number of
// candidates in its live hyperedges). An iteration is six rounds.
//
// After Jia, Rajaraman, Suel (2002). A reconstruction.
#include "protocols/blocks/blocks.hpp"
#include "protocols/cover/central/checker.hpp"
#include "protocols/cover/parts/schedule.hpp"
#include "protocols/cover/parts/standing.hpp"

namespace congest::cover {
namespace {

class Jrs {
 public:
  static Description describe() {
    return {.name = "jrs",
            .summary = "the randomised distributed greedy: O(log Δ) times the optimum in expectation",
            .problem = "cover",
            .network = NetworkKind::incidence,
            .facts = {Fact::rank, Fact::max_degree, Fact::max_weight}};
  }
  struct Server {
    i64 span = 0;  ///< Its logarithm.
    Standing standing = Standing::open;
  };
  struct Client {
    Standing standing = Standing::open;
  };

  explicit Jrs(Setup& setup)
      : endless_span_(bits_for(setup.max_degree()) + 1),
        span_(setup.message("SPAN", span_field(setup))),
        largest_(setup.message("LARGEST", span_field(setup))),
        candidate_(setup.signal("CANDIDATE")),
        support_(setup.message("SUPPORT", Uint{"candidates", bits_for(setup.rank())})),
        join_(setup.message("JOIN", Uint{"weight", bits_for(setup.max_weight())},
                            Uint{"covers", bits_for(setup.max_degree())})),
        covered_(setup.signal("COVERED")) {}

  Task<bool> run(Node& node, Server& me) const {
    while (node.live_degree() != 0) {
      const Round next_iteration = node.round() + 6;
      node.send_all(span_, me.span = span_of(node));
      if (largest_in(co_await node.next_mail(), largest_) == me.span) {
        node.send_all(candidate_);
        const u64 support = median_support(co_await node.next_mail());
        if (node.random().below(support) == 0) {
          node.send_all(join_, node.weight(), node.live_degree());
          me.standing = Standing::joined;
          co_return true;
        }
      }
      for (const Mail mail : co_await node.sleep_until(next_iteration)) node.drop(mail.port());
    }
    me.standing = Standing::done;
    co_return false;
  }

  /// Gives the shares of their weight that the vertices which covered the hyperedge put on it.
  Task<double> run(Node& node, Client& me) const {
    for (;;) {
      const i64 largest = largest_in(co_await node.next_mail(), span_);
      node.send_all(largest_, largest);
      const Inbox candidates = co_await node.sleep_until(node.round() + 2);
      for (const Mail mail : candidates) node.send(mail.port(), support_, candidates.size());
      const Inbox joined = co_await node.sleep_until(node.round() + 2);
      if (joined.empty()) continue;
      double price = 0;
      for (const Mail mail : joined)
        price +=
            static_cast<double>(get<0>(mail.read(join_))) / static_cast<double>(get<1>(mail.read(join_)));
      node.send_all(covered_);
      me.standing = Standing::done;
      co_return price;
    }
  }

  static void show(const Server& me, View& view) {
    view.number("log span", static_cast<double>(me.span));
    show_vertex(view, me.standing);
  }
  static void show(const Client& me, View& view) { show_edge(view, me.standing); }

  static Verdict check(const Finished& run, const std::vector<bool>& in_cover,
                       const std::vector<double>& prices) {
    return with_schedule(check_cover_by_prices(run, in_cover, prices), run.rounds, {0, 6});
  }

 private:
  Int span_field(Setup& setup) const {
    return {"log", bits_for(std::max(bits_for(setup.max_weight()), endless_span_)) + 1};
  }

  i64 span_of(const Node& node) const {
    if (node.weight() == 0) return endless_span_;
    // The guess is at most 1 too low, and never too high.
    const i64 log = i64{bits_for(node.live_degree())} - bits_for(node.weight());
    const bool is_enough = log >= 0 ? u128{node.weight()} << log >= node.live_degree()
                                    : node.weight() >= u128{node.live_degree()} << -log;
    return is_enough ? log : log + 1;
  }

  static i64 largest_in(const Inbox& inbox, const Message<Int>& kind) {
    i64 largest = inbox[0].read(kind);
    for (const Mail mail : inbox) largest = std::max(largest, mail.read(kind));
    return largest;
  }

  u64 median_support(const Inbox& inbox) const {
    std::vector<u64> supports;
    for (const Mail mail : inbox) supports.push_back(mail.read(support_));
    const auto middle = supports.begin() + std::ssize(supports) / 2;
    std::ranges::nth_element(supports, middle);
    return *middle;
  }

  u32 endless_span_;  ///< Of a vertex without weight: above all others.
  Message<Int> span_, largest_;
  Signal candidate_;
  Message<Uint> support_;
  Message<Uint, Uint> join_;
  Signal covered_;
};

}  // namespace

ProtocolEntry jrs() { return protocol<Jrs>(); }

}  // namespace congest::cover
