// Protocols that call others.
#include "examples/subroutines/clusters.hpp"
#include "examples/subroutines/colouring.hpp"
#include "examples/subroutines/cover.hpp"
#include "examples/subroutines/matching.hpp"
#include "sim/engine/calls/virtual_graph.hpp"
#include "sim/trace/recorder.hpp"
#include "sim/trace/wording.hpp"
#include "tests/programs/sketch.hpp"
#include "tests/thread_ranks.hpp"

namespace congest::test {
namespace {

/// A program whose run is a test's lambda, with one subroutine. It breaks locality, so that tests can look
/// inside.
struct Host {
  using Run = std::function<Task<u64>(Node&, const Host&)>;
  static inline Run current;
  static inline ProtocolEntry guest;
  static inline Subroutine::Options options;

  static Description describe() { return {.name = "host", .facts = {Fact::nodes, Fact::neighbour_ids}}; }
  explicit Host(Setup& setup)
      : note(setup.message("NOTE", Uint{"value", 6})), call(setup, guest, options), elect(setup) {}
  Task<u64> run(Node& node) const { return current(node, *this); }

  Message<Uint> note;
  Subroutine call;
  LeaderElection elect;
};

RunResult run_host(const ProtocolEntry& guest, Subroutine::Options how, const Instance& instance,
                   Host::Run program, const RunOptions& options = {}, u32 ranks = 1) {
  Host::guest = guest;
  Host::options = std::move(how);
  Host::current = std::move(program);
  ProtocolEntry host = protocol<Host>();
  if (guest.is_oriented()) host.needs = {Need::ring_or_forest};
  return run_on_ranks(ranks, host, instance, options);
}

/// One random call of a deterministic protocol, and the plain run that it must agree with.
class CallTrial {
 public:
  CallTrial(const ProtocolEntry& guest, detail::VirtualGraph on, u64 seed)
      : guest_(guest), on_(on), seed_(seed), random_(seed, guest.name) {
    const bool is_costly = guest.name.starts_with("astrand") || guest.name == "kmw" || guest.name == "egm";
    const u64 vertices = is_costly ? 5 : seed % 4 == 0 && on == detail::VirtualGraph::graph ? 80 : 12;
    instance_ = guest.has(Need::ring) || is_costly ? graph("ring", vertices)
                : guest.is_oriented()
                    ? graph("tree", vertices, seed)
                    : generate_instance("gnp", {{"vertices", cat(vertices)}, {"degree", "3"}}, seed);
    if (!guest.has(Need::unit_weights)) assign_weights(instance_, "uniform", {{"max", "50"}}, seed);
    assign_edge_weights(instance_, "uniform", {{"max", "30"}}, seed);
    if (guest.name == "kmw") params_ = {{"kp", "2"}, {"kd", "1"}};
    // These depend on the whole graph in a way that no shape says.
    takes_all_ =
        guest.is_oriented() || guest.name == "kmw" || guest.name == "exchange" || guest.name == "gossip";
    budget_ = std::array{3U, 9U, 64U}.at(random_.below(3U));
    run_plainly();
  }

  void check(bool has_timetable) {
    const RunOptions options{.bandwidth = {budget_, 0, has_timetable ? Policy::local : Policy::enforce},
                             .seed = seed_,
                             .threads = 1 + random_.below(2U),
                             .least_work_per_lane = 1};
    found_.assign(instance_.vertices(), {});
    const auto program = [&](Node& node, const Host& host) { return call(node, host, has_timetable); };
    const RunResult called =
        run_host(guest_, {detail::virtual_graph_names.at(static_cast<u8>(on_)), params_}, instance_, program,
                 options, seed_ % 3 == 0 && plain_.rounds < 100 ? 2 : 1);
    CAPTURE(guest_.name, on_, seed_, budget_, has_timetable);
    INFO(called.error);
    REQUIRE(called.error.empty());
    if (has_timetable) CHECK(called.tally == plain_.tally);
    const PortGraph network(instance_, NetworkKind::graph);
    for (NodeId node = 0; node < instance_.vertices(); ++node) {
      if (on_ != detail::VirtualGraph::line_graph)
        CHECK(text_of(found_[node], network, node) == plain_text_of(node));
      for (Port port = 0; on_ == detail::VirtualGraph::line_graph && port < network.degree(node); ++port) {
        const PortGraph::Link link = network.link(node, port);
        REQUIRE(found_[node].has(port) == takes_part(node, link.neighbour));
        if (found_[node].has(port))
          CHECK(text_of(found_[node][port], network, node) == plain_text_of(link.edge));
      }
    }
  }

