// Work in a process of its own, for code that may crash or never return.
#pragma once

#include <sys/types.h>

#include <array>
#include <atomic>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "sim/support/stopwatch.hpp"
#include "sim/support/system.hpp"
#include "sim/support/types.hpp"

namespace congest::detail {

/// In memory that a child shares with its parent, so that it outlasts a crash.
struct Pulse {
  void beat() { beats.store(beats.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed); }

  std::atomic<u64> beats{0};
  std::atomic<u64> item{0};             ///< What it is working on.
  std::atomic<double> slowness{1};      ///< It needs so many times the usual patience for a beat.
  std::atomic<bool> is_to_stop{false};  ///< It should begin no further item.
  std::array<u64, 64> counts{};
  std::array<char, 512> remark{};  ///< Ends with a zero.
  UsageMeter meter;
};

class ChildProcess {
 public:
  enum class End : u8 { done, crashed, hung, too_slow, too_large };
  /// In seconds of the child's own processor time, so that a busy machine accuses nobody.
  struct Patience {
    double per_beat;
    double per_item;
  };

  /// The child reads and prints nothing. What `work` returns is its answer.
  ChildProcess(const std::function<std::string(Pulse&)>& work, Patience patience, u64 first_item = 0);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Empty while it runs. One that is past the patience, or takes too much memory, is killed.
  std::optional<End> poll();
  /// Returns once one of them may have ended, or after a moment.
  static void wait_for_any(std::span<ChildProcess* const> children);
  void ask_to_stop() { pulse_->is_to_stop = true; }
  void kill();

  const Pulse& pulse() const { return *pulse_; }
  /// The answer if it is done, and else what became of it, in words.
  const std::string& text() const { return text_; }
  double seconds() const { return clock_.seconds(); }

 private:
  struct Sighting {
    u64 value = 0;
    double processor_seconds = 0;
    double seconds = 0;
  };

  bool read_to_end();
  End conclude();
  End put_down(End end, std::string reason);
  std::optional<End> examine();

  Patience patience_;
  Pulse* pulse_;
  pid_t pid_ = 0;
  int pipe_ = -1;
  std::string text_;
  Sighting beat_, item_;
  Stopwatch clock_;
};

/// For an interpreter, which must put its locks in order around a fork.
void fork_with(pid_t (*fork)());
/// As fork(). The child ends with its parent or at a crash, and leaves Ctrl-C to that.
pid_t fork_child();
/// From now on it reads, prints and logs nothing.
void silence_process();
/// Returns the status of waitpid.
int wait_for(pid_t child);
/// What a status of waitpid says, in words.
std::string end_of_process(int status);

}  // namespace congest::detail
