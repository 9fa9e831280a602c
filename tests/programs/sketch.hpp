#pragma once

#include <congest/programs.hpp>

#include "tests/helpers.hpp"

namespace congest::test {

/// A program whose run is a test's lambda. It breaks locality on purpose, so that tests can look inside.
struct Sketch {
  using Run = std::function<Task<i64>(Node&, const Sketch&)>;
  static inline Run current;

  static Description describe() { return {.name = "sketch", .facts = {Fact::nodes}}; }
  explicit Sketch(Setup& setup)
      : ping(setup.signal("PING")),
        number(setup.message("NUMBER", Int{"value", 20})),
        list(setup.message("LIST", List{Uint{"items", 10}, 100})),
        elect(setup),
        bfs(setup),
        colour3(setup) {}
  Task<i64> run(Node& node) const { return current(node, *this); }

  Signal ping;
  Message<Int> number;
  Message<List<Uint>> list;
  LeaderElection elect;
  BfsTree bfs;
  ForestColouring colour3;
};

inline RunResult run_sketch(const Instance& instance, Sketch::Run program, RunOptions options = {}) {
  Sketch::current = std::move(program);
  return run(protocol<Sketch>(), instance, std::move(options));
}

inline Instance graph(const char* generator, u64 vertices, u64 seed = 1) {
  return generate_instance(generator, {{"vertices", cat(vertices)}}, seed);
}

/// Fails the test unless the run is ok.
inline std::vector<double> outputs(const RunResult& result, const char* column = "output") {
  REQUIRE(result.error.empty());
  const OutputTable table = result.outputs.value_or(OutputTable{});
  std::vector<double> numbers(table.nodes);
  for (NodeId node = 0; node < table.nodes; ++node) numbers[node] = table.at(column)[node].number();
  return numbers;
}

}  // namespace congest::test