 private:
  bool names(NodeId node, NodeId other) const {
    return takes_all_ || Hash().add(seed_).add(node).add(other).value() % 8 != 0;
  }
  bool takes_part(NodeId node, NodeId other) const { return names(node, other) && names(other, node); }

  Task<u64> call(Node& node, const Host& host, bool has_timetable) {
    const auto is_named = [&](Port port) {
      return (this->*(has_timetable ? &CallTrial::takes_part : &CallTrial::names))(node.id(),
                                                                                   node.neighbour_id(port));
    };
    if (has_timetable) {
      found_[node.id()] = co_await host.call(node, is_named).rounds(std::max<Round>(1, plain_.rounds));
      co_return 0;
    }
    // An earlier call on other links must leave nothing behind.
    if (seed_ % 2 == 0 && !takes_all_) co_await host.call(node, [&](Port port) { return port != 1; });
    co_await node.sleep_until(node.round() + node.random().below(9U));
    found_[node.id()] = co_await host.call(node, is_named);
    co_return 0;
  }

  void run_plainly() {
    const Hypergraph& whole = instance_.graph;
    std::vector<bool> is_left_out(whole.hyperedges());
    for (u32 edge = 0; edge < whole.hyperedges(); ++edge)
      is_left_out[edge] = !takes_part(whole.members(edge)[0], whole.members(edge)[1]);
    Instance plain = instance_;
    remove_edges(plain, is_left_out);
    Shape shape = measure(instance_);
    if (on_ == detail::VirtualGraph::square) plain = detail::square_of(plain);
    if (on_ == detail::VirtualGraph::line_graph) {
      plain =
          detail::line_graph_of(instance_, guest_.has(Fact::max_weight) && !guest_.has(Need::unit_weights));
      shape = measure(plain);
      std::vector<bool> is_gone;
      for (u32 link = 0; link < plain.hyperedges(); ++link)
        is_gone.push_back(is_left_out[plain.graph.members(link)[0]] ||
                          is_left_out[plain.graph.members(link)[1]]);
      remove_edges(plain, is_gone);
    }
    if (on_ == detail::VirtualGraph::square) shape.max_edge_weight = 1;
    shape.max_degree = detail::degree_bound(on_, measure(instance_).max_degree, plain.vertices());
    plain_ =
        Run(guest_, plain, shape, {.params = params_, .bandwidth = {budget_, 0, Policy::local}}).finish();
    CAPTURE(guest_.name, plain_.error);
    REQUIRE(plain_.error.empty());
  }

  std::string plain_text_of(NodeId node) const {
    std::string text;
    for (const OutputValues& column : plain_.outputs.value().columns) {
      if (!column.has(node)) continue;
      text += column.name;
      column.for_each_item(node, [&](const OutputValues::Item& item) {
        if (!item.is_none())
          text += cat(' ', column.unit == OutputColumn::Unit::port ? u64{item.node().value()} : item.word());
      });
    }
    return text;
  }

  std::string text_of(const Subroutine::Outputs& outputs, const PortGraph& network, NodeId node) const {
    std::string text;
    for (const Subroutine::Outputs::Column& column : outputs.columns()) {
      const bool is_port = on_ == detail::VirtualGraph::graph &&
                           plain_.outputs.value().at(column.name).unit == OutputColumn::Unit::port;
      text += column.name;
      for (const Subroutine::Outputs::Item& item : outputs.items(column))
        if (!item.is_none)
          text += cat(' ', is_port ? network.link(node, static_cast<Port>(item.word)).neighbour : item.word);
    }
    return text;
  }

