// What a node is given: ids, ports, edge weights, columns of inputs, and global facts.
#include "tests/engine/script.hpp"

namespace congest::test {
namespace {

/// Runs a test's lambda once at each node, after another that sees the Setup.
struct Probe {
  using Step = std::function<void(Node&)>;
  static inline std::function<Step(Setup&)> prepare;
  static Description describe() { return {.name = "probe"}; }
  struct State {};
  explicit Probe(Setup& setup) : look(prepare(setup)) {}
  void step(Node& node, State& /*me*/) const {
    look(node);
    node.halt();
  }
  static bool output(const State& /*me*/) { return true; }
  Step look;
};

RunResult probe(const Instance& instance, Description description, std::function<Probe::Step(Setup&)> prepare,
                RunOptions options = {}) {
  Probe::prepare = std::move(prepare);
  return run({std::move(description), program<Probe>}, instance, std::move(options));
}
RunResult probe_nodes(const Instance& instance, Description description, const Probe::Step& look,
                      RunOptions options = {}) {
  return probe(
      instance, std::move(description), [&](Setup&) { return look; }, std::move(options));
}

std::vector<NodeId> ids_under(IdScheme scheme, u32 nodes, u64 seed = 1) {
  std::vector<NodeId> ids;
  const auto prepare = [&](Setup& setup) -> Probe::Step {
    return [&ids, bits = setup.id_bits()](Node& node) {
      if (bits_for(node.id()) <= bits) ids.push_back(node.id());
    };
  };
  probe(path(nodes), {.facts = {Fact::id_bits}}, prepare, {.seed = seed, .ids = scheme});
  return ids;
}

TEST_CASE("ids are distinct, fit their width, and follow their scheme", "[inputs]") {
  for (const u32 nodes : {1U, 2U, 3U, 100U, 5000U}) {
    const std::vector<NodeId> sequential = ids_under(IdScheme::sequential, nodes);
    CHECK((sequential.back() == nodes - 1 && std::ranges::is_sorted(sequential)));
    const std::vector<NodeId> shuffled = ids_under(IdScheme::shuffled, nodes);
    CHECK(std::set(shuffled.begin(), shuffled.end()) == std::set(sequential.begin(), sequential.end()));
    const std::vector<NodeId> sparse = ids_under(IdScheme::sparse, nodes);
    CHECK(std::set(sparse.begin(), sparse.end()).size() == nodes);
    CHECK(std::ranges::max(sparse) < u64{nodes} * nodes * nodes);
    if (nodes < 100) continue;
    CHECK((shuffled != sequential && shuffled != ids_under(IdScheme::shuffled, nodes, 2)));
    CHECK((std::ranges::max(sparse) > nodes * nodes && !std::ranges::is_sorted(sparse)));
  }
  const Instance ring = generate_instance("ring", {{"vertices", "1000"}}, 1);
  CHECK(run_named("leader", ring).tally.messages == 253'999);
  CHECK(run(builtins().at("leader"), ring, {.ids = IdScheme::shuffled}).tally.messages < 15'000);
}

TEST_CASE("every protocol is right under any ids and ports, or needs ids", "[inputs]") {
  const IdScheme ids = GENERATE(IdScheme::shuffled, IdScheme::sparse, IdScheme::anonymous);
  for (const ProtocolEntry& protocol : builtins().all()) {
    CAPTURE(protocol.name, name_of(ids));
    const Sample sample = sample_for(protocol);
    const RunResult result = run(protocol, sample.instance(),
                                 {.params = sample.params,
                                  .bandwidth = {.policy = Policy::split},
                                  .ids = ids,
                                  .ports = PortOrder::shuffled,
                                  .model = sample.model});
    const bool may_need_ids =
        protocol.problem != "cover" && !protocol.has(Need::source) && protocol.problem != "independent_set";
    if (ids == IdScheme::anonymous && may_need_ids && result.status != Status::ok) {
      CHECK_HAS(result.error, "reads an id, but the network is anonymous");
    } else {
      CHECK(result.error.empty());
    }
  }
  CHECK(run(builtins().at("leader"), path(3), {.ids = IdScheme::anonymous}).status == Status::error);
  CHECK(field(run(builtins().at("bfs"), path(30), {.params = {{"source", "4"}}, .ids = ids}),
              "eccentricity") == 25);
}

TEST_CASE("a node, its checker and its mail agree on where each port leads", "[inputs]") {
  const NetworkKind kind = GENERATE(NetworkKind::graph, NetworkKind::incidence);
  Instance instance = generate_instance("gnp", {{"vertices", "150"}}, 1);
  assign_edge_weights(instance, "uniform", {{"max", "1e9"}}, 1);
  const RunOptions options{
      .params = {{"width", "32"}}, .ids = IdScheme::sparse, .ports = PortOrder::shuffled};
  const PortGraph network(instance, kind, {options.ids, options.ports, options.seed});
  const PortGraph in_order(instance, kind);
  ProtocolEntry entry = protocol<Script>();
  entry.network = kind;
  entry.needs = {Need::edge_weights};
  entry.facts = {Fact::neighbour_ids};
  u64 moved = 0;
  Script::current = [&](Node& node, const Script& kinds) {
    if (node.round() == 1 && node.degree() != 0) return node.send_all(kinds.wide, node.id());
    const NodeId position = network.node_with_id(node.id()).value();
    for (const Mail mail : node.inbox()) {
      const PortGraph::Link link = network.link(position, mail.port());
      REQUIRE((mail.read(kinds.wide) == node.neighbour_id(mail.port()) &&
               network.id(link.neighbour) == node.neighbour_id(mail.port())));
      REQUIRE(node.edge_weight(mail.port()) == instance.edge_weights[link.edge]);
      REQUIRE(std::ranges::count(instance.graph.members(link.edge), std::min(position, link.neighbour)) == 1);
      REQUIRE(network.link(link.neighbour, link.back).neighbour == position);
      if (in_order.link(position, mail.port()).neighbour != link.neighbour) ++moved;
    }
    node.halt();
  };
  const RunResult result = run(entry, instance, options);
  CHECK(result.error.empty());
  CHECK(moved > instance.links(kind));
  CHECK(result.budget == 120);
  CHECK(run_named("flood", instance).budget == 64);
}

TEST_CASE("what is not declared cannot be read", "[inputs]") {
  CHECK_HAS(probe_nodes(path(2), {}, [](Node& node) { node.edge_weight(0); }).error,
            "add Need::edge_weights");
  CHECK_HAS(probe_nodes(path(2), {}, [](Node& node) { node.neighbour_id(0); }).error,
            "add Fact::neighbour_ids");
  CHECK_HAS(probe_nodes(path(2), {}, [](Node& node) { node.is_source(); }).error, "add Need::source");
  CHECK_HAS(
      error_of([] { probe(path(2), {}, [](Setup& setup) { return setup.hop_diameter(), Probe::Step(); }); }),
      "add Fact::hop_diameter");
  i64 seen = 0;
  probe_nodes(parse_instance("u,v,w\n1,2,-0.5\n", "x"), {.needs = {Need::signed_edge_weights}},
              [&](Node& node) { seen += node.edge_weight(0); });
  CHECK(seen == -10);
}

TEST_CASE("the hop diameter is the largest eccentricity", "[inputs]") {
  for (u64 seed = 0; seed < 60; ++seed) {
    const Instance instance = generate_instance(seed % 3 == 0   ? "tree"
                                                : seed % 3 == 1 ? "gnp"
                                                                : "unit_disk",
                                                {{"vertices", cat(1 + seed)}}, seed);
    double largest = 0;
    for (u32 source = 0; source <= seed; ++source)
      largest =
          std::max(largest, field(run_named("flood", instance, {{"source", cat(source)}}), "eccentricity"));
    CHECK(PortGraph(instance, NetworkKind::graph).hop_diameter() == largest);
  }
  CHECK(PortGraph(path(5), NetworkKind::incidence).hop_diameter() == 8);
  CHECK(PortGraph(generate_instance("ring", {{"vertices", "11"}}, 1), NetworkKind::graph).hop_diameter() ==
        5);
}

/// "value/count/port" of each node of a-b-c, or the error.
std::string given(const std::string& table) {
  std::string seen;
  const auto prepare = [&](Setup& setup) -> Probe::Step {
    return [&seen, value = setup.input("value"), count = setup.input<u8>("count", 9),
            next = setup.port_input("next")](Node& node) {
      seen +=
          cat(node.input(value), '/', int{node.input(count)}, '/', static_cast<int>(node.input(next)), ' ');
    };
  };
  const std::string error = error_of([&] {
    Instance instance = parse_instance("a b\nb c\n", "g");
    parse_inputs(instance, table, "in");
    probe(instance, {}, prepare);
  });
  return seen + error;
}

TEST_CASE("a node reads its own row of the inputs", "[inputs]") {
  for (const char* table : {"node,value,count,next\nc,inf,,\na,-1.5,1,b\nb,2,2.0,c\n",
                            "My inputs\nnext;Node;count;value\nb;a;1;-1,5\nc;b;2;2\n;c;;inf\n",
                            R"({"node":"a","value":-1.5,"count":true,"next":"b"}
{"node":"b","value":2,"count":2,"next":"c"}
{"node":"c","value":"inf","next":null})"})
    CHECK(given(table) == "-1.5/1/0 2/2/1 inf/9/-1 ");
  for (const auto& [table, expected] :
       {std::pair{"name,value\na,1\n", "in:1: the heading must have a column 'node'"},
        {"node,value\nd,1\n", "in:2: g has no node 'd'"},
        {"node,value\na,1\n\na,2\n", "in:4: a second row"},
        {"node,value\na,1,2\n", "in:2: the line has 3 fields"},
        {"node,value\na,1e-300\nb,nan\nc,1\n", "in:3: the 'value' of node b must be a number, not 'nan'"},
        {"node,value,value\n", "a second column"},
        {"node,value\na,1\nb,#DIV/0!\n", "in:3: '#DIV/0!' in the column 'value' is not a number"},
        {"node,other\na,1\n", "needs the input 'value', but in has only other"},
        {"node,value\na,1\nc,1\n", "the 'value' of node b is missing"},
        {"node,value,count\na,1,256\nb,1\nc,1\n",
         "in:2: the 'count' of node a must be an integer from 0 to 255, not '256'"},
        {"node,value,next\na,1,c\nb,1\nc,1\n", "in:2: the 'next' of node a must name a neighbour"}})
    CHECK_HAS(given(table), expected);
}

TEST_CASE("an input named parent orients a forest", "[inputs]") {
  Instance instance = path(3);
  const auto parents = [&] {
    std::vector<Port> found;
    probe_nodes(instance, {.needs = {Need::ring_or_forest}},
                [&](Node& node) { found.push_back(node.parent()); });
    return found;
  };
  CHECK(parents() == std::vector<Port>{no_port, 0, 0});
  parse_inputs(instance, "node,parent\n1,2\n2,3\n", "in");
  CHECK(parents() == std::vector<Port>{0, 1, no_port});
  parse_inputs(instance, "node,parent\n1,2\n2,1\n3,2\n", "in");
  CHECK_HAS(error_of(parents), "each edge to lead from a child to its parent");
}

}  // namespace
}  // namespace congest::test
