// Every problem accepts right outputs from a user's protocol, and refuses them once one entry is altered.
#include <cmath>

#include "tests/helpers.hpp"

namespace congest::test {
namespace {

constexpr double no_value = HUGE_VAL;
using Cell = std::vector<double>;
/// By column, then by position. Ports and ids are numbers, as a node has them.
using Cells = std::vector<std::vector<Cell>>;

/// Gives outputs that it is told, as values of the type T.
template <class T, bool is_list>
struct Parrot {
  static inline std::map<NodeId, std::array<Cell, 2>> by_id;

  static Description describe() { return {.name = "parrot"}; }
  struct State {
    NodeId id = 0;
  };
  explicit Parrot(Setup& /*setup*/) {}
  void step(Node& node, State& me) const {
    me.id = node.id();
    node.round() == 1 ? node.wake_in(2) : node.halt();
  }
  static T converted(double value) {
    if constexpr (std::is_same_v<T, std::string>) return exact_number(value);
    if constexpr (std::is_same_v<T, double>) return value;
    if constexpr (std::is_integral_v<T>)
      return value == no_value ? std::numeric_limits<T>::max() : static_cast<T>(value);
  }
  static auto output(const State& me) {
    const std::array<Cell, 2>& cells = by_id.at(me.id);
    if constexpr (is_list) {
      std::vector<T> items(cells[0].size());
      std::ranges::transform(cells[0], items.begin(), converted);
      return items;
    } else {
      return std::pair(converted(cells[0][0]), converted(cells[1].empty() ? 0 : cells[1][0]));
    }
  }
};

/// A connected graph, after an edge of its own whose ends may crash.
Instance graph_beside_an_edge(Random& random) {
  const u32 vertices = 7 + random.below(6U);
  std::set<std::vector<u32>> edges{{0, 1}};
  for (u32 vertex = 3; vertex < vertices; ++vertex)
    for (int copy = 0; copy < 2; ++copy) edges.insert({2 + random.below(vertex - 2), vertex});
  Instance instance = make_instance(std::vector<Weight>(vertices, 1), {edges.begin(), edges.end()});
  assign_edge_weights(instance, "uniform", {}, random.next());
  return instance;
}

class Trial {
 public:
  Trial(const std::string& solver, u64 seed, bool with_crashes)
      : random_(seed, solver),
        solver_(builtins().at(solver)),
        instance_(graph_beside_an_edge(random_)),
        options_{.seed = seed, .ids = IdScheme::sparse, .ports = PortOrder::shuffled},
        network_(instance_, solver_.network, {options_.ids, options_.ports, seed}) {
    if (solver_.has(Need::source)) options_.params["source"] = "2";
    if (solver == "exchange") options_.params["rounds"] = "0";  // Its sums are too wide for a double.
    RunOptions solving = options_;
    solving.prune = solver_.problem == "cover";
    const OutputTable table = run(solver_, instance_, solving).outputs.value();
    for (const OutputColumn& declared : problem_named(solver_.problem).outputs) {
      if (declared.name == "dual") continue;
      columns_.push_back(declared);
      right_.emplace_back(table.nodes);
      for (NodeId node = 0; node < table.nodes; ++node)
        for (const OutputValues::Item& item : table.at(declared.name).list(node))
          right_.back()[node].push_back(item.number());
    }
    if (with_crashes) options_.faults.crashes = {{2, 0}, {2, 1}};
  }

  void check_all() {
    CHECK(status_of<u64>(right_) == Status::ok);
    CHECK(status_of<i64>(right_) == Status::ok);
    CHECK(status_of<double>(right_) == Status::ok);
    CHECK(status_of<std::string>(right_) == Status::invalid);
    for (std::size_t column = 0; column < right_.size(); ++column) {
      const NodeId node = node_with_a_value(column);
      const double value = right_[column][node][0];
      CAPTURE(columns_[column].name, node, value);
      const auto with = [&](double other) {
        Cells cells = right_;
        cells[column][node][0] = other;
        return cells;
      };
      for (const double other : {std::nan(""), -1.0, value + 0.001, value + 0x1p32, no_value, -no_value})
        CHECK(status_of<double>(with(other)) == Status::invalid);
      for (const double other : {-1.0, value + 0x1p32, no_value, another_value(column, node)}) {
        CAPTURE(other);
        CHECK(status_of<i64>(with(other)) == Status::invalid);
      }
      if (columns_[column].most == 1) CHECK(status_of<u64>(with(2)) == Status::invalid);
      if (columns_[column].unit != OutputColumn::Unit::id) continue;
      Cells nobody = right_;
      std::ranges::fill(nobody[column], Cell{0});
      CHECK(status_of<u64>(nobody) == Status::invalid);
    }
  }

