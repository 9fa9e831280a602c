#include <congest/programs.hpp>
using namespace congest;

struct TotalWeight {
  static Description describe() { return {.name = "total", .facts = {Fact::nodes, Fact::max_weight}}; }
  LeaderElection elect;
  Message<Uint> sum;
  explicit TotalWeight(Setup& s) : elect(s), sum(s.message("SUM", Uint{"sum", s.total_weight_bits()})) {}
  Task<u64> run(Node& node) const {
    const Tree tree = co_await elect(node);  // A leader, and a BFS tree from it.
    co_return co_await tree.aggregate(sum, node.weight(), std::plus());
  }
};

int main(int argc, char** argv) { return command_line<TotalWeight>(argc, argv); }
