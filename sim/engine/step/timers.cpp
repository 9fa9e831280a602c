#include "sim/engine/step/timers.hpp"

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

void TimerSheet::fail_too_late() { throw ProtocolError("a timer must be set for a round below 2^63"); }

void TimerSheet::add_alarm(u32 place, Round when) {
  due_[place] = when;
  alarms_.push_back({when, place});
}

void TimerSheet::refuse(Round when) {
  throw ProtocolError(cat("a timer must be set for a later round, not for round ", when));
}

}  // namespace congest
