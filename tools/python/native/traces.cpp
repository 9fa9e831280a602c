#include <nlohmann/json.hpp>

#include "sim/experiment/run/verify.hpp"
#include "sim/present/trace_events.hpp"
#include "sim/present/viewer.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tools/python/native/instances.hpp"
#include "tools/python/native/program.hpp"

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
  module.def("open_trace", open_trace, WithoutGil());
  module.def("trace_events", trace_events, WithoutGil());
  module.def("write_page", write_page, WithoutGil());
  module.def("verify_trace", first_difference_from_rerun);
}

}  // namespace congest::python
