#include "sim/adversary/scan.hpp"

#include <list>

#include "sim/support/interrupt.hpp"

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
    for (; !interrupted() && (!scan_.goes_on || scan_.goes_on(result_)); note_reach()) {
      while (shifts_.size() < scan_.processes && next_ < end_) {
        const u64 first = std::exchange(next_, next_ + std::min(stride_, end_ - next_));
        shifts_.emplace_back(scan_, first, next_);
      }
      if (shifts_.empty()) break;
      std::vector<ChildProcess*> children;
      for (Shift& shift : shifts_) children.push_back(&shift.child);
      ChildProcess::wait_for_any(children);
      shifts_.remove_if([&](Shift& shift) { return shift.first >= end_ || take_if_ended(shift); });
    }
    for (Shift& shift : shifts_) {
      shift.child.kill();
      result_.counts.push_back(shift.child.pulse().counts);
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
      for (; pulse.item < end; ++pulse.item) {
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
    result_.counts.push_back(shift.child.pulse().counts);
    const std::string& text = shift.child.text();
    if (end == ChildProcess::End::done && text.empty()) {
      stride_ = shift.child.seconds() < seconds_per_child ? 2 * (shift.end - shift.first)
                                                          : (shift.end - shift.first + 1) / 2;
      return true;
    }
    const Finding found = end == ChildProcess::End::done
                              ? Finding{static_cast<Failure>(text[0]), text.substr(text.find(' ') + 1),
                                        std::stoull(text.substr(1))}
                              : Finding{failure_of(*end), text};
    const u64 item = shift.child.pulse().item;
    if (scan_.is_wanted(found.failure) && item < end_) {
      result_.finding = found;
      end_ = item;
    } else if (item < end_) {
      result_.too_slow += found.failure == Failure::too_slow ? 1 : 0;
      if (item + 1 < shift.end) shifts_.emplace_front(scan_, item + 1, shift.end);
    }
    return true;
  }

  void note_reach() {
    result_.reached = std::min(next_, end_);
    for (const Shift& shift : shifts_)
      if (!result_.finding) result_.reached = std::min<u64>(result_.reached, shift.child.pulse().item);
  }

  const Scan& scan_;
  u64 next_;
  u64 end_;
  u64 stride_;
  std::list<Shift> shifts_;
  Scan::Result result_;
};

}  // namespace

Scan::Result Scan::run() const { return Scanner(*this).run(); }

}  // namespace congest::adversary
