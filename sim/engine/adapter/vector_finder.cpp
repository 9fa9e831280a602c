#include "sim/engine/adapter/vector_finder.hpp"

#include <cstring>
#include <span>

#include "sim/support/buffer.hpp"

namespace congest::detail {
namespace {

struct VectorWords {
  std::uintptr_t begin, end, limit;

  static VectorWords at(const void* object, std::size_t offset) {
    VectorWords words{};
    std::memcpy(&words, static_cast<const char*>(object) + offset, sizeof words);
    return words;
  }
  bool is_plausible() const {
    constexpr std::uintptr_t lowest_address = 1 << 22;
    constexpr std::uintptr_t most_bytes = 1 << 12;
    return (begin >= lowest_address) & (begin % alignof(std::max_align_t) == 0) & (begin < end) &
           (end <= limit) & (limit - begin <= most_bytes);
  }
};

}  // namespace

void VectorFinder::search(const void* object, std::size_t bytes) {
  for (std::size_t offset = 0; offset + sizeof(VectorWords) <= bytes && offset < 1 << 16;
       offset += sizeof(std::uintptr_t)) {
    const auto known = std::span(offsets_).first(found_);
    if (!VectorWords::at(object, offset).is_plausible() || std::ranges::count(known, offset) != 0) continue;
    std::shift_right(offsets_.begin(), offsets_.end(), 1);
    offsets_[0] = static_cast<std::uint16_t>(offset);
    if (found_ < offsets_.size()) ++found_;
  }
}

void VectorFinder::prefetch_items(const void* object, std::size_t bytes) {
  constexpr u32 objects_per_search = 64;
  if (objects_++ % objects_per_search == 0) search(object, bytes);
  for (const std::uint16_t offset : std::span(offsets_).first(found_)) {
    if (offset + sizeof(VectorWords) > bytes) continue;
    const VectorWords vector = VectorWords::at(object, offset);
    // Its first and its last item. No branch decides this, since it would often be mispredicted.
    const bool is_there = vector.is_plausible();
    __builtin_prefetch(is_there ? std::bit_cast<const void*>(vector.begin) : object);
    __builtin_prefetch(is_there ? std::bit_cast<const void*>(vector.end - 1) : object);
  }
}

}  // namespace congest::detail
