#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sim/support/types.hpp"

namespace congest {

/// The coroutine frames of one block. Its nodes mostly make the same calls, so a slab has one frame of one
/// size for each of them. That takes one allocation for 64 frames, and puts them in the order of their turns.
class FramePool {
 public:
  void* allocate(u32 node, std::size_t bytes);
  void release(u32 node, const void* frame) noexcept;
  /// Gives back the slabs that no node uses, for frames of other sizes.
  void trim() {
    if (std::exchange(has_unused_, false))
      std::erase_if(slabs_, [](const Slab& slab) { return slab.users == 0; });
  }

 private:
  struct Slab {
    std::unique_ptr<std::byte[]> memory;
    std::size_t frame_bytes;
    u64 users = 0;

    std::byte* frame_of(u32 node) const { return memory.get() + node * frame_bytes; }
  };

  std::vector<Slab> slabs_;
  bool has_unused_ = false;
};

}  // namespace congest
