#include "sim/engine/adapter/coroutines.hpp"
#include "sim/support/text.hpp"

#include <atomic>
#include <mutex>

namespace congest::detail {

namespace {

/// The room for a node's frames, before any has told what it needs, and at most.
constexpr u32 first_stack_bytes = 1536;
constexpr u32 most_stack_bytes = 4096;

}  // namespace

/// Gives out the blocks' room for frames from large pieces, which can sit on huge pages.
class FramePool {
 public:
  std::byte* take(std::size_t bytes) {
    const std::lock_guard lock(mutex_);
    if (pieces_.empty() || used_ + bytes > pieces_.back().size()) {
      constexpr std::size_t largest_piece = std::size_t{8} << 20;
      pieces_.emplace_back(
          std::max(bytes, pieces_.empty() ? 0 : std::min(4 * pieces_.back().size(), largest_piece)));
      used_ = 0;
    }
    return pieces_.back().data() + std::exchange(used_, used_ + bytes);
  }

  /// The room that the next block to start gives each node: what the nodes of the last one wanted in their
  /// first step. It has no effect on any result.
  std::atomic<u32> stack_bytes{first_stack_bytes};

 private:
  std::mutex mutex_;
  std::vector<Buffer<std::byte>> pieces_;
  std::size_t used_ = 0;  ///< Of the last piece.
};

constinit thread_local Turn* Turn::running = nullptr;

struct Turn::AsCurrent {
  explicit AsCurrent(Turn* turn) : before(std::exchange(running, turn)) {}
  AsCurrent(const AsCurrent&) = delete;
  AsCurrent& operator=(const AsCurrent&) = delete;
  ~AsCurrent() { running = before; }
  Turn* before;
};

void Turn::fail_outside() {
  throw ProtocolError("tasks, waits and phases belong in a program's run, not in a step");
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

void Turn::make_room(u32 nodes, u32 stack_bytes, FramePool& pool) {
  stride_ =
      sizeof(Coroutine) - sizeof(FrameStack) + ceil_div(stack_bytes, alignof(Coroutine)) * alignof(Coroutine);
  coroutines_ = pool.take(nodes * stride_);
  for (u32 index = 0; index < nodes; ++index)
    new (coroutines_ + index * stride_) Coroutine{{}, nullptr, {}, FrameStack(stack_bytes)};
}

void Turn::restart(u64 nodes) {
  const auto stack_bytes = static_cast<u32>(stride_ - (sizeof(Coroutine) - sizeof(FrameStack)));
  for_each_bit(nodes & started_, [&](u32 index) {
    coroutine_of(index) = {{}, nullptr, {}, FrameStack(stack_bytes)};
  });
  for (u64* const mask : {&started_, &in_named_phase_, &counted_in_phase_, &has_drawn_}) *mask &= ~nodes;
}

void Turn::run(Lane& lane, const ProgramTraits& traits, const StartProgram& start) {
  const AsCurrent guard(this);
  new (&place_.node) Node(lane, lane.audit);
  node().turn_ = this;
  node().expiry_ = Expiry(*lane.clock, false);
  traits_ = &traits;
  booking_ = {};
  booked_ = {};
  for (u64 awake = lane.awake; awake != 0; awake &= awake - 1) {
    node().enter(lowest_bit(awake));
    coroutine_ = &coroutine_of(index());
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
  if (traits.returns_output) node().resting_ = 0;
  node().leave_block();
}

void Turn::enter_phase(const char* name, u32 number) {
  in_named_phase_ = name != nullptr ? in_named_phase_ | node().bit() : in_named_phase_ & ~node().bit();
  coroutine_->phase =
      coroutine_->phase.followed_by(name != nullptr ? name : traits_->first_phase.name, number);
  --entered_;
  book_up_to(coroutine_->phase);
  ++entered_;
}

void Turn::enter_numbered_phase(const char* name, i64 number) {
  if (number < 1 || number > PhaseMark::max_number)
    throw ProtocolError(cat("a phase's number must be from 1 to ", PhaseMark::max_number, ", not ", number));
  enter_phase(name, static_cast<u32>(number));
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

void Turn::expect(u64 nodes, Lookahead stage, const StateBytes& states) const {
  if (stage == Lookahead::block) return prefetch_object(this, sizeof(Turn));
  for (nodes &= started_; nodes != 0; nodes &= nodes - 1) {
    const Coroutine& coroutine = coroutine_of(lowest_bit(nodes));
    const void* const state = states.of(lowest_bit(nodes));
    if (stage == Lookahead::state) {
      prefetch_object(&coroutine, sizeof(Coroutine));
      if (states.size != 0) prefetch_object(state, states.size);
    } else if (stage == Lookahead::frames) {
      prefetch_lines(&coroutine.frames, cache_line_bytes,
                     ceil_div(coroutine.frames.used(), cache_line_bytes));
      if (const void* frame = coroutine.innermost.address(); !coroutine.frames.holds(frame))
        prefetch_lines(frame, 0, 5);
      if (states.size != 0) state_vectors_.prefetch_items(state, states.size);
    } else {
      frame_vectors_.prefetch_items(&coroutine.frames, coroutine.frames.used());
    }
  }
}

void Coroutines::create(const Network::Side& side) {
  side_ = side;
  turns_ = Buffer<Turn>(side.end_block() - side.first_block());
  pool_ = std::make_shared<FramePool>();
}

void Coroutines::step(Lane& lane, const ProgramTraits& traits, const StartProgram& start) {
  const u32 first = lane.first_place - side_.first_place;
  Turn& turn = turns_[first / block_size];
  if (turn.has_room()) return turn.run(lane, traits, start);
  turn.make_room(std::min(block_size, side_.count - first),
                 pool_->stack_bytes.load(std::memory_order_relaxed), *pool_);
  turn.run(lane, traits, start);
  pool_->stack_bytes.store(
      static_cast<u32>(std::clamp<std::size_t>(turn.stack_wanted(), sizeof(FrameStack), most_stack_bytes)),
      std::memory_order_relaxed);
}

}  // namespace congest::detail
