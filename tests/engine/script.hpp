#pragma once

#include "sim/model/message/exact.hpp"
#include "tests/helpers.hpp"

namespace congest::test {

/// A protocol whose step is a test's lambda. It breaks locality on purpose, so that tests can look inside.
struct Script {
  using Step = std::function<void(Node&, const Script&)>;
  static inline Step current;

  static Description describe() {
    return {.name = "script", .params = {Param::integer("width", "8", {1, 1e7}, "")}};
  }
  struct State {};
  explicit Script(Setup& setup)
      : ping(setup.signal("PING")),
        small(setup.message("SMALL", Tag{"01"}, Uint{"value", 4})),
        mixed(setup.message("MIXED", Uint{"first", 61}, Real{"second"}, Fraction{"third"})),
        wide(setup.message("WIDE", Natural{"value", setup.params().integer("width")})) {}

  void step(Node& node, State& /*me*/) const { current(node, *this); }
  static bool output(const State& /*me*/) { return true; }
  static Verdict check(const Finished& /*run*/, const std::vector<bool>& /*outputs*/) { return {}; }

  Signal ping;
  Message<Uint> small;
  Message<Uint, Real, Fraction> mixed;
  Message<Natural> wide;
};

inline RunResult run_script(const Instance& instance, Script::Step step, RunOptions options = {},
                            NetworkKind network = NetworkKind::graph) {
  Script::current = std::move(step);
  ProtocolEntry entry = protocol<Script>();
  entry.network = network;
  return run(entry, instance, std::move(options));
}

inline Instance path(u32 vertices) { return generate_instance("path", {{"vertices", cat(vertices)}}, 1); }

}  // namespace congest::test
