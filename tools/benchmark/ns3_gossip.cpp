// ns3_gossip FILE ROUNDS: gossip on the scheduler of ns-3, with one event per message and nothing else of
// its network stack.
#include <ns3/core-module.h>

#include <iostream>
#include <numeric>

#include "plain_network.hpp"

namespace bench {
namespace {

class Gossip {
 public:
  explicit Gossip(const PlainNetwork& network) : network_(network), least_(network.nodes()) {
    std::iota(least_.begin(), least_.end(), 0);
  }

  std::uint64_t run(std::uint64_t rounds) {
    for (std::uint64_t round = 0; round < rounds; ++round) {
      for (Id node = 0; node < network_.nodes(); ++node)
        for (const Id neighbour : network_.around(node))
          ns3::Simulator::Schedule(ns3::TimeStep(1), &Gossip::receive, this, neighbour, least_[node]);
      ns3::Simulator::Run();
    }
    return std::accumulate(least_.begin(), least_.end(), std::uint64_t{0});
  }

 private:
  void receive(Id node, Id value) { least_[node] = std::min(least_[node], value); }

  const PlainNetwork& network_;
  std::vector<Id> least_;
};

}  // namespace
}  // namespace bench

int main(int argc, char** argv) try {
  if (argc != 3) throw std::runtime_error("usage: ns3_gossip FILE ROUNDS");
  const bench::PlainNetwork network(argv[1]);
  ns3::Simulator::SetScheduler(ns3::ObjectFactory("ns3::PriorityQueueScheduler"));
  // Until its first run, ns-3 keeps a list of every Time, which would slow the first round.
  ns3::Simulator::Run();
  const auto started = std::chrono::steady_clock::now();
  const std::uint64_t sum = bench::Gossip(network).run(std::stoull(argv[2]));
  std::cout << R"({"simulate": )" << bench::seconds_since(started) << R"(, "rounds": )" << argv[2]
            << R"(, "value": )" << sum << "}\n";
  ns3::Simulator::Destroy();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
