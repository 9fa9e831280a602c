#include "sim/support/interrupt.hpp"

#include <atomic>
#include <csignal>

namespace congest {
namespace {

std::atomic<bool> signalled{false};
std::atomic<bool> catching{false};

void on_signal(int /*signal*/) { request_interrupt(); }

}  // namespace

void catch_interrupts() {
  catching = true;
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void request_interrupt() { signalled.store(true, std::memory_order_relaxed); }

void reset_interrupt() {
  if (signalled.exchange(false) && catching) catch_interrupts();
}

bool interrupted() { return signalled.load(std::memory_order_relaxed); }

}  // namespace congest
