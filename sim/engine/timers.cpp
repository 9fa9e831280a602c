#include "sim/engine/timers.hpp"

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

void TimerSheet::set_alarm(u32 place, Round now, Round rounds_ahead) {
  if (rounds_ahead >= (Round{1} << 63) - now)
    throw ProtocolError("a timer must be set for a round below 2^63");
  const Round when = now + rounds_ahead;
  if (due_[place] == when && (block_->due_later >> place % block_size & 1) != 0) return;
  due_[place] = when;
  alarms_.push_back({when, place});
}

void TimerSheet::refuse(Round when) {
  throw ProtocolError(cat("a timer must be set for a later round, not for round ", when));
}

}  // namespace congest