  const ProtocolEntry& guest_;
  detail::VirtualGraph on_;
  u64 seed_;
  Random random_;
  Instance instance_;
  ParamValues params_;
  bool takes_all_ = false;
  u64 budget_ = 0;
  RunResult plain_;
  std::vector<Subroutine::Outputs> found_;
};

TEST_CASE("a deterministic guest gives what its plain run on that graph gives", "[subroutines][threads]") {
  using enum detail::VirtualGraph;
  const std::set<std::string> draws_coins{"luby", "ghaffari", "jrs", "ky", "matching", "colouring", "mpx"};
  const std::set<std::string> rests{"flood", "reliable_flood", "bellman_ford", "bfs"};
  const u64 seed = GENERATE(range(0U, 6U));
  for (const ProtocolEntry& guest : builtins().all()) {
    if (draws_coins.contains(guest.name) || guest.has(Need::clique)) continue;
    if (guest.network == NetworkKind::incidence) {
      CallTrial(guest, incidence, seed).check(false);
      continue;
    }
    CallTrial on_graph(guest, graph, seed);
    on_graph.check(true);
    if (rests.contains(guest.name)) continue;
    on_graph.check(false);
    if (guest.is_oriented()) continue;
    CallTrial(guest, square, seed).check(false);
    CallTrial(guest, line_graph, seed).check(false);
  }
}

Task<u64> call_once(Node& node, const Host& host) {
  co_await host.call(node);
  co_return 0;
}

TEST_CASE("a call that all nodes begin together takes at most three rounds more than the plain run",
          "[subroutines]") {
  const Instance instance = generate_instance("gnp", {{"vertices", "200"}, {"degree", "4"}}, 1);
  for (const char* name : {"leader", "linial", "port_cover", "weighted_matching", "kmw16"}) {
    const RunResult called = run_host(builtins().at(name), {}, instance, call_once);
    CHECK(called.rounds <= run(builtins().at(name), instance).rounds + 3);
    REQUIRE(called.phases.size() == 1);
    CHECK(called.phases[0] == PhaseCount{name, called.rounds, called.tally.messages, called.tally.bits});
  }
}

struct TwoColourings {
  static Description describe() { return {.name = "nested", .problem = "colouring"}; }
  explicit TwoColourings(Setup& setup)
      : first(setup, protocol<LineMatching>(), "square"), second(setup, protocol<MisColouring>()) {}
  Task<u32> run(Node& node) const {
    co_await first(node, [](Port port) { return port < 2; });
    co_return static_cast<u32>((co_await second(node)).whole("colour"));
  }
  Subroutine first, second;
};

TEST_CASE("the examples are right and short, also nested, on ranks, and under the synchroniser",
          "[subroutines][threads]") {
  const u64 seed = GENERATE(range(0U, 4U));
  Instance instance = generate_instance("gnp", {{"vertices", "70"}, {"degree", "3"}}, seed);
  assign_weights(instance, "uniform", {}, seed);
  for (const ProtocolEntry& example :
       {protocol<LineMatching>(), protocol<MisColouring>(), protocol<GraphCover>(),
        protocol<ClusterWeights>(), protocol<TwoColourings>()}) {
    CAPTURE(example.name, seed);
    RunOptions options{.bandwidth = {seed == 1 ? 24U : 0U},
                       .seed = seed,
                       .least_work_per_lane = 1,
                       .ids = static_cast<IdScheme>(seed % 3),
                       .ports = static_cast<PortOrder>(seed % 2),
                       .prune = example.problem == "cover" && seed == 2};
    const RunResult alone = run(example, instance, options);
    INFO(alone.error);
    REQUIRE(alone.error.empty());
    options.threads = 2;
    CHECK(run_on_ranks(2, example, instance, options).fingerprint.value() == alone.fingerprint.value());
    options.synchroniser = SynchroniserKind::alpha;
    options.faults = {.loss = 0.1, .delay = 2};
    const RunResult hosted = seed == 0 ? run(example, instance, options) : RunResult();
    if (seed == 0)
      CHECK(std::pair(hosted.error, hosted.side.payload_bits) == std::pair(std::string(), alone.tally.bits));
    if (example.name != "clusters") continue;
    std::map<double, double> totals;
    const std::vector<double> centres = outputs(alone, "output_1");
    for (NodeId node = 0; node < centres.size(); ++node)
      totals[centres[node]] += static_cast<double>(instance.graph.weights[node]);
    for (NodeId node = 0; node < centres.size(); ++node)
      CHECK(outputs(alone, "output_2")[node] == totals[centres[node]]);
  }
  for (const char* name : {"matching", "colouring", "cover", "clusters"}) {
    const std::string text = read_file(source_path(cat("examples/subroutines/", name, ".hpp")));
    CHECK(std::ranges::count(text.substr(text.find("\nstruct ") + 1), '\n') <= 15);
  }
}

TEST_CASE("a wrong use of a subroutine is told with its reason", "[subroutines]") {
  const Instance instance = graph("path", 6);
  const auto error = [&](const char* guest, const Host::Run& program) {
    return run_host(builtins().at(guest), {}, instance, program).error;
  };
  const auto with_rounds = [](Round rounds, Round delay, Port left_out) {
    return [=](Node& node, const Host& host) -> Task<u64> {
      if (node.id() == 2) co_await node.sleep_until(1 + delay);
      co_await host.call(node, [&](Port port) { return node.id() != 2 || port != left_out; }).rounds(rounds);
      co_return 0;
    };
  };
  CHECK_HAS(
      error("bellman_ford", call_once),
      "bellman_ford ends by resting, as at node 1, so no node can tell that it is over; call it with rounds");
  CHECK(error("flood", call_once).empty());
  CHECK(error("bellman_ford", with_rounds(6, 0, no_port)).empty());
  CHECK_HAS(error("bellman_ford", with_rounds(5, 0, no_port)),
            "node 6: bellman_ford has not finished after its 5 rounds");
  CHECK_HAS(error("luby", with_rounds(20, 1, no_port)),
            "round 1: node 2 begins a timetable of luby on its link to node 3, which does not");
  CHECK_HAS(error("luby", with_rounds(20, 0, 1)), "node 4 begins a timetable of luby on its link to node 3");
  CHECK_HAS(error("luby",
                  [](Node& node, const Host& host) -> Task<u64> {
                    static_cast<void>(host.call(node));
                    co_return 0;
                  }),
            "never awaited");
  CHECK_HAS(error("ky",
                  [](Node& node, const Host& host) -> Task<u64> {
                    co_return (co_await host.call(node).weight(9)).whole("in_cover");
                  }),
            "ky is given the weight 9, but knows only of weights from 1 to 1");
  CHECK_HAS(error("luby",
                  [](Node& node, const Host& host) -> Task<u64> {
                    co_return (co_await host.call(node)).whole("inset");
                  }),
            "did you mean 'in_set'");
  CHECK_HAS(run_host(builtins().at("leader"), {}, instance, call_once, {.ids = IdScheme::anonymous}).error,
            "round 2, node 1, in leader's round 1: the protocol reads an id");
  CHECK_HAS(error_of([&] { error("mwhvc", call_once); }),
            "calls mwhvc, which has servers and clients, so call it on 'incidence'");
}

TEST_CASE("a call replaces inputs, has fresh coins, and lets the caller's mail wait", "[subroutines]") {
  const auto distance = [](Node& node, const Host& host) -> Task<u64> {
    const std::vector<i64> weights(node.degree(), 7);
    co_return (co_await host.call(node).rounds(4).is_source(node.id() == 3).edge_weights(weights))
        .whole("distance");
  };
  CHECK(outputs(run_host(builtins().at("bellman_ford"), {.max_edge_weight = 7}, graph("path", 4),
                         distance)) == std::vector<double>{21, 14, 7, 0});

  const auto joins = [](Node& node, const Host& host) -> Task<u64> {
    u64 times = 0;
    for (u32 call = 0; call < 40; ++call) times += (co_await host.call(node).rounds(8)).whole("in_set");
    co_return times;
  };
  const std::vector<double> times = outputs(run_host(builtins().at("luby"), {}, graph("path", 2), joins));
  CHECK((times[0] + times[1] == 40 && times[0] > 8 && times[1] > 8));

  const auto late_note = [](Node& node, const Host& host) -> Task<u64> {
    if (node.id() == 0) {
      co_await node.sleep_until(5);
      node.queue(0, host.note, 42);
    }
    co_await host.call(node);
    if (node.id() == 0) co_return 0;
    co_return (co_await node.next_mail())[0].read(host.note);
  };
  const RunResult noted = run_host(builtins().at("luby"), {}, graph("path", 2), late_note);
  INFO(noted.error);
  CHECK(outputs(noted) == std::vector<double>{0, 42});
}

TEST_CASE("an election keeps to the links that both ends name, and a barrier ends in one round",
          "[subroutines]") {
  const auto in_thirds = [](Node& node, const Host& host) -> Task<u64> {
    co_await host.call(node);
    const std::vector<Port> ports = ports_where(
        node, [&](Port port) { return node.id() % 3 != 0 || node.neighbour_id(port) > node.id(); });
    const Tree tree = co_await host.elect(node, ports);
    if (tree.children.empty()) co_await node.sleep_until(node.round() + node.id());
    co_await tree.barrier();
    co_return 100 * node.round() + tree.leader;
  };
  const std::vector<double> found = outputs(run_host(builtins().at("luby"), {}, graph("path", 9), in_thirds));
  for (u64 node = 0; node < 9; ++node)
    CHECK((found[node] == found[node / 3 * 3] && static_cast<u64>(found[node]) % 100 == node / 3 * 3));
}

TEST_CASE("a trace shows a guest's kinds, values and phase", "[subroutines]") {
  const TemporaryFolder folder;
  Instance instance = graph("ring", 5);
  assign_edge_weights(instance, "uniform", {}, 1);
  Recorder recorder(folder / "t", {.budget = 12}, instance);
  run_host(builtins().at("boruvka"), {}, instance, call_once, {.bandwidth = {12}, .observer = &recorder});
  recorder.close("{}");
  const Shell replayed = shell("congest replay t --messages", folder / "");
  for (const char* part : {"phase boruvka", "node 1 → node 2: CALL", "FRAGMENT(name=0)", "QUEUED[LIGHTEST("})
    CHECK_HAS(replayed.out, part);
  CHECK_HAS(shell("congest replay t --events", folder / "").out, "\"name\":\"boruvka.");
}

}  // namespace
}  // namespace congest::test
