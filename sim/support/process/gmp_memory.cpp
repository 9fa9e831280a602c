// GMP is not written for exceptions, so the number whose allocation failed can be left with a stale
// pointer: to the shared limb of all fresh numbers, or to the block that was freed just before. Both are
// made safe to free.
#include "sim/support/process/gmp_memory.hpp"

#include <gmp.h>

#include <cstdlib>
#include <new>
#include <utility>

namespace congest {
namespace {

const void* shared_limb = nullptr;

/// The block that this thread freed last, which is really freed only along with the next.
struct HeldBack {
  HeldBack() = default;
  HeldBack(const HeldBack&) = delete;
  HeldBack& operator=(const HeldBack&) = delete;
  ~HeldBack() { replace(nullptr); }
  void replace(void* next) { std::free(std::exchange(block, next)); }
  void* block = nullptr;
};
thread_local HeldBack held_back;

void* checked(void* block) {
  if (block != nullptr) return block;
  held_back.block = nullptr;  // Its owner may free it again. If not, it is lost.
  throw std::bad_alloc();
}

void* allocate(std::size_t bytes) { return checked(std::malloc(bytes)); }
void* reallocate(void* block, std::size_t /*old_bytes*/, std::size_t bytes) {
  return checked(std::realloc(block, bytes));
}
void release(void* block, std::size_t /*bytes*/) {
  if (block != shared_limb) held_back.replace(block);
}

}  // namespace

void make_gmp_throw_bad_alloc() {
  mpz_t fresh;
  mpz_init(fresh);
  if (fresh->_mp_alloc == 0) shared_limb = fresh->_mp_d;
  mpz_clear(fresh);
  mp_set_memory_functions(allocate, reallocate, release);
}

}  // namespace congest
