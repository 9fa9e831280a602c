// These run twice: with the calls of Linux, and with the fallbacks preloaded.
#include "sim/support/system.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <thread>

#include "sim/support/process/child.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

using namespace std::chrono_literals;

std::string library_of(const void* address) {
  Dl_info found{};
  REQUIRE(dladdr(address, &found) != 0);
  return found.dli_fname;
}

TEST_CASE("the fallbacks are in effect exactly if they are preloaded", "[support]") {
  const char* const preloaded = std::getenv("LD_PRELOAD");
  CHECK(has(library_of(reinterpret_cast<const void*>(&detail::usable_cores)), "libfallbacks") ==
        (preloaded != nullptr && has(preloaded, "libfallbacks")));
  CHECK(detail::usable_cores() >= 1);
}

TEST_CASE("doubles are read as from_chars reads them", "[support]") {
  const auto read = [](std::string_view text) {
    double value = 7;
    const auto [rest, error] = detail::read_double(text, value);
    return std::tuple(value, rest - text.data(), error);
  };
  constexpr std::errc fine{};
  CHECK(read("-2.5e3") == std::tuple(-2500.0, 6, fine));
  CHECK(read(".1,5") == std::tuple(0.1, 2, fine));
  CHECK(read("1e") == std::tuple(1.0, 1, fine));
  CHECK(read("0x10") == std::tuple(0.0, 1, fine));
  CHECK(read("-0X1p3") == std::tuple(0.0, 2, fine));
  CHECK(read("inf") == std::tuple(HUGE_VAL, 3, fine));
  CHECK(read(std::string_view("1234", 2)) == std::tuple(12.0, 2, fine));
  for (const char* text : {"", "+1", " 1", "-", "e5", "."})
    CHECK(read(text) == std::tuple(7.0, 0, std::errc::invalid_argument));
  for (const char* text : {"1e9999", "1e-999"})
    CHECK(read(text) == std::tuple(7.0, 6, std::errc::result_out_of_range));
}

TEST_CASE("a private pipe carries bytes and closes on exec", "[support]") {
  std::array ends{-1, -1};
  REQUIRE(detail::open_private_pipe(ends));
  char byte = 0;
  CHECK((write(ends[1], "x", 1) == 1 && read(ends[0], &byte, 1) == 1 && byte == 'x'));
  for (const int end : ends) {
    CHECK((fcntl(end, F_GETFD) & FD_CLOEXEC) != 0);
    close(end);
  }
}

TEST_CASE("a child ends with its parent", "[support]") {
  std::array ends{-1, -1};
  REQUIRE(detail::open_private_pipe(ends));
  const pid_t parent = fork();
  if (parent == 0) {
    const pid_t own = getpid();
    if (fork() == 0) {
      detail::end_with_parent(own);
      std::this_thread::sleep_for(120s);
    }
    std::this_thread::sleep_for(100ms);
    _exit(0);
  }
  close(ends[1]);
  detail::wait_for(parent);
  // The pipe closes when the last process that holds it is gone.
  pollfd closed{ends[0], POLLIN, 0};
  CHECK(poll(&closed, 1, 60'000) == 1);
  close(ends[0]);
}

TEST_CASE("code is found in the executable or in its library", "[support]") {
  namespace fs = std::filesystem;
  const std::string executable = build_path("tests/congest_tests");
  const std::vector<std::string> own = detail::files_with_code_at(reinterpret_cast<const void*>(&library_of));
  REQUIRE(own.size() == 1);
  CHECK(fs::equivalent(own[0], executable));

  const void* const shared = reinterpret_cast<const void*>(&detail::wait_for);
  const std::vector<std::string> both = detail::files_with_code_at(shared);
  REQUIRE(both.size() == 2);
  CHECK(fs::equivalent(both[0], executable));
  CHECK_HAS(both[1], "libcongest");
}

TEST_CASE("a parent sees the time and the memory that its child uses", "[support]") {
  constexpr u64 bytes = 64 << 20;
  void* const shared =
      mmap(nullptr, sizeof(detail::UsageMeter), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  REQUIRE(shared != MAP_FAILED);
  auto* const meter = new (shared) detail::UsageMeter;
  const pid_t child = fork();
  if (child == 0) {
    meter->start_in_child();
    void* const fresh = mmap(nullptr, 2 * bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    std::memset(fresh, 1, 2 * bytes);
    while (detail::processor_seconds() < 0.3) continue;
    std::this_thread::sleep_for(120s);
    _exit(0);
  }
  detail::UsageMeter::Usage usage{};
  for (int look = 0; look < 6000 && (usage.processor_seconds < 0.2 || usage.added_bytes < bytes); ++look) {
    std::this_thread::sleep_for(10ms);
    usage = meter->read(child);
  }
  kill(child, SIGKILL);
  detail::wait_for(child);
  munmap(shared, sizeof(detail::UsageMeter));
  CHECK((usage.processor_seconds >= 0.2 && usage.processor_seconds < 5));
  CHECK((usage.added_bytes >= bytes && usage.added_bytes < 4 * bytes));
}

}  // namespace
}  // namespace congest::test
