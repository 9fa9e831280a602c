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

/// The block that this thread freed last, which is really freed only along with the next. It has no
/// destructor, since static numbers are freed after the thread's objects.
thread_local void* held_back = nullptr;

void hold_back(void* block) { std::free(std::exchange(held_back, block)); }

struct FreeAtThreadExit {
  FreeAtThreadExit() = default;
  FreeAtThreadExit(const FreeAtThreadExit&) = delete;
  FreeAtThreadExit& operator=(const FreeAtThreadExit&) = delete;
  ~FreeAtThreadExit() { hold_back(nullptr); }
};

void* checked(void* block) {
  if (block != nullptr) return block;
  held_back = nullptr;  // Its owner may free it again. If not, it is lost.
  throw std::bad_alloc();
}

void* allocate(std::size_t bytes) { return checked(std::malloc(bytes)); }
void* reallocate(void* block, std::size_t /*old_bytes*/, std::size_t bytes) {
  return checked(std::realloc(block, bytes));
}
void release(void* block, std::size_t /*bytes*/) {
  thread_local const FreeAtThreadExit cleanup;
  if (block != shared_limb) hold_back(block);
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
