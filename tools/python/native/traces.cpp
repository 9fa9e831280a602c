#include <nlohmann/json.hpp>

#include "sim/experiment/run/verify.hpp"
#include "sim/present/trace_events.hpp"
#include "sim/present/viewer.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/text.hpp"
#include "tools/python/native/instances.hpp"
#include "tools/python/native/program.hpp"
#include "tools/python/native/shown.hpp"

namespace congest::python {
namespace {

using Names = std::vector<std::string>;

/// Returns the record.
std::string read_to_end(TraceReader& trace) {
  trace.skip_messages();
  while (trace.next() != nullptr) continue;
  if (!trace.damage().empty()) throw InputError(trace.damage());
  return trace.record();
}

std::pair<std::string, PythonInstance> open_trace(const std::string& path) {
  TraceReader trace(path);
  return {read_to_end(trace), PythonInstance(trace.instance())};
}

std::vector<std::string> trace_events(const std::string& path, const std::string& rounds, const Names& nodes,
                                      const Names& kinds) {
  TraceReader trace(path);
  const present::Selection selection(trace, rounds, nodes, kinds);
  std::vector<std::string> events;
  std::string phase;
  for (const TracedRound* round = trace.next();
       round != nullptr && round->number <= selection.window.last && !interrupted(); round = trace.next()) {
    if (!selection.window.has(round->number)) continue;
    if (std::exchange(phase, round->phase) != round->phase && !selection.only_messages)
      events.push_back(to_line(present::phase_event(*round)));
    present::for_each_event(trace, *round, selection,
                            [&](const Json& event) { events.push_back(to_line(event)); });
  }
  read_to_end(trace);
  return events;
}

/// Reads no further than it is told, so the trace may still be growing.
class TraceCursor {
 public:
  explicit TraceCursor(const std::string& path) : trace_(std::make_unique<TraceReader>(path)) {}

  /// A round cannot be unread, so they are counted first.
  static TraceCursor after_round(const std::string& path, Round round) {
    TraceReader trace(path);
    trace.skip_messages();
    u64 count = 0;
    for (const TracedRound* next = trace.next(); next != nullptr && next->number <= round;
         next = trace.next())
      ++count;
    const TraceFilter& filter = trace.header().filter;
    if (filter.totals_only || round > filter.window.last || (count == 0 && filter.window.first > 1))
      throw InputError(cat(printable(path), ": the trace does not keep the values of round ", round));
    TraceCursor cursor(path);
    cursor.trace_->skip_messages();
    cursor.read_up_to(count);
    return cursor;
  }

  /// So many rounds in all, or else to the end.
  void read_up_to(std::optional<u64> count) {
    for (; read_ < count.value_or(never); ++read_) {
      const TracedRound* const next = trace_->next();
      if (next == nullptr) break;
      round_ = *next;
    }
    if (!trace_->damage().empty()) throw InputError(trace_->damage());
  }

  Round round() const { return round_.number; }
  u32 nodes() const { return trace_->instance().nodes(trace_->header().network); }
  PythonInstance instance() const { return PythonInstance(trace_->instance()); }
  nb::tuple values(const nb::list& labels) const { return shown_values(*trace_, labels); }
  Names events() const {
    Names lines;
    present::for_each_event(*trace_, round_, present::Selection(*trace_, "", {}, {}),
                            [&](const Json& event) { lines.push_back(to_line(event)); });
    return lines;
  }

 private:
  std::unique_ptr<TraceReader> trace_;
  u64 read_ = 0;
  TracedRound round_;
};

void write_page(const std::string& path, const std::string& page, const std::string& rounds,
                const Names& nodes, const Names& kinds) {
  protect_inputs(page, {path});
  TraceReader trace(path);
  const present::Selection selection(trace, rounds, nodes, kinds);
  present::write_viewer(trace, page, selection.window, nodes, selection.kinds);
}

std::string first_difference_from_rerun(const std::string& path, nb::handle bindings) {
  const Registry registry = registry_with(bindings);
  const nb::gil_scoped_release unlocked;
  TraceReader trace(path);
  return verify_trace(trace, path, registry, 0);
}

}  // namespace

void bind_traces(nb::module_& module) {
  nb::class_<TraceCursor>(module, "TraceCursor")
      .def(nb::init<std::string>())
      .def_static("after_round", TraceCursor::after_round, WithoutGil())
      .def_prop_ro("round", &TraceCursor::round)
      .def_prop_ro("nodes", &TraceCursor::nodes)
      .def("instance", &TraceCursor::instance)
      .def("read_up_to", &TraceCursor::read_up_to, nb::arg().none())
      .def("values", &TraceCursor::values)
      .def("events", &TraceCursor::events);
  module.def("open_trace", open_trace, WithoutGil());
  module.def("trace_events", trace_events, WithoutGil());
  module.def("write_page", write_page, WithoutGil());
  module.def("verify_trace", first_difference_from_rerun);
}

}  // namespace congest::python
