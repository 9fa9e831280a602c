#pragma once

#include <bit>
#include <cstddef>
#include <new>

#include "sim/support/types.hpp"

namespace congest::detail {

/// The coroutine frames of one node. Calls nest, so their frames lie one after the other, behind this
/// object, and a node that wakes touches one stretch of memory. A frame that does not fit goes to the heap.
class alignas(std::max_align_t) FrameStack {
 public:
  /// `bytes` are the room from this object on.
  explicit FrameStack(u32 bytes) : room_(bytes) {}

  /// The room that the stack needs with a further frame of this size.
  std::size_t used_with(std::size_t bytes) const { return used_ + padded(bytes); }
  u32 used() const { return used_; }
  bool is_empty() const { return used_ == sizeof(FrameStack); }
  bool holds(const void* frame) const {
    return std::bit_cast<std::uintptr_t>(frame) - std::bit_cast<std::uintptr_t>(this) < room_;
  }

  void* allocate(std::size_t bytes) {
    const bool fits = used_with(bytes) <= room_;
    std::byte* const frame = fits ? top() : static_cast<std::byte*>(::operator new(padded(bytes)));
    if (fits) used_ += static_cast<u32>(padded(bytes));
    new (frame + owner_at(bytes)) FrameStack*(fits ? this : nullptr);
    return frame;
  }
  /// A frame that ends before a later one keeps its room.
  static void release(void* frame, std::size_t bytes) noexcept {
    auto* const begin = static_cast<std::byte*>(frame);
    FrameStack* const owner = *std::launder(reinterpret_cast<FrameStack**>(begin + owner_at(bytes)));
    if (owner == nullptr) return ::operator delete(frame);
    if (begin + padded(bytes) == owner->top()) owner->used_ -= static_cast<u32>(padded(bytes));
  }

 private:
  // Each frame is followed by the address of its stack, or by null on the heap.
  static std::size_t owner_at(std::size_t bytes) { return padded(bytes) - sizeof(void*); }
  static std::size_t padded(std::size_t bytes) {
    return ceil_div(bytes + sizeof(void*), alignof(std::max_align_t)) * alignof(std::max_align_t);
  }
  std::byte* top() { return reinterpret_cast<std::byte*>(this) + used_; }

  u32 room_;
  u32 used_ = sizeof(FrameStack);
};

}  // namespace congest::detail
