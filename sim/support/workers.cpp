#include "sim/support/workers.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <optional>

// The packaged oneTBB is not instrumented, so ThreadSanitizer cannot see its forks and joins. The tsan
// preset leaves this one file uninstrumented, and these calls tell it the order that oneTBB guarantees.
#ifdef CONGEST_ANNOTATE_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace congest {
namespace {

struct Ordering {
#ifdef CONGEST_ANNOTATE_TSAN
  void before() { __tsan_release(this); }
  void after() { __tsan_acquire(this); }
#else
  void before() {}
  void after() {}
#endif
};

}  // namespace

u32 available_cores() { return static_cast<u32>(tbb::info::default_concurrency()); }

struct Workers::Team {
  explicit Team(u32 threads) : arena(static_cast<int>(threads)) {
    if (threads > available_cores())
      oversubscribe.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }

  std::optional<tbb::global_control> oversubscribe;
  tbb::task_arena arena;
};

Workers::Workers(u32 threads) : threads_(threads == 0 ? available_cores() : threads) {}
Workers::~Workers() = default;

void Workers::run(u32 count, const std::function<void(u32)>& task) {
  if (threads_ == 1 || count == 1) {
    for (u32 index = 0; index < count; ++index) task(index);
    return;
  }
  if (!team_) team_ = std::make_unique<Team>(threads_);
  Ordering fork;
  Ordering join;
  const auto ordered_task = [&](u32 index) {
    fork.after();
    task(index);
    join.before();
  };
  fork.before();
  team_->arena.execute([&] { tbb::parallel_for(u32{0}, count, ordered_task, tbb::simple_partitioner()); });
  join.after();
}

}  // namespace congest
