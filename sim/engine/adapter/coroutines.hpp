// Runs the nodes' coroutines. To the engine, resuming one is a step like any other.
#pragma once

#include <coroutine>
#include <exception>
#include <functional>

#include "sim/engine/adapter/frame_stack.hpp"
#include "sim/engine/adapter/program.hpp"
#include "sim/engine/adapter/vector_finder.hpp"
#include "sim/engine/step/node.hpp"

namespace congest::detail {

/// Catches a forgotten co_await.
class MustBeAwaited {
 public:
  MustBeAwaited() = default;
  MustBeAwaited(const MustBeAwaited&) = delete;
  MustBeAwaited& operator=(const MustBeAwaited&) = delete;
  ~MustBeAwaited();

 protected:
  bool was_awaited_ = false;
};

/// A wait for mail that looks at each round's inbox by itself, which spares the program a frame.
class Gate : public MustBeAwaited {
 public:
  /// Whether the program goes on.
  virtual bool opens() = 0;

 protected:
  ~Gate() = default;
  void close();
};

/// Where a node's program stands. Its frames follow.
struct Coroutine {
  std::coroutine_handle<> innermost;  ///< Null before the start, and after the end.
  Gate* gate = nullptr;
  PhaseMark phase;
  FrameStack frames;
};

/// What the programs of a run have in common.
struct ProgramTraits {
  PhaseMark first_phase;
  /// If so, a node that has not returned is not done, even if it rests.
  bool returns_output = false;
};

/// Makes the program of the block's node with this index.
using StartProgram = std::function<std::coroutine_handle<>(Node&, u32)>;

/// Where the `State`s of a block's nodes lie.
struct StateBytes {
  const void* first;
  std::size_t stride;
  std::size_t size;  ///< 0 if the program has none.

  const void* of(u32 node) const { return static_cast<const char*>(first) + node * stride; }
};

class FramePool;

/// The programs of one block. They all hold one Node, which stands for whichever of them runs.
class Turn {
 public:
  /// That of the program that this thread runs. The first throws if there is none, and the second gives null.
  [[gnu::always_inline]] static Turn& current() {
    if (running == nullptr) fail_outside();
    return *running;
  }
  static Turn* current_if_any() noexcept { return running; }

  bool has_room() const { return coroutines_ != nullptr; }
  /// Gives each of that many nodes so many bytes, from its FrameStack on.
  void make_room(u32 nodes, u32 stack_bytes, FramePool& pool);
  /// As much as the nodes would have liked so far.
  std::size_t stack_wanted() const { return stack_wanted_; }

  void run(Lane& lane, const ProgramTraits& traits, const StartProgram& start);
  /// Once their frames have been destroyed.
  void restart(u64 nodes);
  void expect(u64 nodes, Lookahead stage, const StateBytes& states) const;

  void* allocate(std::size_t bytes) {
    FrameStack& frames = coroutine_->frames;
    // A program that makes calls may make deeper ones later.
    const std::size_t wanted = frames.used_with(bytes);
    stack_wanted_ = std::max(stack_wanted_, frames.is_empty() ? wanted : wanted + wanted / 8);
    return frames.allocate(bytes);
  }

  /// For the destructor of a task or a wait that nobody has awaited, which must not throw. The error comes
  /// when the next one is made, lest a loop go round for ever, or else at the end of the node's turn.
  [[gnu::cold]] static void note_unawaited() noexcept;
  void require_all_awaited() const {
    if (has_unawaited_) fail_unawaited();
  }

  /// Calls and returns go through the loop in `resume`, so that the stack stays flat in any build.
  void continue_with(std::coroutine_handle<> next) noexcept {
    coroutine_->innermost = next;
    has_moved_ = true;
  }
  void keep_exception() noexcept { exception_ = std::current_exception(); }
  void rethrow_any() {
    if (exception_) std::rethrow_exception(std::exchange(exception_, nullptr));
  }

  /// Whether the program that runs has not waited yet.
  bool is_at_start() { return (started_ & node().bit()) == 0; }
  void wait_at(Gate& gate) {
    coroutine_->gate = &gate;
    node().clear_timer();
  }
  bool has_named_phase() { return (in_named_phase_ & node().bit()) != 0; }
  /// Without a name if the program has named none.
  PhaseMark named_phase() { return has_named_phase() ? coroutine_->phase : PhaseMark{}; }
  PhaseMark phase_of(u32 index) const { return has_room() ? coroutine_of(index).phase : PhaseMark{}; }
  bool is_counted_in_phase(u32 index) const { return (counted_in_phase_ >> index & 1) != 0; }
  /// Null goes back to the program's own name.
  void enter_phase(const char* name, u32 number = 0);
  /// The same for a number that a program gives, which may be out of range.
  void enter_numbered_phase(const char* name, i64 number);

 private:
  struct AsCurrent;

  [[noreturn]] static void fail_outside();
  [[noreturn]] static void fail_unawaited();
  Node& node() { return place_.node; }
  u32 index() { return static_cast<u32>(node().index_); }
  Coroutine& coroutine_of(u32 index) const {
    return *std::launder(reinterpret_cast<Coroutine*>(coroutines_ + std::size_t{index} * stride_));
  }
  void resume(Coroutine& coroutine);
  /// Books what was done since the last call, and goes on in that phase.
  void book_up_to(const PhaseMark& next);

  static constinit thread_local Turn* running;

  union Place {
    Place() : unused() {}
    char unused;
    Node node;
  } place_;
  std::byte* coroutines_ = nullptr;
  std::size_t stride_ = 0;
  std::size_t stack_wanted_ = 0;
  mutable VectorFinder frame_vectors_, state_vectors_;
  u64 started_ = 0;
  u64 in_named_phase_ = 0;
  u64 counted_in_phase_ = 0;
  u64 has_drawn_ = 0;  ///< These nodes may hold a reference to their coins.
  const ProgramTraits* traits_ = nullptr;
  Coroutine* coroutine_ = nullptr;
  std::exception_ptr exception_;
  bool has_unawaited_ = false;
  bool has_moved_ = false;
  PhaseMark booking_;
  i64 entered_ = 0;
  Tally booked_;
};

inline MustBeAwaited::~MustBeAwaited() {
  if (!was_awaited_) Turn::note_unawaited();
}

inline void Gate::close() { Turn::current().wait_at(*this); }

/// The programs of one side. It must outlive their frames.
class Coroutines {
 public:
  void create(const Network::Side& side);
  void step(Lane& lane, const ProgramTraits& traits, const StartProgram& start);
  void restart(u32 first_place, u64 nodes) {
    turns_[(first_place - side_.first_place) / block_size].restart(nodes);
  }
  template <class Running>
  void expect(u32 first_place, u64 nodes, Lookahead stage, const Running* states) const {
    using State = decltype(states->state);
    turn_at(first_place)
        .expect(nodes, stage, {&states->state, sizeof(Running), std::is_empty_v<State> ? 0 : sizeof(State)});
  }
  PhaseMark phase_of(u32 place) const { return turn_at(place).phase_of(place % block_size); }
  PhaseMark counted_phase_of(u32 place) const {
    return turn_at(place).is_counted_in_phase(place % block_size) ? phase_of(place) : PhaseMark{};
  }

 private:
  const Turn& turn_at(u32 place) const { return turns_[(place - side_.first_place) / block_size]; }

  Network::Side side_;
  std::shared_ptr<FramePool> pool_;
  Buffer<Turn> turns_;
};

}  // namespace congest::detail
