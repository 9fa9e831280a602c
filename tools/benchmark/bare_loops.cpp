// The workloads with no simulator around them: nothing is encoded, budgeted or scheduled. Each prints its
// result and its time as JSON.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>
#include <random>

#include "plain_network.hpp"

namespace bench {
namespace {

/// Three hyperedges per vertex, of rank 3, with weights up to a million.
void write_workload(Id vertices) {
  std::mt19937_64 draw(1);
  std::cout << 3 * std::uint64_t{vertices} << ' ' << vertices << " 10\n";
  for (std::uint64_t edge = 0; edge < 3 * std::uint64_t{vertices}; ++edge) {
    const auto other_than = [&](std::uint64_t one, std::uint64_t other) {
      for (;;)
        if (const std::uint64_t vertex = 1 + draw() % vertices; vertex != one && vertex != other)
          return vertex;
    };
    const std::uint64_t first = other_than(0, 0);
    const std::uint64_t second = other_than(first, 0);
    std::cout << first << ' ' << second << ' ' << other_than(first, second) << '\n';
  }
  for (Id vertex = 0; vertex < vertices; ++vertex) std::cout << 1 + draw() % 1'000'000 << '\n';
}

struct Result {
  std::uint64_t rounds;
  std::uint64_t value;
};

[[gnu::noinline]] Result gossip(const PlainNetwork& network, std::uint64_t rounds) {
  std::vector<Id> known(network.nodes());
  std::iota(known.begin(), known.end(), 0);
  std::vector<Id> learnt(known.size());
  for (std::uint64_t round = 0; round < rounds; ++round) {
    for (Id node = 0, nodes = network.nodes(); node < nodes; ++node) {
      Id best = known[node];
      for (const Id neighbour : network.around(node)) best = std::min(best, known[neighbour]);
      learnt[node] = best;
    }
    std::swap(known, learnt);
  }
  return {rounds, std::accumulate(known.begin(), known.end(), std::uint64_t{0})};
}

[[gnu::noinline]] Result exchange(const PlainNetwork& network, const std::vector<Id>& opposite,
                                  std::uint64_t rounds) {
  std::vector<std::uint64_t> sums(network.nodes());
  std::iota(sums.begin(), sums.end(), 0);
  std::vector<std::uint64_t> arriving(opposite.size());
  std::vector<std::uint64_t> leaving(opposite.size());
  for (std::uint64_t round = 0; round <= rounds; ++round) {
    for (Id node = 0, nodes = network.nodes(); node < nodes; ++node) {
      const Id first = network.starts[node];
      const Id degree = network.starts[node + 1] - first;
      std::uint64_t sum = sums[node];
      if (round != 0)
        for (Id port = 0; port < degree; ++port) sum += arriving[opposite[first + port]];
      if (round != rounds)
        for (Id port = 0; port < degree; ++port) leaving[first + port] = exchanged(sum, port);
      sums[node] = sum;
    }
    std::swap(arriving, leaving);
  }
  return {rounds, low_48(std::accumulate(sums.begin(), sums.end(), std::uint64_t{0}))};
}

/// From server 0, over the graph whose edges are the clients.
Result flood(const PlainNetwork& network) {
  std::vector<Id> depth(network.servers);
  std::vector<Id> queue{0};
  depth[0] = 1;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Id edge : network.around(queue[next])) {
      for (const Id other : network.around(edge)) {
        if (depth[other] != 0) continue;
        depth[other] = depth[queue[next]] + 1;
        queue.push_back(other);
      }
    }
  }
  return {depth[queue.back()] - 1, queue.size()};
}

