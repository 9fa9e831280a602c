#include "sim/graph/part.hpp"

#include <numeric>

#include "sim/support/errors.hpp"
#include "sim/support/random.hpp"

namespace congest {
namespace {

class Census final : public EdgeSink {
 public:
  void start(u32 count, u64 /*hyperedges*/, u64 /*pins*/) override { digest.add(vertices = count); }
  void add(std::span<const u32> members) override {
    pins += members.size();
    if (hyperedges == most_hyperedges || pins > most_pins)
      throw InputError("past the limit of 10^9 hyperedges or 2·10^9 pins");
    by_edge.count_pins(hyperedges++, members.size());
    digest.add(members.size());
    for (const u32 vertex : members) {
      by_vertex.count_pins(vertex, 1);
      digest.add(vertex);
    }
  }
  void weigh(u32 /*vertex*/, Weight weight) override { digest.add(weight); }

  u32 vertices = 0;
  u32 hyperedges = 0;
  u64 pins = 0;
  Hash digest;
  Stretches by_vertex, by_edge;
};

/// Until `finish`, its graph has the numbers of the whole, and the weights of the own vertices alone.
class Keeper final : public EdgeSink {
 public:
  Keeper(const Part& part, u32 rank)
      : vertices_(part.vertices), edges_(part.hyperedges), rank_(rank), graph_(vertices_.size()) {}

  void start(u32 /*vertices*/, u64 /*hyperedges*/, u64 /*pins*/) override {}
  void add(std::span<const u32> members) override {
    const u32 edge = edges_seen_++;
    if (edge - edges_.starts()[rank_] >= edges_.own_count()) {
      if (std::ranges::none_of(members, [&](u32 vertex) { return is_own(vertex); })) return;
      guest_edges_.push_back(edge);
    }
    graph_.add_edge(members);
  }
  void weigh(u32 vertex, Weight weight) override {
    if (is_own(vertex)) graph_.weights[vertices_.local(vertex)] = weight;
  }

  Hypergraph finish(Part& part) && {
    if (edges_seen_ != edges_.whole_count()) throw InputError("the instance changed while it was read");
    std::vector<u32> guests;
    std::ranges::copy_if(graph_.pins, std::back_inserter(guests),
                         [&](u32 vertex) { return !is_own(vertex); });
    std::ranges::sort(guests);
    guests.erase(std::unique(guests.begin(), guests.end()), guests.end());
    guests.shrink_to_fit();
    part.vertices = Kept(vertices_.starts(), rank_, std::move(guests));
    part.hyperedges = Kept(edges_.starts(), rank_, std::move(guest_edges_));
    for (u32& vertex : graph_.pins) vertex = part.vertices.local(vertex);
    std::vector<Weight> weights(part.vertices.size(), 1);
    std::ranges::copy(graph_.weights, weights.begin() + part.vertices.own_begin());
    graph_.weights = std::move(weights);
    return std::move(graph_);
  }

 private:
  bool is_own(u32 vertex) const { return vertex - vertices_.starts()[rank_] < vertices_.own_count(); }

  Kept vertices_, edges_;
  u32 rank_;
  Hypergraph graph_;
  u32 edges_seen_ = 0;
  std::vector<u32> guest_edges_;
};

}  // namespace

void Stretches::count_pins(u32 index, u64 pins) {
  constexpr std::size_t most_buckets = 1 << 16;
  for (; index >> width_bits_ >= most_buckets; ++width_bits_)
    for (std::size_t bucket = 1; bucket < pins_.size(); ++bucket)
      pins_[bucket / 2] += std::exchange(pins_[bucket], 0);
  const std::size_t bucket = index >> width_bits_;
  if (bucket >= pins_.size()) pins_.resize(bucket + 1);
  pins_[bucket] += pins;
}

std::vector<u32> Stretches::cut(u32 count, u32 ranks) const {
  const u64 total = std::accumulate(pins_.begin(), pins_.end(), u64{count});
  const u64 width = u64{1} << width_bits_;
  std::vector<u32> starts{0};
  u64 work = 0;
  u64 bucket = 0;
  for (u32 rank = 1; rank < ranks; ++rank) {
    for (; bucket * width < count && work * ranks < total * rank; ++bucket)
      work += width + (bucket < pins_.size() ? pins_[bucket] : 0);
    starts.push_back(static_cast<u32>(std::min<u64>(bucket * width, count)));
  }
  starts.push_back(count);
  return starts;
}

Kept::Kept(std::vector<u32> starts, u32 rank, std::vector<u32> guests)
    : starts_(std::move(starts)),
      guests_(std::move(guests)),
      first_(starts_[rank]),
      own_count_(starts_[rank + 1] - first_),
      own_begin_(static_cast<u32>(std::ranges::lower_bound(guests_, first_) - guests_.begin())) {}

u32 Kept::owner(u32 whole) const {
  return static_cast<u32>(std::ranges::upper_bound(starts_, whole) - starts_.begin() - 1);
}

u32 Kept::local(u32 whole) const {
  if (whole - first_ < own_count_) return whole - first_ + own_begin_;
  return static_cast<u32>(std::ranges::lower_bound(guests_, whole) - guests_.begin()) +
         (whole < first_ ? 0 : own_count_);
}

Hypergraph keep_part(const Replay& replay, u32 rank, u32 ranks, Part& part) {
  Census census;
  replay(census);
  part.pins = census.pins;
  part.digest = census.digest.value();
  part.vertices = Kept(census.by_vertex.cut(census.vertices, ranks), rank, {});
  part.hyperedges = Kept(census.by_edge.cut(census.hyperedges, ranks), rank, {});
  Keeper keeper(part, rank);
  replay(keeper);
  return std::move(keeper).finish(part);
}

}  // namespace congest