 private:
  /// A survivor that is not the source, and is in the set if there is one.
  NodeId node_with_a_value(std::size_t column) {
    for (;;) {
      const NodeId node = 3 + random_.below(instance_.graph.vertices() - 3);
      const double value = right_[column][node].at(0);
      if (value != no_value &&
          (columns_[column].most != 1 || value == 1 || solver_.problem == "independent_set"))
        return node;
    }
  }

  /// Of the right type and range, but wrong.
  double another_value(std::size_t column, NodeId node) const {
    const double value = right_[column][node][0];
    const NodeId neighbour = network_.link(node, 0).neighbour;
    if (columns_[column].most == 1) return 1 - value;
    if (columns_[column].name == "colour") return right_[column][neighbour][0];
    if (columns_[column].unit == OutputColumn::Unit::port) return network_.degree(node);
    if (columns_[column].unit != OutputColumn::Unit::id) return value + 1;
    return network_.id(value == network_.id(node) ? neighbour : node);
  }

  template <class T>
  Status status_of(const Cells& cells) const {
    return solver_.problem == "spanning_forest" ? status_from<Parrot<T, true>>(cells)
                                                : status_from<Parrot<T, false>>(cells);
  }
  template <class P>
  Status status_from(const Cells& cells) const {
    P::by_id.clear();
    for (std::size_t column = 0; column < cells.size(); ++column)
      for (NodeId node = 0; node < cells[column].size(); ++node)
        P::by_id[network_.id(node)].at(column) = cells[column][node];
    ProtocolEntry entry = protocol<P>();
    entry.problem = solver_.problem;
    entry.network = solver_.network;
    entry.needs = solver_.needs;
    entry.params = solver_.params;
    for (const OutputColumn& column : columns_) entry.outputs.emplace_back(column.name.c_str());
    const RunResult result = run(entry, instance_, options_);
    UNSCOPED_INFO(result.error);
    return result.status;
  }

  Random random_;
  const ProtocolEntry& solver_;
  Instance instance_;
  RunOptions options_;
  PortGraph network_;
  std::vector<OutputColumn> columns_;
  Cells right_;
};

TEST_CASE("each problem refuses outputs with one entry of a wrong type, range or value", "[checkers]") {
  std::set<std::string> problems;
  for (const char* solver :
       {"bcs", "flood", "gossip", "exchange", "bfs", "bellman_ford", "apsp", "leader", "luby", "colouring",
        "boruvka", "matching", "weighted_matching", "triangles", "mpx"}) {
    problems.insert(builtins().at(solver).problem);
    for (u64 seed = 1; seed <= 12; ++seed) {
      CAPTURE(solver, seed);
      Trial(solver, seed, seed % 2 == 0).check_all();
    }
  }
  for (const ProtocolEntry& protocol : builtins().all()) CHECK(problems.contains(protocol.problem));
}

/// Everyone joins, with the same dual on each port.
struct Prices {
  static inline std::function<std::vector<double>(u32)> for_degree;

