#pragma once

#include <algorithm>

#include "sim/graph/instance.hpp"
#include "sim/model/ranks.hpp"

namespace congest {

/// The ranks that hold the parts of an instance, as one of them sees it. All call these functions together.
/// A whole instance is a team of one, so that code written for parts serves both.
class Team {
 public:
  explicit Team(const Hypergraph& whole) : whole_{Kept(whole.vertices()), Kept(whole.hyperedges())} {}
  Team(const Part& part, Ranks& ranks) : part_(&part), ranks_(&ranks) {}
  /// The ranks count only if the instance is a part.
  Team(const Instance& instance, Ranks* ranks) : Team(instance.graph) {
    part_ = instance.part.get();
    if (part_ != nullptr) ranks_ = ranks;
  }

  const Kept& vertices() const { return (part_ != nullptr ? *part_ : whole_).vertices; }
  const Kept& hyperedges() const { return (part_ != nullptr ? *part_ : whole_).hyperedges; }

  /// Everyone's value, by rank.
  template <Encodable T>
  std::vector<T> share(const T& own) const {
    return ranks_ != nullptr ? ranks_->share(own) : std::vector<T>{own};
  }
  template <Encodable T>
  T least(const T& own) const {
    return std::ranges::min(share(own));
  }
  template <Encodable T>
  T most(const T& own) const {
    return std::ranges::max(share(own));
  }
  u128 sum(u128 own) const {
    u128 total = 0;
    for (const auto& [high, low] : share(std::pair(static_cast<u64>(own >> 64), static_cast<u64>(own))))
      total += u128{high} << 64 | low;
    return total;
  }
  /// That of the lowest rank which has one.
  std::string first_fault(const std::string& own) const {
    for (const std::string& fault : share(own))
      if (!fault.empty()) return fault;
    return "";
  }
  /// Each rank calls change(value) on what the rank before it left, so a rounded sum is that of one process.
  template <Encodable T, class Change>
  T in_turn(T value, const Change& change) const {
    for (u32 turn = 0; turn < size(); ++turn) {
      if (turn == rank()) change(value);
      value = share(value)[turn];
    }
    return value;
  }
  /// Rank 0 gets all ranks' items, in order, and the others none.
  template <Encodable T>
  std::vector<T> gather(std::vector<T> own) const {
    std::vector<std::vector<T>> batches(size());
    batches[0] = std::move(own);
    pass(batches);
    for (u32 from = 1; from < size(); ++from)
      batches[0].insert(batches[0].end(), batches[from].begin(), batches[from].end());
    return std::move(batches[0]);
  }

  /// From a value for each of the rank's own, to one for all that it keeps.
  template <Encodable T>
  std::vector<T> with_guests(const Kept& kept, std::vector<T> values) const {
    values.insert(values.begin(), kept.own_begin(), T());
    values.resize(kept.size());
    refresh_guests(kept, values);
    return values;
  }
  /// Gives each guest the value that it has at its owner.
  template <Encodable T>
  void refresh_guests(const Kept& kept, std::vector<T>& values) const {
    std::vector<std::vector<u32>> asked(size());
    for (const u32 guest : kept.guests()) asked[kept.owner(guest)].push_back(guest);
    pass(asked);
    std::vector<std::vector<T>> answers(size());
    for (u32 from = 0; from < size(); ++from)
      for (const u32 own : asked[from]) answers[from].push_back(values[kept.local(own)]);
    pass(answers);
    u32 guest = 0;
    for (std::vector<T>& batch : answers) {
      for (auto&& value : batch) {
        values[guest < kept.own_begin() ? guest : guest + kept.own_count()] = std::move(value);
        ++guest;
      }
    }
  }
  /// Replaces each value by its sum over the ranks that keep it.
  template <Encodable T>
  void add_up(const Kept& kept, std::vector<T>& values) const {
    std::vector<std::vector<std::pair<u32, T>>> terms(size());
    for (const u32 guest : kept.guests())
      terms[kept.owner(guest)].emplace_back(guest, values[kept.local(guest)]);
    pass(terms);
    for (const auto& batch : terms)
      for (const auto& [own, term] : batch) values[kept.local(own)] += term;
    refresh_guests(kept, values);
  }

 private:
  u32 rank() const { return ranks_ != nullptr ? ranks_->rank() : 0; }
  u32 size() const { return ranks_ != nullptr ? ranks_->size() : 1; }

  /// As Ranks::exchange.
  template <class T>
  void pass(std::vector<T>& batches) const {
    if (ranks_ == nullptr) return;
    std::vector<Words> words(size());
    for (u32 to = 0; to < size(); ++to)
      if (to != rank()) Codec<T>::put(words[to], std::exchange(batches[to], {}));
    ranks_->exchange(words);
    for (u32 from = 0; from < size(); ++from) {
      const u64* in = words[from].data();
      if (from != rank()) batches[from] = Codec<T>::take(in);
    }
  }

  Part whole_;
  const Part* part_ = nullptr;
  Ranks* ranks_ = nullptr;
};

}  // namespace congest
