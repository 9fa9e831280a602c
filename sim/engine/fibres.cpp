#include "sim/engine/fibres.hpp"

namespace congest::detail {
namespace {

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

void Turn::fail_unawaited() {
  throw ProtocolError("a task or a wait was made but not awaited at once; write co_await before it");
}

inline void Turn::resume(Fibre& fibre) {
  if (fibre.phase != booking_) book_up_to(fibre.phase);
  if (!fibre.counts_for_phase) ++entered_;
  do {
    has_moved_ = false;
    fibre.innermost.resume();
  } while (has_moved_ && fibre.innermost);
  rethrow_any();
  if (expects_await_) fail_unawaited();
  if (!fibre.innermost) {
    node().halt();
  } else if (traits_->returns_output && (node().halted_ & node().bit()) != 0) {
    throw ProtocolError("the program halts without its output; end it with co_return");
  }
  fibre.counts_for_phase = ((node().halted_ | node().resting_) & node().bit()) == 0;
  if (!fibre.counts_for_phase) --entered_;
}

void Turn::run(Lane& lane, Fibre* fibres, const ProgramTraits& traits, const StartProgram& start) {
  const RunningTurn guard(this);
  new (&place_.node) Node(lane, lane.audit);
  node().turn_ = this;
  node().expiry_ = Expiry(node().round_);
  traits_ = &traits;
  booking_ = {};
  booked_ = {};
  try {
    for (u64 awake = lane.awake; awake != 0; awake &= awake - 1) {
      node().enter(lowest_bit(awake));
      fibre_ = &fibres[index()];
      if (is_at_start()) {
        fibre_->phase = traits.first_phase;
        fibre_->innermost = start(node(), index());
        note_await();
      }
      resume(*fibre_);
    }
  } catch (...) {
    node().take_blame();
    throw;
  }
  started_ |= lane.awake;
  book_up_to({});
  frames_.trim();
  if (traits.returns_output) node().resting_ = 0;
  node().leave_block();
}

void Turn::enter_phase(const char* name) {
  fibre_->has_named_phase = name != nullptr;
  fibre_->phase = {name != nullptr ? name : traits_->first_phase.name, fibre_->phase.ordinal + 1};
  --entered_;
  book_up_to(fibre_->phase);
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
