#include "sim/adversary/small_graphs.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>
#include <numeric>

#include "sim/support/text.hpp"

namespace congest::adversary {

SmallGraphs::SmallGraphs(u32 vertices, u32 least_size, u32 most_size) : vertices_(vertices) {
  for (u32 set = 1; set < 1U << vertices; ++set)
    if (const auto size = static_cast<u32>(std::popcount(set)); size >= least_size && size <= most_size)
      possible_.push_back(set);
}

SmallGraphs SmallGraphs::graphs(u32 vertices) {
  SmallGraphs all(vertices, 2, 2);
  all.enumerate();
  return all;
}

SmallGraphs SmallGraphs::hypergraphs(u32 vertices, u32 rank) {
  SmallGraphs all(vertices, 1, rank);
  all.enumerate();
  return all;
}

// Each set of edges that has not been seen stands for all its images, which are then marked.
void SmallGraphs::enumerate() {
  std::vector<u32> images;  // By permutation, then by edge: the bit of the edge that it becomes.
  std::vector<u32> order(vertices_);
  std::iota(order.begin(), order.end(), 0);
  do {
    for (const u32 set : possible_) {
      u32 image = 0;
      for_each_bit(set, [&](u32 vertex) { image |= 1U << order[vertex]; });
      images.push_back(1U << (std::ranges::lower_bound(possible_, image) - possible_.begin()));
    }
  } while (std::ranges::next_permutation(order).found);
  std::vector<bool> seen(std::size_t{1} << possible_.size());
  for (u64 edges = 0; edges < seen.size(); ++edges) {
    if (seen[edges]) continue;
    chosen_.push_back(edges);
    for (std::size_t first = 0; first < images.size(); first += possible_.size()) {
      u32 image = 0;
      for_each_bit(edges, [&](u32 edge) { image |= images[first + edge]; });
      seen[image] = true;
    }
  }
  sort();
}

SmallGraphs SmallGraphs::from_nauty(u32 vertices) {
  SmallGraphs all(vertices, 2, 2);
  const std::string command = cat("(nauty-geng -q ", vertices, " || geng -q ", vertices, ") 2>/dev/null");
  FILE* const lines = popen(command.c_str(), "r");
  if (lines == nullptr) return all;
  // graph6 has the pairs in the order of `possible_`, six to a letter.
  for (std::array<char, 32> line{}; std::fgets(line.data(), line.size(), lines) != nullptr;) {
    u64& edges = all.chosen_.emplace_back();
    for (std::size_t pair = 0; pair < all.possible_.size(); ++pair)
      edges |= static_cast<u64>((line.at(1 + pair / 6) - '?') >> (5 - pair % 6) & 1) << pair;
  }
  if (pclose(lines) != 0) all.chosen_.clear();
  all.sort();
  return all;
}

void SmallGraphs::sort() {
  std::ranges::sort(chosen_, {}, [](u64 edges) { return std::pair(std::popcount(edges), edges); });
}

Case SmallGraphs::operator[](u64 index) const {
  Case made{std::vector<Weight>(vertices_, 1)};
  for_each_bit(chosen_[index], [&](u32 edge) {
    std::vector<u32>& members = made.edges.emplace_back().members;
    for_each_bit(possible_[edge], [&](u32 vertex) { members.push_back(vertex); });
  });
  return made;
}

}  // namespace congest::adversary
