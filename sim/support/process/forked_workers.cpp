#include "sim/support/process/forked_workers.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <utility>

#include "sim/support/log.hpp"
#include "sim/support/process/child.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

// A letter is its length, this mark or the first letter of a level of the log, and its text.
constexpr char plain_letter = '.';

/// In a worker.
int socket_to_parent = -1;

void send_letter(int socket, char mark, std::string_view text) {
  const u64 length = text.size() + 1;
  std::string bytes(sizeof length, '\0');
  std::memcpy(bytes.data(), &length, sizeof length);
  bytes += cat(mark, text);
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t sent = ::send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return;  // The reader's end shows at the next read.
    if (sent > 0) rest.remove_prefix(static_cast<std::size_t>(sent));
  }
}

bool read_whole(int socket, void* into, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t got = read(socket, static_cast<char*>(into) + done, bytes - done);
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  return true;
}

/// With its mark. Empty if the other end is gone.
std::string read_letter(int socket) {
  u64 length = 0;
  if (!read_whole(socket, &length, sizeof length)) return "";
  std::string letter(length, '\0');
  return read_whole(socket, letter.data(), length) ? letter : "";
}

[[noreturn]] void be_worker(int socket, const std::function<std::string(const std::string&)>& answer) {
  socket_to_parent = socket;
  std::signal(SIGHUP, SIG_DFL);
  remove_drafts_on_signals();
  log::redirect(
      [socket](std::string_view level, std::string_view text) { send_letter(socket, level[0], text); });
  try {
    for (std::string order = read_letter(socket); !order.empty(); order = read_letter(socket)) {
      const std::string text = answer(order.substr(1));
      std::fflush(stdout);
      send_letter(socket, plain_letter, text);
    }
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

ForkedWorkers::ForkedWorkers(u32 count, const std::function<std::string(const std::string&)>& answer) {
  workers_.reserve(count);
  std::fflush(stdout);  // Or each worker would print it again.
  for (std::array ends{-1, -1}; size() < count && socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0;) {
    const pid_t pid = fork_child();
    close(ends[pid == 0 ? 0 : 1]);
    if (pid == 0) be_worker(ends[1], answer);
    if (pid < 0) {
      close(ends[0]);
      break;
    }
    workers_.push_back({pid, ends[0]});
  }
}

// This signal lets a worker remove its unfinished files. One that it reaches too early ends with its socket.
ForkedWorkers::~ForkedWorkers() {
  for (const auto& [pid, socket, order] : workers_) {
    shutdown(socket, SHUT_RDWR);
    close(socket);
    if (pid != 0) kill(pid, SIGHUP);
  }
  for (const Worker& worker : workers_)
    if (worker.pid != 0) wait_for(worker.pid);
}

void ForkedWorkers::send(u32 to, const std::string& order) {
  workers_[to].order = order;
  if (!order.empty()) send_letter(workers_[to].socket, plain_letter, order);
}

std::string ForkedWorkers::ask_parent(const std::string& question) {
  std::fflush(stdout);
  send_letter(socket_to_parent, plain_letter, question);
  const std::string letter = read_letter(socket_to_parent);
  if (letter.empty()) _exit(0);
  return letter.substr(1);
}

std::optional<ForkedWorkers::Letter> ForkedWorkers::receive() {
  std::vector<pollfd> sockets;
  sockets.reserve(workers_.size());
  for (const Worker& worker : workers_) sockets.push_back({worker.socket, POLLIN, 0});
  poll(sockets.data(), sockets.size(), 20);
  for (u32 from = 0; from < size(); ++from) {
    if (sockets[from].revents == 0) continue;
    const std::string letter = read_letter(sockets[from].fd);
    if (letter.empty()) throw Died(end_of_process(wait_for(std::exchange(workers_[from].pid, 0))), from);
    std::string text = letter.substr(1);
    if (letter[0] == plain_letter) return Letter{from, std::move(text)};
    for (const auto& [level, tell] :
         {std::pair{'d', &log::debug}, {'n', &log::note}, {'w', &log::warning}, {'e', &log::error}})
      if (letter[0] == level) tell(text);
  }
  return {};
}

}  // namespace congest::detail
