// ns3_workloads gossip|exchange FILE ROUNDS: on the scheduler of ns-3, with one event per message and nothing
// else of its network stack.
#include <ns3/core-module.h>

#include <iostream>
#include <numeric>

#include "plain_network.hpp"

namespace bench {
namespace {

struct Gossip {
  using Value = Id;
  static Value sent(Value least, Id /*port*/) { return least; }
  static void receive(Value& least, Value value) { least = std::min(least, value); }
};

struct Exchange {
  using Value = std::uint64_t;
  static Value sent(Value sum, Id port) { return exchanged(sum, port); }
  static void receive(Value& sum, Value value) { sum += value; }
};

/// Returns the sum of the nodes' values.
template <class Workload>
std::uint64_t run(const PlainNetwork& network, std::uint64_t rounds) {
  using Value = typename Workload::Value;
  std::vector<Value> values(network.nodes());
  std::iota(values.begin(), values.end(), 0);
  const auto receive = +[](Value* held, Value value) { Workload::receive(*held, value); };
  for (std::uint64_t round = 0; round < rounds; ++round) {
    for (Id node = 0; node < network.nodes(); ++node) {
      Id port = 0;
      for (const Id neighbour : network.around(node))
        ns3::Simulator::Schedule(ns3::TimeStep(1), receive, &values[neighbour],
                                 Workload::sent(values[node], port++));
    }
    ns3::Simulator::Run();
  }
  return std::accumulate(values.begin(), values.end(), std::uint64_t{0});
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) try {
  if (argc != 4) throw std::runtime_error("usage: ns3_workloads gossip|exchange FILE ROUNDS");
  const bench::PlainNetwork network(argv[2]);
  const std::uint64_t rounds = std::stoull(argv[3]);
  ns3::Simulator::SetScheduler(ns3::ObjectFactory("ns3::PriorityQueueScheduler"));
  // Until its first run, ns-3 keeps a list of every Time, which would slow the first round.
  ns3::Simulator::Run();
  const auto started = std::chrono::steady_clock::now();
  const std::uint64_t sum = std::string(argv[1]) == "gossip"
                                ? bench::run<bench::Gossip>(network, rounds)
                                : bench::low_48(bench::run<bench::Exchange>(network, rounds));
  std::cout << R"({"seconds": )" << bench::seconds_since(started) << R"(, "rounds": )" << rounds
            << R"(, "value": )" << sum << "}\n";
  ns3::Simulator::Destroy();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
