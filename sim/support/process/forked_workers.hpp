#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::detail {

/// Copies of this process that answer orders, for code that cannot run on several threads. What they log
/// is logged here.
class ForkedWorkers {
 public:
  struct Letter {
    u32 from;
    std::string text;
  };

  /// Its text says how.
  struct Died : std::runtime_error {
    Died(const std::string& how, u32 which) : runtime_error(how), worker(which) {}
    u32 worker;
  };

  /// It makes do with fewer if the system refuses some. `answer` is called in the workers.
  ForkedWorkers(u32 count, const std::function<std::string(const std::string&)>& answer);
  ForkedWorkers(const ForkedWorkers&) = delete;
  ForkedWorkers& operator=(const ForkedWorkers&) = delete;
  /// Ends them, also in the middle of an order.
  ~ForkedWorkers();

  u32 size() const { return static_cast<u32>(workers_.size()); }
  /// An empty order is none.
  void send(u32 to, const std::string& order);
  const std::string& last_order(u32 to) const { return workers_[to].order; }
  /// Waits only for a moment. Throws Died.
  std::optional<Letter> receive();

  /// In a worker, in the middle of an order: sends a letter, and returns the next that it is sent.
  static std::string ask_parent(const std::string& question);

 private:
  struct Worker {
    pid_t pid;
    int socket;
    std::string order{};
  };
  std::vector<Worker> workers_;
};

}  // namespace congest::detail
