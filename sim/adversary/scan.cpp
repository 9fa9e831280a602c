#include "sim/adversary/scan.hpp"

#include <list>

#include "sim/support/process/interrupt.hpp"

namespace congest::adversary {
namespace {

using detail::ChildProcess;

/// Long enough to pay for a fork, and short enough for the processes to stay level.
constexpr double seconds_per_child = 0.2;

class Scanner {
 public:
  explicit Scanner(const Scan& scan)
      : scan_(scan), next_(scan.begin), end_(scan.end), stride_(scan.cases_per_child) {}

  Scan::Result run() && {
    for (; !interrupted(); note_reach()) {
      is_stopping_ = is_stopping_ || (scan_.goes_on && !scan_.goes_on(result_));
      while (!is_stopping_ && shifts_.size() < scan_.processes && next_ < end_) {
        const u64 first =
            std::exchange(next_, next_ + std::min(scan_.starts_afresh ? 1 : stride_, end_ - next_));
        shifts_.emplace_back(scan_, first, next_);
      }
      if (shifts_.empty()) break;
      std::vector<ChildProcess*> children;
      for (Shift& shift : shifts_) {
        if (is_stopping_) shift.child.ask_to_stop();
        children.push_back(&shift.child);
      }
      ChildProcess::wait_for_any(children);
      shifts_.remove_if([&](Shift& shift) { return shift.first >= end_ || take_if_ended(shift); });
    }
    for (Shift& shift : shifts_) {
      shift.child.kill();
      collect(shift.child.pulse());
    }
    note_reach();
    return std::move(result_);
  }

 private:
  struct Shift {
    Shift(const Scan& scan, u64 from, u64 to)
        : first(from),
          end(to),
          child([&](detail::Pulse& pulse) { return work(scan, pulse); }, scan.patience, from) {}

    std::string work(const Scan& scan, detail::Pulse& pulse) const {
      for (; pulse.item < end && !pulse.is_to_stop; ++pulse.item) {
        pulse.beat();
        const Finding found = scan.attempt(pulse.item, pulse);
        if (scan.is_wanted(found.failure))
          return cat(static_cast<char>(found.failure), found.round, ' ', found.text);
      }
      return "";
    }

    u64 first;
    u64 end;
    ChildProcess child;
  };

  bool take_if_ended(Shift& shift) {
    const auto end = shift.child.poll();
    if (!end) return false;
    collect(shift.child.pulse());
    const std::string& text = shift.child.text();
    const u64 item = shift.child.pulse().item;
    if (end == ChildProcess::End::done && text.empty()) {
      if (item < shift.end) next_ = std::min(next_, item);
      stride_ = shift.child.seconds() < seconds_per_child ? 2 * (shift.end - shift.first)
                                                          : (shift.end - shift.first + 1) / 2;
      return true;
    }
    const Finding found = end == ChildProcess::End::done
                              ? Finding{static_cast<Failure>(text[0]), text.substr(text.find(' ') + 1),
                                        std::stoull(text.substr(1))}
                              : Finding{failure_of(*end), text};
    if (scan_.is_wanted(found.failure) && item < end_) {
      result_.finding = found;
      end_ = item;
    } else if (item < end_) {
      result_.too_slow += found.failure == Failure::too_slow ? 1 : 0;
      if (item + 1 < shift.end && is_stopping_) next_ = std::min(next_, item + 1);
      if (item + 1 < shift.end && !is_stopping_) shifts_.emplace_front(scan_, item + 1, shift.end);
    }
    return true;
  }

  void collect(const detail::Pulse& pulse) {
    result_.counts.push_back(pulse.counts);
    if (result_.remark.empty()) result_.remark = pulse.remark.data();
  }

  void note_reach() {
    result_.reached = result_.finding ? end_ : std::min(next_, end_);
    for (const Shift& shift : shifts_)
      if (!result_.finding) result_.reached = std::min<u64>(result_.reached, shift.child.pulse().item);
  }

  const Scan& scan_;
  u64 next_;  ///< The first case that no child has, or will try.
  u64 end_;
  u64 stride_;
  bool is_stopping_ = false;
  std::list<Shift> shifts_;
  Scan::Result result_;
};

}  // namespace

Scan::Result Scan::run() const { return Scanner(*this).run(); }

}  // namespace congest::adversary
