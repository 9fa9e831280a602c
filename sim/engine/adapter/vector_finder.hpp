#pragma once

#include <array>

#include "sim/support/types.hpp"

namespace congest::detail {

/// Prefetches the items of the vectors in a program's frame or state. Those lie anywhere on the heap, and the
/// engine does not know the types, so it looks for three ascending addresses in a row. A wrong guess costs
/// only time. One finder serves the like objects of a block, and learns where they have their vectors.
class VectorFinder {
 public:
  void prefetch_items(const void* object, std::size_t bytes);

 private:
  void search(const void* object, std::size_t bytes);

  std::array<std::uint16_t, 6> offsets_{};  ///< A new one takes the place of the oldest.
  u8 found_ = 0;
  u8 objects_ = 0;
};

}  // namespace congest::detail
