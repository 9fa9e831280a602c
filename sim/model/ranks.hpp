#pragma once

#include <vector>

#include "sim/model/message/codec.hpp"

namespace congest {

/// The processes that share one partitioned run.
class Ranks {
 public:
  Ranks() = default;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  virtual u32 rank() const = 0;
  virtual u32 size() const = 0;
  /// All ranks call this together. Batch k goes to rank k, and is replaced by the one from rank k.
  virtual void exchange(std::vector<Words>& batches) = 0;

  /// All ranks call this together, and each gets the values of all, by rank.
  template <Encodable T>
  std::vector<T> share(const T& own) {
    Words words;
    Codec<T>::put(words, own);
    std::vector<Words> batches(size(), words);
    exchange(batches);
    std::vector<T> all;
    all.reserve(batches.size());
    for (const Words& batch : batches) {
      const u64* in = batch.data();
      all.push_back(Codec<T>::take(in));
    }
    return all;
  }
};

}  // namespace congest
