// The incidence network of the workloads on ns-3. It shares nothing with the simulator, and is C++17, as the
// headers of ns-3 need.
#pragma once

#include <chrono>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace bench {

using Id = std::uint32_t;

inline double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline std::uint64_t low_48(std::uint64_t value) { return value << 16 >> 16; }
/// What a node with that sum sends on that port, in the workload `exchange`.
inline std::uint64_t exchanged(std::uint64_t sum, Id port) { return low_48(sum * 0x9e3779b97f4a7c15 + port); }

struct PlainNetwork {
  struct Neighbours {
    const Id* from;
    const Id* to;
    const Id* begin() const { return from; }
    const Id* end() const { return to; }
    Id size() const { return static_cast<Id>(to - from); }
  };

  /// From hMETIS with vertex weights and without comments.
  explicit PlainNetwork(const std::string& path) {
    std::ifstream file(path);
    Id edges = 0;
    int format = 0;
    if (!(file >> edges >> servers >> format >> std::ws) || format != 10)
      throw std::runtime_error(path + ": expected hMETIS with fmt 10");
    std::vector<Id> pins;
    std::vector<Id> sizes(edges);
    std::string line;
    for (Id& size : sizes) {
      std::getline(file, line);
      std::istringstream numbers(line);
      for (Id vertex = 0; numbers >> vertex; ++size) pins.push_back(vertex - 1);
    }

    starts.resize(std::size_t{servers} + 1);
    for (const Id vertex : pins) ++starts[vertex + 1];
    starts.insert(starts.end(), sizes.begin(), sizes.end());
    for (std::size_t node = 1; node < starts.size(); ++node) starts[node] += starts[node - 1];
    std::vector<Id> filled(starts.begin(), starts.begin() + servers);
    targets.resize(pins.size());
    targets.insert(targets.end(), pins.begin(), pins.end());
    for (Id client = servers; client < nodes(); ++client)
      for (const Id server : around(client)) targets[filled[server]++] = client;
  }

  Id nodes() const { return static_cast<Id>(starts.size() - 1); }
  Neighbours around(Id node) const {
    return {targets.data() + starts[node], targets.data() + starts[node + 1]};
  }

  Id servers = 0;
  std::vector<Id> starts;
  std::vector<Id> targets;
};

}  // namespace bench
