#include "sim/support/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

#include "sim/support/system.hpp"

namespace congest::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr std::size_t smallest_mapped = huge_page / 2;

std::size_t whole_pages(std::size_t bytes) { return (bytes + huge_page - 1) / huge_page * huge_page; }

}  // namespace

void* allocate_zeroed(std::size_t bytes) {
  if (bytes < smallest_mapped) {
    if (void* memory = std::calloc(bytes + 1, 1)) return memory;
    throw std::bad_alloc();
  }
  // Only an aligned range can be backed by huge pages, so map one page more and trim both ends.
  const std::size_t wanted = whole_pages(bytes);
  std::size_t room = wanted + huge_page;
  void* const mapped = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  void* memory = mapped;
  std::align(huge_page, wanted, memory, room);
  if (memory != mapped) munmap(mapped, wanted + huge_page - room);
  if (room > wanted) munmap(static_cast<char*>(memory) + wanted, room - wanted);
  advise_huge_pages(memory, wanted);
  return memory;
}

void advise_huge_pages(void* memory, std::size_t bytes) {
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    prefer_huge_pages(memory, bytes / huge_page * huge_page);
}

void release(void* memory, std::size_t bytes) noexcept {
  if (bytes < smallest_mapped) {
    std::free(memory);
  } else {
    munmap(memory, whole_pages(bytes));
  }
}

}  // namespace congest::detail
