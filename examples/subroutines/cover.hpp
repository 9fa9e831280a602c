#pragma once

#include <congest/programs.hpp>
using namespace congest;

// Each node is its own server, and each edge's client is kept by one of its ends.
struct GraphCover {
  static Description describe() { return {.name = "graph_cover", .problem = "cover"}; }
  Subroutine cover;
  explicit GraphCover(Setup& setup) : cover(setup, "mwhvc", {"incidence", {{"epsilon", "0.25"}}}) {}
  Task<bool> run(Node& node) const {
    const Subroutine::Outputs found = co_await cover(node);
    co_return found.flag("in_cover");
  }
};
