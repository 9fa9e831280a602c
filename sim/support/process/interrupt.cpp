#include "sim/support/process/interrupt.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

namespace congest {
namespace {

std::atomic<bool> signalled{false};
std::atomic<bool> catching{false};

/// A fixed table, since a signal's handler can take no lock.
struct Draft {
  std::atomic<const char*> path{nullptr};
  std::atomic<pid_t> owner{0};
};
std::array<Draft, 256> drafts;

void on_signal(int signal) {
  if (catching && (signal == SIGINT || signal == SIGTERM) && !signalled.exchange(true)) return;
  // A forked child has a copy of the table, but the files are its parent's.
  for (const Draft& draft : drafts)
    if (const char* const path = draft.path; path != nullptr && draft.owner == getpid()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle(int signal) {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void catch_interrupts() {
  catching = true;
  for (const int signal : {SIGINT, SIGTERM}) handle(signal);
}

void request_interrupt() { signalled.store(true, std::memory_order_relaxed); }
void reset_interrupt() { signalled = false; }
bool interrupted() { return signalled.load(std::memory_order_relaxed); }

void remove_drafts_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT})
    if (struct sigaction now{}; sigaction(signal, nullptr, &now) == 0 && now.sa_handler == SIG_DFL)
      handle(signal);
}

void detail::note_draft(const char* path) {
  for (Draft& draft : drafts) {
    if (const char* none = nullptr; !draft.path.compare_exchange_strong(none, path)) continue;
    draft.owner = getpid();
    return;
  }
}

void detail::forget_draft(const char* path) {
  for (Draft& draft : drafts)
    if (draft.path == path) draft.path = nullptr;
}

}  // namespace congest
