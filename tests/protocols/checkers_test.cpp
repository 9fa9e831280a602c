// Each checker must refuse wrong answers.
#include <congest/cover.hpp>

#include "tests/helpers.hpp"

namespace congest::test {
namespace {

/// The path 0-1-2 with weights 2, 3, 2, and the isolated vertex 3.
struct Case {
  Instance instance = make_instance({2, 3, 2, 1}, {{0, 1}, {1, 2}});
  Shape shape = measure(instance);
  Finished run{instance, shape, 2};
};

TEST_CASE_METHOD(Case, "the cover checker", "[checkers]") {
  const std::vector<bool> middle{false, true, false, false};
  const auto fault = [&](const std::vector<bool>& cover, const std::vector<double>& dual) {
    return check_cover(run, cover, dual, 2.0).fault;
  };
  CHECK(fault(middle, {1, 2}).empty());
  CHECK(check_cover(run, middle, std::vector{1.0, 1.0}, 2.0).number("ratio") == 1.5);
  CHECK_HAS(fault({true, false, false, true}, {1, 2}), "hyperedge 2 is not covered");
  CHECK_HAS(fault(middle, {1.5, 1.50001}), "infeasible: vertex 2");
  CHECK_HAS(fault(middle, {-1, 2}), "has the dual -1");
  CHECK_HAS(fault(middle, {std::nan(""), 2}), "has the dual");
  CHECK_HAS(fault(middle, {0.5, 0.99}), "more than 2 times");
  CHECK_HAS(fault(middle, {0, 0}), "more than 2 times");
  CHECK_HAS(fault(middle, {1}), "in number");
  CHECK(fault(middle, {1 + 1e-12, 2}).empty());
  CHECK(check_cover(run, middle, std::vector{1 + 1e-12, 2.0}, 2.0).number("lower_bound") == 3);
  CHECK_HAS(fault(middle, {HUGE_VAL, 2}), "infeasible");
  CHECK_HAS(check_cover(run, middle, std::vector<Rational>{1 + power(fraction(1, 10), 30), 2}, 2).fault,
            "infeasible");
}

TEST_CASE_METHOD(Case, "the cover checker, on the graph itself", "[checkers]") {
  std::vector<VertexShare> shares{{false, {1}}, {true, {1, 2}}, {false, {2}}, {false, {}}};
  CHECK(check_cover(run, shares, 2).valid());
  CHECK_HAS(check_cover_scaled(run, shares, 2).fault, "more than 2 times");
  shares[2].second = {1};
  CHECK_HAS(check_cover(run, shares, 2).fault, "disagree");
  shares[2].second.clear();
  CHECK_HAS(check_cover(run, shares, 2).fault, "one dual per port");
}

TEST_CASE_METHOD(Case, "the checkers of the classics", "[checkers]") {
  CHECK(check_flood(run, 0, {true, true, true, false}).valid());
  CHECK_HAS(check_flood(run, 0, {true, true, false, false}).fault, "node 3 was not reached");
  CHECK_HAS(check_flood(run, 0, {true, true, true, true}).fault, "outside");
  CHECK_HAS(check_flood({instance, shape, 4}, 0, {true, true, true, false}).fault, "took 4 rounds");
  CHECK_HAS(check_flood({instance, shape, 1}, 0, {true, true, true, false}).fault, "took 1 rounds");

  CHECK(check_gossip(run, 2, {0, 0, 1, 3, 0, 1}).number("sum") == 5);
  CHECK_HAS(check_gossip(run, 2, {0, 0, 0, 3, 0, 1}).fault, "server 3 holds 0");

  const Finished on_incidence{instance, shape, 2, 3, NetworkKind::incidence};
  CHECK(check_exchange(on_incidence, 0, {0, 1, 2, 3, 4, 5}).number("sum") == 15);
  CHECK_HAS(check_exchange(on_incidence, 1, {0, 1, 2, 3, 4, 5}).fault, "has the sum 0");

  CHECK(check_bfs(run, 0, {{0, no_port}, {1, 0}, {2, 0}, {never, no_port}}).valid());
  CHECK_HAS(check_bfs(run, 0, {{0, no_port}, {1, 0}, {3, 0}, {never, no_port}}).fault, "depth");
  CHECK_HAS(check_bfs(run, 0, {{0, no_port}, {1, 1}, {2, 0}, {never, no_port}}).fault, "parent");
  CHECK_HAS(check_bfs(run, 0, {{0, 0}, {1, 0}, {2, 0}, {never, no_port}}).fault, "parent");

  CHECK(check_leaders(run, {2, 2, 2, 3}).number("leaders") == 2);
  CHECK_HAS(check_leaders(run, {0, 0, 2, 3}).fault, "different leaders");
  CHECK_HAS(check_leaders(run, {0, 0, 0, 0}).fault, "outside");

  CHECK(check_maximal_independent_set(run, {true, false, true, true}).valid());
  CHECK_HAS(check_maximal_independent_set(run, {true, true, false, true}).fault, "both");
  CHECK_HAS(check_maximal_independent_set(run, {true, false, false, true}).fault, "node 3 could be added");

  CHECK(check_colouring(run, {0, 2, 0, 0}, 3).valid());
  CHECK_HAS(check_colouring(run, {0, 1, 1, 0}, 3).fault, "same colour");
  CHECK_HAS(check_colouring(run, {0, 3, 0, 0}, 3).fault, "colour 3");
}

}  // namespace
}  // namespace congest::test
