#pragma once

#include <vector>

#include "sim/engine/codec.hpp"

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
};

}  // namespace congest
