#include "sim/engine/adapter/frame_pool.hpp"

#include <algorithm>

#include "sim/graph/network.hpp"

namespace congest {

void* FramePool::allocate(u32 node, std::size_t bytes) {
  bytes = ceil_div(bytes, alignof(std::max_align_t)) * alignof(std::max_align_t);
  auto slab = std::ranges::find_if(slabs_, [&](const Slab& other) {
    return other.frame_bytes == bytes && (other.users >> node & 1) == 0;
  });
  if (slab == slabs_.end())
    slab = slabs_.insert(slab, {std::make_unique_for_overwrite<std::byte[]>(bytes * block_size), bytes});
  slab->users |= u64{1} << node;
  return slab->frame_of(node);
}

void FramePool::release(u32 node, const void* frame) noexcept {
  for (Slab& slab : slabs_) {
    if (slab.frame_of(node) != frame) continue;
    slab.users &= ~(u64{1} << node);
    has_unused_ = has_unused_ || slab.users == 0;
    return;
  }
}

}  // namespace congest
