#include "sim/engine/calls/call_watch.hpp"

#include "sim/engine/calls/calls.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

constexpr const char* timetable_rule =
    "; with rounds, all nodes must call in the same round, with the same rounds, and name the same links";

class CallWatch final : public Hook {
 public:
  explicit CallWatch(const HookContext& context) : job_(context.job) {
    for (const std::shared_ptr<Calls>& calls : job_.plan.calls)
      for (u32 index = 0; index < calls->entries().size(); ++index) watched_.push_back({calls.get(), index});
  }

  void end_round(Round round, RoundSummary& summary) override {
    if (summary.failure.status == Status::error) return;
    const std::vector<Sums> all = sums();
    for (std::size_t index = 0; index < all.size(); ++index) {
      const auto [pending, running, timetables] = all[index];
      // In pulses, the two ends of a link come to a round at different times.
      const bool is_in_step = !job_.options.is_synchronised() && !watched_[index].calls->is_nested();
      const std::string fault = timetables != 0 && is_in_step  ? unmatched(watched_[index])
                                : pending == 0 && running != 0 ? idle(watched_[index])
                                                               : "";
      if (fault.empty()) continue;
      summary.failure = {Status::error, 0, cat("round ", round, ": ", fault)};
      summary.any_ran = true;
      return;
    }
  }

  void end_run(Outcome& outcome) override {
    const std::vector<Sums> all = sums();
    for (std::size_t index = 0; index < all.size() && outcome.status == Status::ok; ++index) {
      if (all[index].timetables == 0) continue;
      outcome.status = Status::error;
      outcome.error = cat("two neighbours have not kept the same timetable of ",
                          watched_[index].entry().callee.name(), timetable_rule);
    }
  }

 private:
  struct Watched {
    const Calls* calls;
    u32 index;
    const Calls::Entry& entry() const { return calls->entries()[index]; }
  };
  struct Sums {
    i64 pending;
    i64 running;
    u64 timetables;
  };

  std::vector<Sums> sums() const {
    std::vector<Sums> own;
    for (const Watched& watched : watched_) {
      const CallCounts& counts = watched.entry().counts;
      own.push_back({counts.pending.load(), counts.running.load(), counts.timetables.load()});
    }
    std::vector<Sums> all(own.size());
    for (const std::vector<Sums>& of_rank : share(job_, own))
      for (std::size_t index = 0; index < all.size(); ++index)
        all[index] = {all[index].pending + of_rank[index].pending,
                      all[index].running + of_rank[index].running,
                      all[index].timetables + of_rank[index].timetables};
    return all;
  }

  std::string unmatched(const Watched& watched) const {
    std::vector<Calls::TimetabledLink> links;
    for (const auto& of_rank : share(job_, watched.calls->timetabled_links(watched.index)))
      links.insert(links.end(), of_rank.begin(), of_rank.end());
    std::ranges::sort(links);
    const auto name = [&](NodeId node) { return job_.instance.node_name(job_.network.kind, node); };
    for (const auto& [from, to, start, rounds] : links)
      if (!std::ranges::binary_search(links, Calls::TimetabledLink{to, from, start, rounds}))
        return cat(name(from), " begins a timetable of ", watched.entry().callee.name(), " on its link to ",
                   name(to), ", which does not", timetable_rule);
    return "";
  }

  /// Marks would be exchanged for ever.
  std::string idle(const Watched& watched) const {
    const Callee& callee = watched.entry().callee;
    const auto [node, rests] =
        std::ranges::min(share(job_, watched.calls->first_running_guest(watched.index)), {},
                         [](const auto& guest) { return std::pair(!guest.second, guest.first); });
    const std::string name = callee.instance().node_name(callee.entry().network, node);
    return rests ? cat(callee.name(), " ends by resting, as at ", name,
                       ", so no node can tell that it is over; call it with rounds")
                 : cat(callee.name(), " has stalled: no mail or timer is pending, but ", name,
                       " has not halted");
  }

  const Job& job_;
  std::vector<Watched> watched_;
};

}  // namespace

std::unique_ptr<Hook> call_watch_hook(const HookContext& context) {
  return std::make_unique<CallWatch>(context);
}

}  // namespace congest::detail
