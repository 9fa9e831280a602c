// With CONGEST_FALLBACKS this file is built as on other systems, which is how the tests reach that half.
#include "sim/support/system.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <thread>

#if defined(__linux__) && !defined(CONGEST_FALLBACKS)
#define CONGEST_LINUX
#include <link.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <fstream>
#include <span>
#else
#include <dlfcn.h>
#include <pthread.h>
#include <sys/resource.h>

#include <filesystem>
#include <functional>
#include <sstream>
#endif

#if !defined(__cpp_lib_to_chars) || defined(CONGEST_FALLBACKS)
#define CONGEST_STRTOD
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif
#endif

namespace congest::detail {
namespace {

double seconds_on(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

u32 all_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

u64 growth(u64 from, u64 to) { return to - std::min(from, to); }

}  // namespace

double processor_seconds() { return seconds_on(CLOCK_PROCESS_CPUTIME_ID); }

#ifdef CONGEST_LINUX

namespace {

u64 resident_bytes(pid_t process) {
  u64 all_pages = 0;
  u64 resident_pages = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> all_pages >> resident_pages;
  return resident_pages * static_cast<u64>(sysconf(_SC_PAGESIZE));
}

}  // namespace

u32 usable_cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? static_cast<u32>(CPU_COUNT(&allowed))
                                                             : all_cores();
}

void prefer_huge_pages(void* memory, std::size_t bytes) { madvise(memory, bytes, MADV_HUGEPAGE); }

bool open_private_pipe(std::array<int, 2>& ends) { return pipe2(ends.data(), O_CLOEXEC) == 0; }

void end_with_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) kill(getpid(), SIGKILL);
}

std::vector<std::string> files_with_code_at(const void* address) {
  struct Search {
    ElfW(Addr) wanted;
    std::vector<std::string> files;
  } search{reinterpret_cast<ElfW(Addr)>(address), {"/proc/self/exe"}};
  const auto visit = [](dl_phdr_info* object, std::size_t /*size*/, void* data) {
    auto& [wanted, files] = *static_cast<Search*>(data);
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_LOAD || wanted - object->dlpi_addr - segment.p_vaddr >= segment.p_memsz)
        continue;
      if (*object->dlpi_name != '\0') files.emplace_back(object->dlpi_name);  // The executable has no name.
      return 1;
    }
    return 0;
  };
  dl_iterate_phdr(visit, &search);
  return search.files;
}

UsageMeter::UsageMeter() : first_bytes_(resident_bytes(getpid())) {}

void UsageMeter::start_in_child() {}

UsageMeter::Usage UsageMeter::read(pid_t child) const {
  clockid_t clock{};
  return {clock_getcpuclockid(child, &clock) == 0 ? seconds_on(clock) : 0,
          growth(first_bytes_, resident_bytes(child))};
}

#else

namespace {

/// Calls `task` every few milliseconds until the process ends, on a thread that takes no signals.
void repeat_in_background(std::function<void()> task) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  try {
    std::thread([task = std::move(task)] {
      for (;; std::this_thread::sleep_for(std::chrono::milliseconds(20))) task();
    }).detach();
  } catch (const std::system_error&) {
    // The parent still has its limits on the time by the clock.
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

u64 peak_bytes() {
#ifdef __APPLE__
  constexpr u64 unit = 1;
#else
  constexpr u64 unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<u64>(usage.ru_maxrss) * unit;
}

struct Executable {
  std::string command;  ///< As it was typed.
  std::string path;
};

Executable& executable() {
  static Executable own;
  return own;
}

/// Finds the command as a shell does, before the working folder can change. The loaders of macOS, the BSDs
/// and glibc all pass main's arguments to such a function.
[[gnu::constructor]] void find_executable(int count, char** arguments) {
  namespace fs = std::filesystem;
  if (count == 0) return;
  const std::string command = arguments[0];
  const char* const search_path = command.find('/') == std::string::npos ? std::getenv("PATH") : nullptr;
  std::istringstream folders(search_path != nullptr ? search_path : ".");
  executable() = {command, command};
  std::error_code ignored;
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path path = fs::absolute(fs::path(folder) / command, ignored);
    if (!fs::is_regular_file(path, ignored) || access(path.c_str(), X_OK) != 0) continue;
    executable().path = path;
    return;
  }
}

}  // namespace

u32 usable_cores() { return all_cores(); }

void prefer_huge_pages(void* /*memory*/, std::size_t /*bytes*/) {}

bool open_private_pipe(std::array<int, 2>& ends) {
  if (pipe(ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return true;
}

void end_with_parent(pid_t parent) {
  repeat_in_background([parent] {
    if (getppid() != parent) kill(getpid(), SIGKILL);
  });
}

std::vector<std::string> files_with_code_at(const void* address) {
  const auto& [command, path] = executable();
  Dl_info found{};
  std::error_code ignored;
  if (dladdr(address, &found) == 0 || found.dli_fname == command ||
      std::filesystem::equivalent(found.dli_fname, path, ignored))
    return {path};
  return {path, found.dli_fname};
}

UsageMeter::UsageMeter() = default;

void UsageMeter::start_in_child() {
  first_bytes_ = peak_bytes();
  repeat_in_background([this] {
    seconds_ = processor_seconds();
    bytes_ = peak_bytes();
  });
}

UsageMeter::Usage UsageMeter::read(pid_t /*child*/) const {
  const u64 bytes = bytes_;  // Read first: once it is set, so is first_bytes_.
  return {seconds_, growth(first_bytes_, bytes)};
}

#endif

#ifdef CONGEST_STRTOD

std::from_chars_result read_double(std::string_view text, double& value) {
  // strtod takes more than from_chars does: blanks, a plus sign, and hexadecimal.
  if (text.find_first_of("+ \t\n\v\f\r") == 0) return {text.data(), std::errc::invalid_argument};
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  const bool is_hexadecimal = text.substr(sign, 2) == "0x" || text.substr(sign, 2) == "0X";
  const std::string number(is_hexadecimal ? text.substr(0, sign + 1) : text);

  static const auto plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const auto before = uselocale(plain);
  char* end = nullptr;
  errno = 0;
  const double found = std::strtod(number.c_str(), &end);
  const bool is_out_of_range = errno == ERANGE && (found == 0 || std::isinf(found));
  uselocale(before);

  const char* const rest = text.data() + (end - number.c_str());
  if (rest == text.data()) return {rest, std::errc::invalid_argument};
  if (is_out_of_range) return {rest, std::errc::result_out_of_range};
  value = found;
  return {rest, std::errc{}};
}

#else

std::from_chars_result read_double(std::string_view text, double& value) {
  return std::from_chars(text.data(), text.data() + text.size(), value);
}

#endif

}  // namespace congest::detail
