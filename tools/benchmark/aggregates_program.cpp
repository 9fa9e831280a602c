// A loop of sums over a tree, as the tutorial would write it, to measure what the building blocks cost.
#include <congest/programs.hpp>

namespace {

using namespace congest;

struct Aggregates {
  static Description describe() { return {.name = "aggregates", .facts = {Fact::nodes}}; }
  explicit Aggregates(Setup& setup) : grow(setup), sum(setup.message("SUM", Uint{"value", 32})) {}

  Task<u64> run(Node& node) const {
    const Tree tree = co_await grow(node, node.id() == 0);
    u64 total = 0;
    for (int turn = 0; turn < 20; ++turn) total = co_await tree.aggregate(sum, 1, std::plus<>());
    co_return total;
  }

  BfsTree grow;
  Message<Uint> sum;
};

}  // namespace

int main(int argc, char** argv) { return command_line<Aggregates>(argc, argv); }
