#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

namespace congest {

namespace detail {
void* allocate_zeroed(std::size_t bytes);
void release(void* memory, std::size_t bytes) noexcept;
void advise_huge_pages(void* memory, std::size_t bytes);
}  // namespace detail

/// For a vector or string that is about to be filled: large pages save most of its page faults.
template <class Items>
void reserve_on_huge_pages(Items& items, std::size_t count) {
  items.reserve(count);
  if constexpr (requires { items.data(); })
    detail::advise_huge_pages(items.data(), count * sizeof(*items.data()));
}

/// Asks for up to the first 8 KiB of a range to be brought into the cache. Kept for released programs.
[[gnu::always_inline]] inline void prefetch(const void* begin, const void* end) {
  const auto* bytes = static_cast<const char*>(begin);
  const std::ptrdiff_t size = std::min<std::ptrdiff_t>(static_cast<const char*>(end) - bytes, 8192);
  for (std::ptrdiff_t offset = 0; offset < size; offset += 64) __builtin_prefetch(bytes + offset);
}

inline constexpr std::size_t cache_line_bytes = 64;

/// Asks for some lines at a distance from an address. They need not exist.
[[gnu::always_inline]] inline void prefetch_lines(const void* from, std::size_t distance, std::size_t lines) {
#pragma GCC unroll 1
  for (std::size_t line = 0; line < lines; ++line)
    __builtin_prefetch(
        std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(from) + distance + line * cache_line_bytes));
  // GCC takes a function that only prefetches for one without effect, and drops the calls to it.
  asm volatile("");
}

/// Asks for the lines of an object, or for the first few of a large one.
[[gnu::always_inline]] inline void prefetch_object(const void* object, std::size_t bytes) {
  constexpr std::size_t most_bytes = 512;
  const std::size_t offset = std::bit_cast<std::uintptr_t>(object) % cache_line_bytes;
  prefetch_lines(object, 0, (offset + std::min(bytes, most_bytes) + cache_line_bytes - 1) / cache_line_bytes);
}

/// A fixed array of value-initialised items. A large one sits on huge pages, and one of plain numbers
/// takes memory only where it is written.
template <class T>
class Buffer {
  static_assert(alignof(T) <= alignof(std::max_align_t));

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : items_(static_cast<T*>(detail::allocate_zeroed(size * sizeof(T)))), size_(size) {
    if constexpr (!std::is_trivially_default_constructible_v<T>) {
      try {
        std::uninitialized_value_construct_n(items_, size);
      } catch (...) {
        detail::release(items_, size * sizeof(T));
        throw;
      }
    }
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer() {
    std::destroy_n(items_, size_);
    detail::release(items_, size_ * sizeof(T));
  }

  T* data() { return items_; }
  const T* data() const { return items_; }
  std::size_t size() const { return size_; }
  T& operator[](std::size_t index) { return items_[index]; }
  const T& operator[](std::size_t index) const { return items_[index]; }
  /// For an item that threads share. libc++ before version 19 has no std::atomic_ref.
  T load_relaxed(std::size_t index) const { return __atomic_load_n(items_ + index, __ATOMIC_RELAXED); }
  void store_relaxed(std::size_t index, T value) {
    __atomic_store_n(items_ + index, value, __ATOMIC_RELAXED);
  }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
  }

  T* items_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace congest
