#include "sim/support/interrupt.hpp"

#include <atomic>
#include <csignal>

namespace congest {
namespace {

std::atomic<bool> signalled{false};

void on_signal(int /*signal*/) { signalled.store(true, std::memory_order_relaxed); }

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

bool interrupted() { return signalled.load(std::memory_order_relaxed); }

}  // namespace congest
