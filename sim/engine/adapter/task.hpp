// What a program is made of: tasks, which are functions that can wait, and waits for a later round.
#pragma once

#include <optional>

#include "sim/engine/adapter/coroutines.hpp"

namespace congest {

template <class T>
class Task;

namespace detail {

struct PromiseBase {
  struct Return : std::suspend_always {
    template <class Promise>
    static void await_suspend(std::coroutine_handle<Promise> ended) noexcept {
      Turn::current_if_any()->continue_with(ended.promise().caller);
    }
  };

  static void* operator new(std::size_t bytes) {
    Turn& turn = Turn::current();
    turn.require_all_awaited();
    return turn.allocate(bytes);
  }
  static void operator delete(void* frame, std::size_t bytes) { FrameStack::release(frame, bytes); }
  static std::suspend_always initial_suspend() { return {}; }
  static Return final_suspend() noexcept { return {}; }
  static void unhandled_exception() { Turn::current().keep_exception(); }

  std::coroutine_handle<> caller;
};

template <class T>
struct Promise : PromiseBase {
  void return_value(T value) { result.emplace(std::move(value)); }
  std::optional<T> result;
};
template <>
struct Promise<void> : PromiseBase {
  static void return_void() {}
};

[[noreturn]] void fail_no_result();
[[noreturn]] void fail_awaited_twice();

template <class State, class T>
struct Running;

/// The inbox that a wait gives. Its iterators are small, since a program keeps all its locals in its frame.
class AwaitedInbox : public Inbox {
 public:
  struct Cursor {
    using value_type = Mail;
    using difference_type = std::ptrdiff_t;

    [[gnu::always_inline]] Mail operator*() const { return inbox->at(index); }
    Cursor& operator++() {
      ++index;
      return *this;
    }
    bool operator==(const Cursor& other) const { return index == other.index; }

    const AwaitedInbox* inbox;
    u32 index;
  };

  Cursor begin() const { return {this, 0}; }
  Cursor end() const { return {this, size()}; }

 private:
  friend class Wait;
  [[gnu::always_inline]] explicit AwaitedInbox(const Node& node)
      : Inbox(node.lane_.mailbox, node.mail(), node.audit_, node.expiry_) {}
};

class Wait : MustBeAwaited {
 public:
  enum class Until : u8 { mail_or_round, round };
  [[gnu::always_inline]] Wait(Node& node, Round round, Until until)
      : until_(until), node_(node), round_(round) {
    (node.turn_ != nullptr ? *node.turn_ : Turn::current()).require_all_awaited();
  }

  bool await_ready() {
    was_awaited_ = true;
    return until_ == Until::round && round_ == node_.round();
  }
  void await_suspend(std::coroutine_handle<> /*waiting*/) const {
    round_ == never ? node_.clear_timer() : node_.wake_at(round_);
  }
  [[gnu::always_inline]] AwaitedInbox await_resume() const {
    if (until_ == Until::round && node_.round() != round_) fail_woken(node_, round_);
    return AwaitedInbox(node_);
  }

 private:
  [[noreturn]] static void fail_woken(const Node& node, Round until);
  Until until_;
  Node& node_;
  Round round_;
};

}  // namespace detail

inline detail::Wait Node::next_round() { return next_mail(round_ + 1); }
inline detail::Wait Node::next_mail(Round at_latest) {
  return {*this, at_latest, detail::Wait::Until::mail_or_round};
}
inline detail::Wait Node::sleep_until(Round round) { return {*this, round, detail::Wait::Until::round}; }

/// What a function returns that can wait. `co_await` runs it to its end, and gives its T.
template <class T = void>
class [[nodiscard("write co_await before it")]] Task {
 public:
  struct promise_type : detail::Promise<T> {  // NOLINT(readability-identifier-naming): the language's name.
    Task get_return_object() { return Task(std::coroutine_handle<promise_type>::from_promise(*this)); }
  };
  using Result = T;

  Task() = default;
  Task(Task&& other) noexcept : frame_(std::exchange(other.frame_, nullptr)) {}
  Task& operator=(Task other) noexcept {
    std::swap(frame_, other.frame_);
    return *this;
  }
  ~Task() {
    if (!frame_) return;
    if (!frame_.promise().caller) detail::Turn::note_unawaited();
    frame_.destroy();
  }

  [[gnu::always_inline]] bool await_ready() const {
    if (!frame_ || frame_.done()) detail::fail_awaited_twice();
    return false;
  }
  void await_suspend(std::coroutine_handle<> caller) const {
    frame_.promise().caller = caller;
    detail::Turn::current().continue_with(frame_);
  }
  T await_resume() const {
    detail::Turn::current().rethrow_any();
    if constexpr (!std::is_void_v<T>) return std::move(result());
  }

 private:
  template <class State, class U>
  friend struct detail::Running;
  explicit Task(std::coroutine_handle<promise_type> frame) : frame_(frame) {}

  auto& result() const {
    if (!frame_.promise().result) detail::fail_no_result();
    return *frame_.promise().result;
  }

  std::coroutine_handle<promise_type> frame_;
};

/// For a building block: while this lives the node is in that phase, unless its program has named one.
class DefaultPhase {
 public:
  explicit DefaultPhase(detail::PhaseName name);
  DefaultPhase(const DefaultPhase&) = delete;
  DefaultPhase& operator=(const DefaultPhase&) = delete;
  ~DefaultPhase();

 private:
  bool applies_;
};

}  // namespace congest