  static Description describe() { return {.name = "prices", .problem = "cover"}; }
  struct State {
    u32 degree = 0;
  };
  explicit Prices(Setup& /*setup*/) {}
  void step(Node& node, State& me) const {
    me.degree = node.degree();
    node.halt();
  }
  static std::pair<bool, std::vector<double>> output(const State& me) {
    return {true, for_degree(me.degree)};
  }
};

TEST_CASE("a dual by port is held to its range at both ends, and to the degree", "[checkers]") {
  const Instance star = generate_instance("star", {{"vertices", "4"}}, 1);
  const auto error_with = [&](const std::vector<double>& at_centre) {
    Prices::for_degree = [&](u32 degree) { return degree == 1 ? std::vector{0.25} : at_centre; };
    return run(protocol<Prices>(), star).error;
  };
  CHECK(error_with({0.25, 0.25, 0.25}).empty());
  for (const double wrong : {std::nan(""), no_value, -1.0})
    CHECK_HAS(error_with({0.25, wrong, 0.25}), "'dual' of node 1 must be a finite number of 0 or more");
  CHECK_HAS(error_with({0.25, 0.25}), "an item for each of its 3 ports, not 2");
  CHECK_HAS(error_with(std::vector(9, 0.25)), "an item for each of its 3 ports, not 9");
}

TEST_CASE("among survivors, gossip takes only an id that could have come", "[checkers]") {
  // The path 1–2–3–4–5–6, whose second vertex has crashed. A link of the incidence network is half an edge.
  const Instance path = generate_instance("path", {{"vertices", "6"}}, 1);
  const Shape shape = measure(path);
  for (const IdScheme ids : {IdScheme::shuffled, IdScheme::sparse}) {
    u64 refused = 0;
    for (u64 seed = 1; seed <= 40; ++seed) {
      Finished run{path, shape, 4, 5, NetworkKind::incidence, {ids, PortOrder::input, seed}};
      run.crashed.resize(11);
      run.crashed[1] = true;
      std::vector<NodeId> least(11);
      const OutputTable table =
          congest::run(
              builtins().at("gossip"), path,
              {.params = {{"rounds", "4"}}, .seed = seed, .ids = ids, .faults = {.crashes = {{1, 1}}}})
              .outputs.value();
      for (NodeId node = 0; node < 11; ++node)
        least[node] = static_cast<NodeId>(table.at("least")[node].number());
      REQUIRE(check_gossip_among_survivors(run, 4, least).valid());
      for (least[0] = 0; least[0] < 1400; ++least[0]) {
        const auto owner = run.network().node_with_id(least[0]);
        const Verdict verdict = check_gossip_among_survivors(run, 4, least);
        if (verdict.valid()) CHECK(std::set<NodeId>{0, 1, 2, 6, 7}.contains(owner.value_or(99)));
        refused += has(verdict.fault, "no node within its reach") ? 1U : 0U;
      }
    }
    CHECK(refused != 0);
  }
}

template <Description::OwnCheck meaning, bool joins>
struct OnlyBound {
  static Description describe() {
    return {.name = "only_bound", .problem = "independent_set", .own_check = meaning};
  }
  struct State {
    bool is_in = false;
  };
  explicit OnlyBound(Setup& /*setup*/) {}
  void step(Node& node, State& me) const {
    me.is_in = joins || node.id() == 0;
    node.halt();
  }
  static bool output(const State& me) { return me.is_in; }
  static Verdict check(const Finished& /*run*/, const std::vector<bool>& /*in_set*/) {
    return Verdict().add("round_bound", u64{5});
  }
};

TEST_CASE("a protocol says whether its check adds to the problem's, and is warned if that matters",
          "[checkers]") {
  using enum Description::OwnCheck;
  const Instance clique = generate_instance("complete", {{"vertices", "5"}}, 1);
  const RunResult doubted = run(protocol<OnlyBound<unstated, true>>(), clique);
  CHECK(doubted.status == Status::ok);
  CHECK_HAS(doubted.warnings.at(0),
            "the checker of independent_set refuses: the neighbours node 1 and node 2");
  CHECK(run(protocol<OnlyBound<unstated, false>>(), clique).warnings.empty());

  const RunResult meant = run(protocol<OnlyBound<replaces, true>>(), clique);
  CHECK((meant.status == Status::ok && meant.warnings.empty()));

  CHECK(run(protocol<OnlyBound<adds, true>>(), clique).status == Status::invalid);
  const RunResult both = run(protocol<OnlyBound<adds, false>>(), clique);
  CHECK(
      (field(both, "size") == 1 && field(both, "round_bound") == 5 && solution(both) == std::vector<u32>{0}));
}

}  // namespace
}  // namespace congest::test
