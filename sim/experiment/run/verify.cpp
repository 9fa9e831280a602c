#include "sim/experiment/run/verify.hpp"

#include <nlohmann/json.hpp>

#include "sim/experiment/run/runner.hpp"
#include "sim/experiment/scenario/identity.hpp"
#include "sim/support/files/files.hpp"
#include "sim/trace/diff.hpp"
#include "sim/trace/recorder.hpp"

namespace congest {
namespace {

struct PastTheTrace {};

class LimitedRecorder final : public Recorder {
 public:
  LimitedRecorder(const std::string& path, const TraceReader& original, Round last)
      : Recorder(path, original.header(), original.instance()), last_(last) {}

  void begin_round(Round round) override {
    if (round > last_) throw PastTheTrace{};
    Recorder::begin_round(round);
  }

 private:
  Round last_;
};

/// The round after which there is nothing to compare with, or `never` if the run came to its end.
Round last_round_to_check(const std::string& path) {
  TraceReader trace(path);
  trace.skip_messages();
  while (trace.next() != nullptr) continue;
  return trace.has_whole_run() ? never : trace.last_whole_round();
}

}  // namespace

std::string verify_trace(TraceReader& trace, const std::string& path, const Registry& registry, u32 threads) {
  // The instance comes from the trace, so the scenario's own network, whose file may be gone, is replaced.
  Setting root = parse_yaml(trace.header().scenario, path + " (its scenario)");
  root.set("network", {.type = Setting::Type::map});
  root.set("network.generator", Setting::scalar("path", path));
  for (const char* key : {"measures", "cut", "allow_facts"}) root.erase(key);
  const Scenario scenario = resolve(root, registry);
  if (scenario.protocols.size() != 1) root.fail("it must name one protocol");
  const ProtocolEntry& protocol = registry.at(scenario.protocols[0].name);
  if (protocol.network != trace.header().network)
    root.fail(protocol.name + " runs on another kind of network");

  const TemporaryFolder folder;
  LimitedRecorder recorder(folder / "rerun", trace, last_round_to_check(path));
  try {
    RunOptions options = options_for(scenario, scenario.protocols[0], protocol, trace.instance());
    options.seed = scenario.seed;
    options.threads = threads;
    options.observer = &recorder;
    options.ids = trace.header().numbering.ids;
    options.ports = trace.header().numbering.ports;
    const RunResult result = run(protocol, trace.instance(), options);
    Json record = outcome_json(result);
    record["program"] = program_identity(protocol);
    recorder.close(to_line(record));
  } catch (const PastTheTrace&) {
    // Marked as ended, so that rounds which only the trace has count as differences.
    recorder.close("{}");
  }
  TraceReader rerun(folder / "rerun");
  return first_difference(trace, "the trace", rerun, "the new run");
}

}  // namespace congest
