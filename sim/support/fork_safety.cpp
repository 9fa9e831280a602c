#include "sim/support/fork_safety.hpp"

#include <pthread.h>

#include <algorithm>
#include <memory>
#include <vector>

namespace congest::detail {
namespace {

struct Locks {
  Locks() {
    pthread_atfork([] { all().process_state.lock(); }, [] { all().process_state.unlock(); },
                   [] {
                     std::construct_at(&all().process_state);
                     for (std::mutex* const mutex : all().freed) std::construct_at(mutex);
                   });
  }
  /// Never destroyed, since other threads can still log while the process exits.
  static Locks& all() {
    static auto* const locks = new Locks;
    return *locks;
  }

  std::recursive_mutex process_state;
  std::vector<std::mutex*> freed;
};

// Before there are threads.
[[maybe_unused]] const Locks& locks_at_start = Locks::all();

}  // namespace

std::unique_lock<std::recursive_mutex> lock_process_state() {
  return std::unique_lock(Locks::all().process_state);
}

void free_after_fork(std::mutex& mutex) {
  const auto lock = lock_process_state();
  if (std::ranges::count(Locks::all().freed, &mutex) == 0) Locks::all().freed.push_back(&mutex);
}

}  // namespace congest::detail