/// With ε = 1/2 and the paper's α.
class Mwhvc {
 public:
  explicit Mwhvc(const PlainNetwork& network)
      : network_(network),
        deals_(network.nodes()),
        loads_(network.servers),
        sums_(network.servers),
        says_(network.servers) {
    Id rank = 1;
    Id max_degree = 3;
    for (Id server = 0; server < network.servers; ++server) {
      const Id degree = network.around(server).size();
      max_degree = std::max(max_degree, degree);
      if (degree == 0) continue;
      servers_.push_back(server);
      sums_[server] = network.weights[server] / degree;
    }
    for (Id client = network.servers; client < network.nodes(); ++client) {
      clients_.push_back(client);
      rank = std::max(rank, network.around(client).size());
    }
    beta_ = 0.5 / (rank + 0.5);
    alpha_ = std::round(1024 * std::log2(max_degree) / std::log2(std::log2(max_degree))) / 1024;
    for (const Id client : clients_) {
      double cheapest = HUGE_VAL;
      for (const Id server : network.around(client)) cheapest = std::min(cheapest, sums_[server]);
      deals_[client] = beta_ * cheapest;
    }
  }

  Result run() {
    Result result{0, 0};
    for (; !clients_.empty(); result.rounds += 4) {
      const std::size_t undecided = servers_.size();
      result.value += join_tight_servers();
      if (servers_.size() != undecided) retire_covered_clients();
      raise_deals(servers_.size() != undecided);
    }
    return result;
  }

 private:
  enum Word : unsigned char { raise = 0, stuck = 1, join = 2 };
  static constexpr double tie = 1e-11;

  double sum_of_deals(Id server) const {
    double sum = 0;
    for (const Id client : network_.around(server)) sum += deals_[client];
    return sum;
  }

  unsigned heard_by(Id client) const {
    unsigned words = 0;
    for (const Id server : network_.around(client)) words |= says_[server];
    return words;
  }

  std::uint64_t join_tight_servers() {
    std::uint64_t weight = 0;
    std::erase_if(servers_, [&](Id server) {
      loads_[server] += sums_[server] = sum_of_deals(server);
      if (loads_[server] < (1 - beta_) * network_.weights[server] * (1 - tie)) return false;
      says_[server] = join;
      weight += static_cast<std::uint64_t>(network_.weights[server]);
      return true;
    });
    return weight;
  }

  void retire_covered_clients() {
    std::erase_if(clients_, [&](Id client) {
      if ((heard_by(client) & join) == 0) return false;
      deals_[client] = 0;
      return true;
    });
  }

  void raise_deals(bool sums_changed) {
    std::erase_if(servers_, [&](Id server) {
      const double sum = sums_changed ? sum_of_deals(server) : sums_[server];
      says_[server] = alpha_ * sum <= beta_ * network_.weights[server] * (1 + tie) ? raise : stuck;
      return sum == 0;
    });
    for (const Id client : clients_)
      if (heard_by(client) == raise) deals_[client] *= alpha_;
  }

  const PlainNetwork& network_;
  double beta_ = 0;
  double alpha_ = 0;
  std::vector<Id> servers_, clients_;
  std::vector<double> deals_, loads_, sums_;
  std::vector<Word> says_;
};

int run(const std::vector<std::string>& words) {
  if (words.size() < 2)
    throw std::runtime_error(
        "usage: bare_loops make VERTICES | gossip FILE ROUNDS | exchange FILE ROUNDS | mwhvc FILE | flood "
        "FILE");
  if (words[0] == "make") {
    write_workload(static_cast<Id>(std::stoul(words[1])));
    return 0;
  }
  const auto opened = std::chrono::steady_clock::now();
  const PlainNetwork network(words[1]);
  const double load = seconds_since(opened);
  const std::vector<Id> opposite = words[0] == "exchange" ? network.opposite_ends() : std::vector<Id>();
  const auto started = std::chrono::steady_clock::now();
  Result result{};
  if (words[0] == "gossip") result = gossip(network, std::stoull(words.at(2)));
  if (words[0] == "exchange") result = exchange(network, opposite, std::stoull(words.at(2)));
  if (words[0] == "mwhvc") result = Mwhvc(network).run();
  if (words[0] == "flood") result = flood(network);
  std::cout << R"({"simulate": )" << seconds_since(started) << R"(, "load": )" << load << R"(, "rounds": )"
            << result.rounds << R"(, "value": )" << result.value << "}\n";
  return 0;
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) try {
  std::ios::sync_with_stdio(false);
  return bench::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
