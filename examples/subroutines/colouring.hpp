#pragma once

#include <congest/programs.hpp>
using namespace congest;

// Each colour is a maximal independent set of the nodes that have none yet.
struct MisColouring {
  static Description describe() {
    return {.name = "by_mis", .problem = "colouring", .facts = {Fact::max_degree}};
  }
  Subroutine mis;
  u32 colours;
  explicit MisColouring(Setup& setup) : mis(setup, "luby"), colours(setup.max_degree() + 1) {}
  Task<u32> run(Node& node) const {
    u32 own = colours;
    const auto is_uncoloured = [&](Port /*port*/) { return own == colours; };
    for (u32 colour = 0; colour < colours; ++colour)
      if ((co_await mis(node, is_uncoloured)).flag("in_set")) own = std::min(own, colour);
    co_return own;
  }
};
