#pragma once

#include <congest/programs.hpp>
using namespace congest;

// A maximal matching is a maximal independent set of the line graph.
struct LineMatching {
  static Description describe() { return {.name = "line_matching", .problem = "matching"}; }
  Subroutine mis;
  explicit LineMatching(Setup& setup) : mis(setup, "luby", "line_graph") {}
  Task<Port> run(Node& node) const {
    const Subroutine::Outputs found = co_await mis(node);
    co_return found.port_with("in_set");
  }
};
