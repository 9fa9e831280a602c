// Invariants, isolation and time limits, for protocols in C++.
#include "protocols/cover/parts/invariants.hpp"

#include <congest/programs.hpp>

#include "protocols/cover/parts/moves.hpp"
#include "tests/helpers.hpp"
#include "tests/thread_ranks.hpp"

namespace congest::test {
namespace {

/// MWHVC in doubles, with α = 2 and β = 1/4. Servers send their offers, and clients their deals.
class PlantedMwhvc : cover::CoverProtocol {
 public:
  struct Server {
    double load;
    double live_deals;
    cover::Standing standing;
  };
  struct Client {
    double deal;
    double dual;
    cover::Standing standing;
  };

  static Description describe() {
    return {.name = "planted",
            .network = NetworkKind::incidence,
            .facts = {Fact::max_degree},
            .params = {Param::text("fault", "none", "")}};
  }
  explicit PlantedMwhvc(Setup& setup)
      : CoverProtocol(setup),
        fault_(setup.params().text("fault")),
        claims_{0.25, 2, 2, setup.max_degree()},
        amount_(setup.message("AMOUNT", Real{"value"})),
        multiplied_(setup.message("MULTIPLIED", Tag{"1"}, Real{"value"})),
        raise_(setup.signal("RAISE", "11")),
        stuck_(setup.signal("STUCK", "10")) {}

  void step(Node& node, Server& me) const {
    const auto weight = static_cast<double>(node.weight());
    if (node.degree() == 0) return node.halt();
    if (node.round() == 1)
      return node.send_all(amount_,
                           claims_.beta * weight / node.degree() / (fault_ == "starts_low" ? 1000 : 1));
    if (node.round() % 4 == 3) {
      me.live_deals = 0;
      for (const Mail mail : node.inbox())
        me.live_deals += mail.is(amount_) ? mail.read(amount_) : mail.read(multiplied_);
      me.load += me.live_deals;
      me.load >= (fault_ == "joins_late" ? 2 : 1 - claims_.beta) * weight ? join(node, me.standing)
                                                                          : node.wake_in(2);
    } else if (!drop_covered(node, me.standing)) {
      const bool can_raise = 2 * me.live_deals <= claims_.beta * weight || fault_ == "always_raises";
      node.send_all(can_raise && fault_ != "never_raises" ? raise_ : stuck_);
    }
  }
  void step(Node& node, Client& me) const {
    if (node.round() == 1 || become_covered(node, me.standing)) return;
    const bool raised = node.round() > 2 && !node.inbox().has(stuck_);
    if (node.round() == 2) {
      me.deal = HUGE_VAL;
      for (const Mail mail : node.inbox()) me.deal = std::min(me.deal, mail.read(amount_));
    }
    me.deal *= raised ? 2 : 1;
    me.dual += me.deal;
    node.send_all(raised ? multiplied_ : amount_, me.deal);
  }

  static double output(const Server& me) { return me.load; }
  static double output(const Client& me) { return me.dual; }
  static void show(const Client& me, View& view) {
    view.amount("deal", me.deal);
    view.amount("dual", me.dual);
    cover::show_edge(view, me.standing);
  }
  void invariant(const NetworkSnapshot& now) const { claims_.require(now, multiplied_, stuck_); }

