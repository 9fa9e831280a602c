#include "sim/support/process/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

constexpr u64 most_child_gibibytes = 2;
/// A child that sleeps uses no processor time.
constexpr double most_waiting_per_working = 10;
// The last byte that a child writes.
constexpr char answer_mark = '.';
constexpr char exception_mark = '!';

pid_t (*fork_function)() = fork;

[[noreturn]] void be_child(const std::function<std::string(Pulse&)>& work, Pulse& pulse, int out) {
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  silence_process();
  pulse.meter.start_in_child();
  std::string answer;
  try {
    answer = work(pulse) + answer_mark;
  } catch (const std::exception& error) {
    answer = cat(error.what(), exception_mark);
  } catch (...) {
    _exit(1);
  }
  for (std::string_view rest = answer; !rest.empty();) {
    const ssize_t written = write(out, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) _exit(1);
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  // Ahead of the exit, which is slow in a large process.
  close(out);
  _exit(0);
}

}  // namespace

void fork_with(pid_t (*fork)()) { fork_function = fork; }

pid_t fork_child() {
  const pid_t parent = getpid();
  const pid_t child = fork_function();
  if (child != 0) return child;
  end_with_parent(parent);
  std::signal(SIGINT, SIG_IGN);
  for (const int crash : {SIGSEGV, SIGABRT, SIGFPE, SIGBUS, SIGILL}) std::signal(crash, SIG_DFL);
  return 0;
}

void silence_process() {
  const int nothing = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nothing, stream);
  log::set_quiet(true);
}

int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

std::string end_of_process(int status) {
  return WIFSIGNALED(status) ? cat("the process was ended by signal ", WTERMSIG(status), " (",
                                   strsignal(WTERMSIG(status)), ')')
                             : cat("the process exited, with status ", WEXITSTATUS(status));
}

ChildProcess::ChildProcess(const std::function<std::string(Pulse&)>& work, Patience patience, u64 first_item)
    : patience_(patience) {
  void* const shared =
      mmap(nullptr, sizeof(Pulse), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::bad_alloc();
  pulse_ = new (shared) Pulse;
  pulse_->item = item_.value = first_item;
  std::array ends{-1, -1};
  pid_ = open_private_pipe(ends) ? fork_child() : -1;
  if (pid_ == 0) be_child(work, *pulse_, ends[1]);
  const int cause = errno;
  close(ends[1]);
  pipe_ = ends[0];
  if (pid_ < 0) {
    close(pipe_);
    munmap(pulse_, sizeof(Pulse));
    throw std::system_error(cause, std::generic_category(), "cannot start a process");
  }
  fcntl(pipe_, F_SETFL, O_NONBLOCK);
}

ChildProcess::~ChildProcess() {
  kill();
  close(pipe_);
  munmap(pulse_, sizeof(Pulse));
}

void ChildProcess::kill() {
  if (pid_ == 0) return;
  ::kill(pid_, SIGKILL);
  wait_for(std::exchange(pid_, 0));
}

void ChildProcess::wait_for_any(std::span<ChildProcess* const> children) {
  std::vector<pollfd> pipes;
  for (const ChildProcess* child : children) pipes.push_back({child->pipe_, POLLIN, 0});
  ::poll(pipes.data(), pipes.size(), 20);
}

std::optional<ChildProcess::End> ChildProcess::poll() { return read_to_end() ? conclude() : examine(); }

bool ChildProcess::read_to_end() {
  for (std::array<char, 4096> buffer{};;) {
    const ssize_t got = read(pipe_, buffer.data(), buffer.size());
    if (got <= 0) return got == 0;
    text_.append(buffer.data(), static_cast<std::size_t>(got));
  }
}

ChildProcess::End ChildProcess::conclude() {
  const int status = wait_for(std::exchange(pid_, 0));
  if (status == 0 && !text_.empty()) {
    const char mark = text_.back();
    text_.pop_back();
    if (mark == exception_mark) throw InputError(text_);
    return End::done;
  }
  text_ = end_of_process(status);
  return End::crashed;
}

ChildProcess::End ChildProcess::put_down(End end, std::string reason) {
  kill();
  text_ = std::move(reason);
  return end;
}

std::optional<ChildProcess::End> ChildProcess::examine() {
  const UsageMeter::Usage usage = pulse_->meter.read(pid_);
  const double worked = usage.processor_seconds;
  const auto has_stood_for = [&](Sighting& last, u64 value, double limit) {
    if (value != last.value) last = {value, worked, seconds()};
    return worked - last.processor_seconds > limit ||
           seconds() - last.seconds > limit * most_waiting_per_working;
  };
  if (has_stood_for(beat_, pulse_->beats, patience_.per_beat * pulse_->slowness))
    return put_down(End::hung,
                    cat("a step, the set-up or the check did not return within ", patience_.per_beat, " s"));
  if (has_stood_for(item_, pulse_->item, patience_.per_item))
    return put_down(End::too_slow, cat("the run took more than ", patience_.per_item, " s"));
  if (usage.added_bytes > most_child_gibibytes << 30)
    return put_down(End::too_large, cat("the run took more than ", most_child_gibibytes, " GiB of memory"));
  return {};
}

}  // namespace congest::detail
