#include "sim/experiment/sweep_runs.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/support/decode.hpp"
#include "sim/support/files.hpp"

namespace congest {

SweepRuns::SweepRuns(const Experiment& experiment, const Registry& registry) : experiment_(experiment) {
  std::map<std::string, std::string> digests;
  // By content and not by path, so that a folder can move, and a changed input is noticed.
  const auto by_content = [&](Json& holder) {
    if (!holder.contains("file")) return;
    const std::string path = holder["file"];
    if (path == "-")
      throw InputError("a sweep cannot read standard input, since it could not resume; save it to a file");
    std::string& digest = digests[path];
    if (digest.empty()) digest = hex(Hash().add(read_bytes(path, largest_file)).value());
    holder["file"] = digest;
  };
  keys_.reserve(experiment.runs());
  for (u64 index = 0; index < experiment.points(); ++index) {
    const Point point = experiment.point(index);
    first_run_.push_back(keys_.size());
    Hash of_point;
    for (const auto& [key, value] : ParamValues(point.values.begin(), point.values.end()))
      of_point.add(key).add(value);
    for (u64 repetition = 0; repetition < point.scenario.repeat; ++repetition) {
      for (const Choice& protocol : point.scenario.protocols) {
        Json settings = resolved_scenario({point, protocol, repetition}, registry.at(protocol.name));
        by_content(settings["network"]);
        if (settings["network"].contains("weights")) by_content(settings["network"]["weights"]);
        keys_.push_back(Hash(of_point).add(repetition).add(protocol.label).add(to_line(settings)).value());
      }
    }
  }
}

SweepRuns::Done SweepRuns::make(u64 run, const Session& session, InstanceCache& cache,
                                const std::string& folder) const {
  const auto index = static_cast<u64>(std::ranges::upper_bound(first_run_, run) - first_run_.begin() - 1);
  const Point point = experiment_.point(index);
  const std::vector<Choice>& protocols = point.scenario.protocols;
  const u64 within = run - first_run_[index];
  const RunSpec spec{point, protocols[within % protocols.size()], within / protocols.size()};
  std::string trace_file;
  if (!point.scenario.trace_file.empty()) {
    std::filesystem::create_directories(folder + "/traces");
    trace_file = cat(folder, "/traces/", hex(keys_[run]), '-', file_name(point.scenario.trace_file));
  }
  Executed executed;
  try {
    executed = execute(session, spec, cache.get(point.scenario.network, spec.seed()), trace_file);
  } catch (const FileError&) {
    throw;  // Such as a full disk. That is no result of the run, which must be tried again.
  } catch (const std::bad_alloc&) {
    executed = not_started(session, spec, nullptr, "out of memory");
  } catch (const std::exception& error) {
    executed = not_started(session, spec, nullptr, error.what());
  }
  if (executed.result.was_interrupted) return {};
  executed.record.insert(executed.record.size() - 1, cat(R"(,"run":")", hex(keys_[run]), '"'));
  return {std::move(executed.record), executed.result.status == Status::ok};
}

}  // namespace congest