 private:
  std::string fault_;
  cover::MwhvcClaims claims_;
  Message<Real> amount_, multiplied_;
  Signal raise_, stuck_;
};

/// The count of node 70 falls in round 4.
struct CountsUp {
  struct State {
    u64 count;
  };
  static Description describe() { return {.name = "counts_up"}; }
  explicit CountsUp(Setup& /*setup*/) {}
  static Task<> run(Node& node, State& me) {
    for (; node.round() < 6; co_await node.next_round())
      me.count = node.id() == 70 && node.round() == 4 ? 0 : node.round();
  }
  static void show(const State& me, View& view) { view.number("count", static_cast<double>(me.count)); }
  static void invariant(const NetworkSnapshot& now) {
    for (const NodeId node : now.ran())
      if (now.value(node, "count") < now.before(node, "count")) now.fail("never falls", {node}, "it did");
  }
};

struct WithOtherInvariant : CountsUp {
  using CountsUp::CountsUp;
  static bool invariant(u64 count) { return count != 0; }
};

struct ElectsByStatic {
  static Description describe() { return {.name = "elects", .problem = "leader"}; }
  explicit ElectsByStatic(Setup& /*setup*/) { best = 0; }
  static Task<NodeId> run(Node& node) {
    best = std::max(best, node.id());
    co_await node.next_round();
    co_return best;
  }
  static inline NodeId best = 0;
};

}  // namespace

TEST_CASE("each claim about MWHVC fails on a planted fault", "[invariants]") {
  const auto [fault, error] = GENERATE(table<std::string, std::string>({{"none", ""},
                                                                        {"always_raises", "'live deals'"},
                                                                        {"joins_late", "'feasible dual'"},
                                                                        {"starts_low", "'seldom raised'"},
                                                                        {"never_raises", "'seldom stuck'"}}));
  Instance instance = generate_instance("gnp", {{"vertices", "100"}, {"degree", "30"}}, 1);
  assign_weights(instance, "log_uniform", {}, 1);
  const RunResult result = run(protocol<PlantedMwhvc>(), instance,
                               {.params = {{"fault", fault}}, .bandwidth = {.policy = Policy::local}});
  CHECK(result.status == (fault == "none" ? Status::ok : Status::invalid));
  CHECK_HAS(result.error, error);
}

TEST_CASE("an invariant fails alike on any threads and ranks", "[invariants]") {
  const Instance path = generate_instance("path", {{"vertices", "300"}}, 1);
  const auto [threads, ranks] = GENERATE(table<u32, u32>({{1, 1}, {3, 1}, {1, 5}}));
  const RunResult result =
      run_on_ranks(ranks, protocol<CountsUp>(), path, {.threads = threads, .least_work_per_lane = 1});
  CHECK(result.status == Status::invalid);
  CHECK(result.error == "round 4: the invariant 'never falls' is broken at node 71: it did");
}

TEST_CASE("a function that only has the name of an invariant is warned of", "[invariants]") {
  const RunResult result = run(protocol<WithOtherInvariant>(), graph_g());
  CHECK(result.status == Status::ok);
  CHECK_HAS(join(result.warnings), "its invariant is not checked");
}

TEST_CASE("built-in protocols keep their invariants, and have them only under strict", "[invariants]") {
  const std::string name = GENERATE("mwhvc", "kvy", "beks19", "boruvka");
  const ProtocolEntry& entry = builtins().at(name);
  for (u64 seed = 1; seed <= 60; ++seed) {
    const Instance instance = small_instance(seed, name == "boruvka");
    const Shape shape = measure(instance);
    CHECK(!Run(entry, instance, shape, {}).plan().invariant);
    Run strict(entry, instance, shape, {.bandwidth = {.policy = Policy::local}, .strict = true});
    CHECK(strict.plan().invariant);
    const RunResult result = std::move(strict).finish();
    CHECK(result.error.empty());
  }
}

TEST_CASE("isolation finds a static variable, and passes every built-in protocol", "[invariants]") {
  const Instance path = generate_instance("path", {{"vertices", "100"}}, 1);
  CHECK(run(protocol<ElectsByStatic>(), path).status == Status::ok);
  CHECK_HAS(run(protocol<ElectsByStatic>(), path, {.isolate = true}).error, "node 1 has another output");
  for (const ProtocolEntry& entry : builtins().all()) {
    const Sample sample = sample_for(entry);
    const RunResult result = run(entry, sample.instance(),
                                 {.params = sample.params,
                                  .bandwidth = {.policy = Policy::split},
                                  .model = sample.model,
                                  .isolate = true});
    INFO(entry.name << ": " << result.error);
    CHECK(result.status == Status::ok);
  }
}

TEST_CASE("the command line takes what a task requires", "[invariants]") {
  const std::string luby = "congest run --protocol luby --generator gnp --json ";
  const Json plain = shell(luby).records().at(0);
  const Json held =
      shell(luby + "--timeout 60 --isolate --require independent_set --allow-facts nodes").records().at(0);
  CHECK(held["fingerprint"] == plain["fingerprint"]);
  CHECK(held["scenario"]["allow_facts"] == Json::array({"nodes"}));
  CHECK_HAS(shell(luby + "--allow-facts none").err, "relies on knowing nodes");
  const Shell slow = shell("congest run --protocol gossip:rounds=1e9 --generator gnp --timeout 0.2 --json");
  CHECK(slow.status == 1);
  CHECK(slow.records().at(0)["status"] == "timeout");
}

}  // namespace congest::test
