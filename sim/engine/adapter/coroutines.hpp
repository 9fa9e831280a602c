// Runs the nodes' coroutines. To the engine, resuming one is a step like any other.
#pragma once

#include <coroutine>
#include <exception>
#include <functional>

#include "sim/engine/adapter/frame_pool.hpp"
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

/// Where a node's program stands.
struct Coroutine {
  std::coroutine_handle<> innermost;  ///< Null before the start, and after the end.
  Gate* gate = nullptr;
  PhaseMark phase;
};

/// What the programs of a run have in common.
struct ProgramTraits {
  PhaseMark first_phase;
  /// If so, a node that has not returned is not done, even if it rests.
  bool returns_output = false;
};

/// Makes the program of the block's node with this index.
using StartProgram = std::function<std::coroutine_handle<>(Node&, u32)>;

/// The programs of one block. They all hold one Node, which stands for whichever of them runs.
class Turn {
 public:
  /// That of the program that this thread runs. The first throws if there is none, and the second gives null.
  static Turn& current();
  static Turn* current_if_any() noexcept;

  void run(Lane& lane, Coroutine* coroutines, const ProgramTraits& traits, const StartProgram& start);

  void* allocate(std::size_t bytes) { return frames_.allocate(index(), bytes); }
  void release(const void* frame) noexcept { frames_.release(index(), frame); }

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
  bool is_counted_in_phase(u32 index) const { return (counted_in_phase_ >> index & 1) != 0; }
  /// Null goes back to the program's own name.
  void enter_phase(const char* name);

 private:
  [[noreturn]] static void fail_unawaited();
  Node& node() { return place_.node; }
  u32 index() { return static_cast<u32>(node().index_); }
  void resume(Coroutine& coroutine);
  /// Books what was done since the last call, and goes on in that phase.
  void book_up_to(const PhaseMark& next);

  union Place {
    Place() : unused() {}
    char unused;
    Node node;
  } place_;
  FramePool frames_;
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
  void create(const Network::Side& side) {
    first_place_ = side.first_place;
    coroutines_ = Buffer<Coroutine>(side.count);
    turns_ = Buffer<Turn>(side.end_block() - side.first_block());
  }
  void step(Lane& lane, const ProgramTraits& traits, const StartProgram& start) {
    const u32 first = lane.first_place - first_place_;
    turns_[first / block_size].run(lane, &coroutines_[first], traits, start);
  }
  PhaseMark phase_of(u32 place) const { return coroutines_[place - first_place_].phase; }
  PhaseMark counted_phase_of(u32 place) const {
    const bool is_counted =
        turns_[(place - first_place_) / block_size].is_counted_in_phase(place % block_size);
    return is_counted ? phase_of(place) : PhaseMark{};
  }

 private:
  u32 first_place_ = 0;
  Buffer<Coroutine> coroutines_;
  Buffer<Turn> turns_;
};

}  // namespace congest::detail
