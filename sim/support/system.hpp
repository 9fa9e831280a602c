// What the project needs of the system beyond POSIX. Each of these has a fallback for systems other than
// Linux.
#pragma once

#include <sys/types.h>

#include <array>
#include <atomic>
#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::detail {

/// The cores that this process may use.
u32 usable_cores();

/// A hint that this aligned range should sit on huge pages.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// As pipe(), but a program that is started later inherits neither end.
bool open_private_pipe(std::array<int, 2>& ends);

/// In a child, right after the fork: has it killed once its parent is gone.
void end_with_parent(pid_t parent);

/// The executable, and then the shared library that has this address, if one does.
std::vector<std::string> files_with_code_at(const void* address);

/// As std::from_chars, which libc++ before version 20 lacks for doubles.
std::from_chars_result read_double(std::string_view text, double& value);

/// Of this process.
double processor_seconds();

/// Tells a parent what its child uses. Make it before the fork, in memory that the two share.
class UsageMeter {
 public:
  struct Usage {
    double processor_seconds;
    u64 added_bytes;  ///< The resident memory that the child has gained since the fork.
  };

  UsageMeter();
  void start_in_child();
  Usage read(pid_t child) const;

 private:
  // Linux answers for any process. Elsewhere the child reports into these.
  std::atomic<double> seconds_{0};
  std::atomic<u64> bytes_{0};
  std::atomic<u64> first_bytes_{0};
};

}  // namespace congest::detail
