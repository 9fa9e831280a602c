#include "sim/engine/adapter/coroutines.hpp"

namespace congest::detail {
namespace {

/// Frames lie in the order of their nodes.
constexpr std::size_t frame_bytes_ahead = 2048;

thread_local Turn* running = nullptr;

struct RunningTurn {
  explicit RunningTurn(Turn* turn) : before(std::exchange(running, turn)) {}
  RunningTurn(const RunningTurn&) = delete;
  RunningTurn& operator=(const RunningTurn&) = delete;
  ~RunningTurn() { running = before; }
  Turn* before;
};

}  // namespace

Turn* Turn::current_if_any() noexcept { return running; }

Turn& Turn::current() {
  if (running == nullptr)
    throw ProtocolError("tasks, waits and phases belong in a program's run, not in a step");
  return *running;
}

void Turn::note_unawaited() noexcept {
  if (running != nullptr && std::uncaught_exceptions() == 0) running->has_unawaited_ = true;
}

void Turn::fail_unawaited() {
  throw ProtocolError("a task or a wait was made but never awaited; write co_await before it");
}

inline void Turn::resume(Coroutine& coroutine) {
  const u64 bit = node().bit();
  if (coroutine.phase != booking_) book_up_to(coroutine.phase);
  if ((counted_in_phase_ & bit) == 0) ++entered_;
  counted_in_phase_ |= bit;
  if (coroutine.gate != nullptr) {
    if (coroutine.gate->opens()) {
      coroutine.gate = nullptr;
    } else if ((node().lane_.rested & bit) != 0) {
      node().rest();
    }
  }
  for (has_moved_ = coroutine.gate == nullptr; has_moved_ && coroutine.innermost;) {
    has_moved_ = false;
    coroutine.innermost.resume();
  }
  rethrow_any();
  require_all_awaited();
  if (!coroutine.innermost) {
    node().halt();
  } else if ((node().halted_ & bit) != 0 && traits_->returns_output) {
    throw ProtocolError("the program halts without its output; end it with co_return");
  }
  if (((node().halted_ | node().resting_) & bit) == 0) return;
  counted_in_phase_ &= ~bit;
  --entered_;
}

void Turn::run(Lane& lane, Coroutine* coroutines, const ProgramTraits& traits, const StartProgram& start) {
  const RunningTurn guard(this);
  new (&place_.node) Node(lane, lane.audit);
  node().turn_ = this;
  node().expiry_ = Expiry(*lane.clock, false);
  traits_ = &traits;
  booking_ = {};
  booked_ = {};
  const std::size_t ahead = std::popcount(lane.awake) > 16 ? frame_bytes_ahead : 0;
  for (u64 awake = lane.awake; awake != 0; awake &= awake - 1) {
    node().enter(lowest_bit(awake));
    coroutine_ = &coroutines[index()];
    prefetch_lines(coroutine_->innermost.address(), ahead, 4);
    if (is_at_start()) {
      coroutine_->phase = traits.first_phase;
      coroutine_->innermost = start(node(), index());
    }
    if ((has_drawn_ & node().bit()) != 0) node().random();
    resume(*coroutine_);
    if (node().seeded_) has_drawn_ |= node().bit();
  }
  started_ |= lane.awake;
  book_up_to({});
  frames_.trim();
  if (traits.returns_output) node().resting_ = 0;
  node().leave_block();
}

void Turn::enter_phase(const char* name) {
  in_named_phase_ = name != nullptr ? in_named_phase_ | node().bit() : in_named_phase_ & ~node().bit();
  coroutine_->phase = {name != nullptr ? name : traits_->first_phase.name, coroutine_->phase.ordinal + 1};
  --entered_;
  book_up_to(coroutine_->phase);
  ++entered_;
}

void Turn::book_up_to(const PhaseMark& next) {
  const Tally& tally = node().tally_;
  if (booking_.name != nullptr) {
    PhaseChange& change = node().lane_.phases[booking_];
    change.entered += std::exchange(entered_, 0);
    change.messages += tally.messages - booked_.messages;
    change.bits += tally.bits - booked_.bits;
  }
  booked_ = tally;
  booking_ = next;
}

}  // namespace congest::detail
