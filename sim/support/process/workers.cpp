#include "sim/support/process/workers.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "sim/support/log.hpp"
#include "sim/support/system.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

/// Rounds follow each other closely, and falling asleep between them would cost more than it saves.
u32 await_change(const std::atomic<u32>& value, u32 old) {
  for (int turn = 0; turn < 500 && value.load() == old; ++turn) std::this_thread::yield();
  value.wait(old);
  return value.load();
}

}  // namespace

u32 available_cores() { return detail::usable_cores(); }

// Not oneTBB or OpenMP, since both end the process when the system refuses them a thread.
class Workers::Team {
 public:
  explicit Team(u32 helpers) {
    try {
      while (helpers_.size() < helpers) helpers_.emplace_back([this] { help(); });
    } catch (const std::exception&) {
      // The owner sees that from the size.
    }
  }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team() {
    unclaimed_ = dismissed;
    unclaimed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
  }

  u32 helpers() const { return static_cast<u32>(helpers_.size()); }

  void run(u32 count, const std::function<void(u32)>& task) {
    task_ = &task;
    count_ = count;
    unfinished_ = count;
    unclaimed_ = count;
    unclaimed_.notify_all();
    work();
    for (u32 left = unfinished_; left != 0;) left = await_change(unfinished_, left);
    if (error_) std::rethrow_exception(std::exchange(error_, {}));
  }

 private:
  static constexpr u32 dismissed = ~u32{0};

  void help() {
    while (await_change(unclaimed_, 0) != dismissed) work();
  }

  void work() {
    for (u32 left = unclaimed_; left != 0 && left != dismissed;) {
      if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
      try {
        (*task_)(count_ - left);
      } catch (...) {
        const std::lock_guard lock(mutex_);
        if (!error_) error_ = std::current_exception();
      }
      if (--unfinished_ == 0) unfinished_.notify_all();
      left = unclaimed_;
    }
  }

  const std::function<void(u32)>* task_ = nullptr;
  u32 count_ = 0;
  std::atomic<u32> unclaimed_ = 0;
  std::atomic<u32> unfinished_ = 0;
  std::mutex mutex_;
  std::exception_ptr error_;
  std::vector<std::thread> helpers_;
};

Workers::Workers(u32 threads) : threads_(threads == 0 ? available_cores() : threads) {}
Workers::~Workers() = default;

void Workers::start() {
  team_ = std::make_unique<Team>(threads_ - 1);
  const u32 started = team_->helpers();
  if (started == threads_ - 1) return;
  // Their stacks may have taken all the memory that there is, so most are given back.
  team_.reset();
  team_ = std::make_unique<Team>(std::min(started / 4, available_cores() - 1));
  log::warning(cat("the system refused to start ", threads_, " threads, so this runs on ",
                   team_->helpers() + 1, "; the results are the same"));
}

void Workers::run(u32 count, const std::function<void(u32)>& task) {
  if (threads_ == 1 || count == 1) {
    for (u32 index = 0; index < count; ++index) task(index);
    return;
  }
  if (!team_) start();
  team_->run(count, task);
}

}  // namespace congest
